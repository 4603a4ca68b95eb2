#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace convex_cover {

/// Where data is stored, in a form that can be compared however it was spelled.
struct Place {
  std::string file;           ///< Or a folder. Empty for a server or for memory.
  std::string table = {};     ///< Empty for the whole file.
  std::string query = {};     ///< Text that names further tables of the same database.
  std::string database = {};  ///< Identifies a PostgreSQL database,
  std::string schema = {};    ///< and the table's schema in it.

  /// We cannot list all that lies behind it, as with a VRT, a view or a query.
  bool isOpaque = false;
  std::optional<std::vector<std::string>> fields = {};  ///< Of a table on a server, if it exists.

  /// Whether writing to `written` could change what is here.
  bool isChangedBy(const Place& written) const;
};

using Places = std::vector<Place>;

/// Whether QGIS or a spatial database keeps its own records in a table of that name.
bool isHostTable(std::string_view name);

/// Whether the name occurs in SQL or XML other than as a part of a longer word.
bool mentions(std::string_view text, std::string_view name);

}  // namespace convex_cover
