#include "driver/open_options.h"

#include <algorithm>
#include <set>

#include "ogr/gdal_api.h"
#include "support/message.h"

namespace convex_cover {
namespace {

std::string optionElement(const Parameter& parameter) {
  using Kind = Parameter::Kind;
  const char* type = parameter.kind == Kind::kFlag || parameter.kind == Kind::kOutput ? "boolean"
                     : parameter.kind == Kind::kDistance                              ? "float"
                     : parameter.kind == Kind::kInteger                               ? "int"
                     : parameter.kind == Kind::kChoice ? "string-select"
                                                       : "string";
  const auto escaped = [](const std::string& text) {
    return takeText(CPLEscapeString(withNames(text).c_str(), -1, CPLES_XML));
  };
  std::string xml = say(R"(<Option name="{}" type="{}" description="{}")", parameter.name, type,
                        escaped(parameter.help));
  if (!isNull(parameter.byDefault))
    xml += say(R"( default="{}")", toText(parameter.byDefault, FieldType::kText));
  xml += '>';
  for (const std::string& choice : parameter.tokens()) xml += "<Value>" + choice + "</Value>";
  return xml + "</Option>";
}

}  // namespace

bool isOpenOption(const Parameter& parameter) {
  if (parameter.kind == Parameter::Kind::kOutput)
    return parameter.offer == Parameter::Offer::kOnRequest;
  return parameter.kind != Parameter::Kind::kDocument && parameter.name != "INPUT";
}

std::string openOptionList() {
  Parameter choice{"TOOL", Parameter::Kind::kChoice, {}, "The tool to run.", tools()[0].name};
  for (const Tool& tool : tools()) choice.choices.push_back({tool.name, tool.title});
  std::string xml = optionElement(choice);
  for (const auto& [name, help] :
       {std::pair{"LAYER", "The layer to read. If left out, the first that has features."},
        {"WHERE", "Reads only the features that meet this SQL condition."},
        {"BBOX",
         "XMIN,YMIN,XMAX,YMAX in the input's CRS. Reads only the features that meet it."}}) {
    xml += optionElement({name, Parameter::Kind::kText, {}, help});
  }
  std::set<std::string> listed;
  for (const Tool& tool : tools()) {
    for (Parameter parameter : tool.parameters) {
      if (!isOpenOption(parameter) || !listed.insert(parameter.name).second) continue;
      if (parameter.kind == Parameter::Kind::kOutput) {
        parameter.help = say("Adds the layer {}. {}", parameter.layer, parameter.help);
      }
      if (&tool != tools().data())
        parameter.help = say("For TOOL={}. {}", tool.name, parameter.help);
      xml += optionElement(parameter);
    }
  }
  return "<OpenOptionList>" + xml + "</OpenOptionList>";
}

}  // namespace convex_cover
