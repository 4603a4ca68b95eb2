#include "ogr/writing/earlier_output.h"

#include <algorithm>

#include "ogr/fields.h"
#include "ogr/paths.h"

namespace convex_cover {
namespace {

/// Formats change the case of letters and replace signs, and GPX adds a prefix.
std::string stemOf(std::string_view name) {
  std::string stem = toLower(name.starts_with("ogr_") ? name.substr(4) : name);
  std::erase_if(stem, [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; });
  return stem;
}

/// A set of files may be there in another case of letters, or as its table alone.
std::string oldFileAt(const Destination& destination) {
  if (pathExists(destination.file) || !destination.format().is(Format::kFileSet))
    return destination.file;
  for (const std::string& path : namesakesOf(destination.file)) {
    if (isAmong(suffixOf(path), suffixOf(destination.file) + " dbf")) return path;
  }
  return destination.file;
}

}  // namespace

std::optional<Strings> oldFieldsAt(const Destination& destination) {
  const Format& format = destination.format();
  const std::string file = oldFileAt(destination);
  if (!pathExists(file) || isEmptyFile(file)) return std::nullopt;
  const GdalErrors ignored;
  const std::string prefix = format.is(Format::kText) ? destination.driver + ':' : "";
  const Dataset dataset = openForReading(prefix + file, {"@LIST_ALL_TABLES=YES"});
  // A document that GDAL cannot open lies behind no layer.
  if (!dataset) return destination.driver.empty() ? std::nullopt : std::optional(Strings());
  std::optional<Strings> names;
  for (OGRLayerH layer : layersOf(dataset.get())) {
    // Some formats keep the fields of a layer only in its features.
    const bool holdsData = format.is(Format::kSqlite)
                               ? equalsIgnoringCase(OGR_L_GetName(layer), destination.layerName)
                               : format.is(Format::kFileSet) || hasFeatures(layer);
    if (!holdsData || names) continue;
    names = namesOf(fieldsOf(layer));
    // So does a sheet with nothing under its header.
    const OgrFeature first(format.is(Format::kSheet) ? OGR_L_GetFeature(layer, 1) : nullptr);
    for (int i = 0; first && i < OGR_F_GetFieldCount(first.get()); ++i) {
      names->emplace_back(OGR_F_GetFieldAsString(first.get(), i));
    }
  }
  return names;
}

bool areFieldsOf(const Table& table, const Strings& names) {
  // Later fields depend on the options. One alone proves nothing, unless all the copied ones do.
  Fields marks;
  std::ranges::copy_if(table.fields, std::back_inserter(marks),
                       [](const Field& field) { return !field.isCopied; });
  marks = marks.size() < 2 ? table.fields
                           : Fields(marks.begin(), marks.begin() + (marks.size() > 2 ? 3 : 2));
  return std::ranges::all_of(marks, [&](const Field& mark) {
    constexpr std::size_t kLongestName = 10;  // In a Shapefile, which may end it in a number.
    return std::ranges::any_of(names, [&](const std::string& name) {
      const bool mayBeCut = mark.name.size() > kLongestName && name.size() >= kLongestName - 2;
      return mayBeCut ? stemOf(name).starts_with(stemOf(mark.name.substr(0, kLongestName - 2)))
                      : stemOf(name) == stemOf(mark.name);
    });
  });
}

}  // namespace convex_cover
