#include "ogr/place.h"

#include "ogr/paths.h"
#include "support/text.h"

namespace convex_cover {
namespace {

bool isInside(const std::string& file, const std::string& folder) {
  return resolvedPath(file).starts_with(resolvedPath(folder) + '/');
}

bool isWordByte(char c) {
  return c == '_' || (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c & 0x80) != 0;
}

}  // namespace

bool Place::isChangedBy(const Place& written) const {
  const bool isNamed = !written.table.empty() && mentions(query, written.table);
  if (!database.empty()) {
    return database == written.database &&
           (isNamed || (schema == written.schema && table == written.table));
  }
  if (isOpaque && file.empty() && (!written.file.empty() || !written.table.empty())) {
    return (written.file.empty() || mentions(query, fileNameOf(written.file))) &&
           (written.table.empty() || isNamed);
  }
  if (file.empty() || written.file.empty()) return false;
  if (isInside(file, written.file) || isInside(written.file, file)) return true;
  const bool isWhole = (table.empty() && query.empty()) || written.table.empty();
  return isSameFile(file, written.file) &&
         (isWhole || isNamed || equalsIgnoringCase(table, written.table));
}

bool isHostTable(std::string_view name) {
  return isAmong(toLower(name),
                 "qgis_projects qgis_editor_widget_styles qgis_layer_metadata layer_styles "
                 "spatial_ref_sys spatialite_history sql_statements_log ogr_empty_table");
}

bool mentions(std::string_view text, std::string_view name) {
  const std::string lower = toLower(text);
  const std::string plain = toLower(name);
  for (const std::string& word : {plain, replaced(plain, "\"", "\"\""), replaced(plain, "'", "''"),
                                  replaced(plain, "&", "&amp;")}) {
    for (std::size_t at = 0; (at = lower.find(word, at)) < lower.size(); ++at) {
      if ((at == 0 || !isWordByte(lower[at - 1])) && !isWordByte(lower[at + word.size()])) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace convex_cover
