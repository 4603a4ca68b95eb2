#pragma once

#include "ogr/gdal_api.h"
#include "ogr/reading/text_decoder.h"
#include "tables/header.h"

// Gives the reader of tables what it needs of GDAL: bytes, a sheet's cells, geometries, filters.
namespace convex_cover {

/// With its .csvt and .prj files, and those open options of GDAL's driver that users give. The
/// decoder must outlive the result.
std::unique_ptr<Source> openTextTable(const std::string& path, const std::string& parameter,
                                      ReadingHints hints, const Strings& openOptions,
                                      TextDecoder& decoder, Progress& progress);

/// The sheet must outlive either result.
CellRows rowsOfSheet(OGRLayerH sheet);
std::unique_ptr<Source> openSheet(OGRLayerH sheet, const std::string& parameter,
                                  const ReadingHints& hints, Progress& progress);

/// Lets GDAL judge a table's records, in a layer that holds one at a time.
class RecordFilter {
 public:
  explicit RecordFilter(Fields fields);

  /// The filter is set on this.
  OGRLayerH layer() const { return layer_; }

  /// The record's last values are those of all fields.
  bool passes(const Record& record);

 private:
  Fields fields_;
  std::vector<int> columns_;
  Dataset dataset_;
  OGRLayerH layer_;
  OgrFeature feature_;
};

}  // namespace convex_cover
