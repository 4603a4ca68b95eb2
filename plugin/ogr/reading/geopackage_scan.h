#pragma once

#include "data/source.h"
#include "ogr/sqlite.h"

namespace convex_cover {

/// Reads a GeoPackage's table straight through SQLite, with no object for each feature.
class GeoPackageScan {
 public:
  /// Null unless the layer is a table with a key. `columns` are named as in the table, and
  /// `condition` is SQL, or empty.
  static std::unique_ptr<GeoPackageScan> of(GDALDatasetH dataset, OGRLayerH layer, Fields columns,
                                            const std::string& condition);

  /// SQL for the rows whose boxes in the spatial index meet the window. Empty if there is no index.
  static std::string conditionFor(const Window& window, OGRLayerH layer);

  GeoPackageScan(sqlite3* database, const std::string& query, Fields columns);

  /// Moves to the next row and gives its key. Throws sqlite::Error.
  std::optional<std::int64_t> next();

  /// Sets the record's geometry and values; or returns false if the row is not stored in the
  /// usual way, and GDAL must read it.
  bool fill(Record& record) const;

 private:
  sqlite::Statement rows_;
  Fields columns_;
};

}  // namespace convex_cover
