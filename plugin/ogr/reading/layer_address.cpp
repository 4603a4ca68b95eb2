#include "ogr/reading/layer_address.h"

#include "ogr/paths.h"
#include "support/text.h"

namespace convex_cover {

LayerAddress LayerAddress::parse(const std::string& text) {
  if (pathExists(text)) return {text};
  constexpr std::string_view kSubset = "|subset=";  // It comes last, and may hold bars.
  const std::size_t subset = text.find(kSubset);
  const std::string head = text.substr(0, subset);
  LayerAddress address{head.substr(0, head.find('|'))};
  if (subset != text.npos) address.where = text.substr(subset + kSubset.size());
  for (const std::string& part : split(head.substr(address.dataset.size()), '|')) {
    if (const std::optional<std::string> name = optionValue({part}, "layername")) {
      address.layer = *name;
    } else if (const std::optional<std::string> index = optionValue({part}, "layerid")) {
      address.layerIndex = static_cast<int>(parseInteger(*index).value_or(INT32_MAX));
    } else if (part.starts_with("option:")) {
      address.openOptions.push_back(part.substr(part.find(':') + 1));
    } else {
      address.unknownPart = part;
    }
  }
  return address;
}

void LayerAddress::narrow(const std::string& condition) {
  if (condition.empty()) return;
  where = where.empty() ? condition : '(' + where + ") AND (" + condition + ')';
}

bool LayerAddress::isQuery() const {
  const std::string start = toUpper(trimmed(where).substr(0, 7));
  return start.starts_with("SELECT") && trimmed(start).size() == 6;
}

bool LayerAddress::isOnDisk() const {
  for (const std::string_view prefix : {"/vsizip/", "/vsigzip/", "/vsitar/"}) {
    if (dataset.starts_with(prefix)) return dataset.find("/vsi", prefix.size() - 1) == dataset.npos;
  }
  return pathExists(dataset);
}

}  // namespace convex_cover
