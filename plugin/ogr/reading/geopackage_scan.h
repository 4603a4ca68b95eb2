#pragma once

#include "ogr/row_scan.h"
#include "ogr/sqlite.h"

namespace convex_cover {

/// Reads a GeoPackage's table straight through SQLite, with no object for each feature. GDAL reads
/// only the cells that are not stored in the usual way.
class GeoPackageScan : public RowScan {
 public:
  /// Null unless the layer is a table with a key, and SQLite takes the condition, which may be
  /// empty.
  static std::unique_ptr<GeoPackageScan> of(GDALDatasetH dataset, OGRLayerH layer,
                                            const Request& request, const std::string& condition);

  /// SQL for the rows whose boxes in the spatial index meet the window. Empty if there is no index.
  static std::string conditionFor(const Window& window, OGRLayerH layer);

  GeoPackageScan(sqlite3* database, const std::string& query, OGRLayerH layer,
                 std::vector<Column> columns);

  bool next(Record& record) override;

 private:
  sqlite::Statement rows_;
  OGRLayerH layer_;
  std::vector<Column> columns_;
  std::string wkb_;
};

}  // namespace convex_cover
