#pragma once

#include "ogr/reading/open_layer.h"
#include "ogr/reading/table_file.h"

namespace convex_cover {

class GeoPackageScan;

/// The one reader of files, and of whatever else GDAL opens. A key column is its first field.
class OgrSource : public Source {
 public:
  OgrSource(const std::string& parameterName, LayerAddress address, const ReadingHints& hints,
            Progress& progress);

  void read(const std::vector<int>& wantedFields, Progress& progress,
            const RecordHandler& handle) override;
  std::string locate(std::int64_t featureId) const override;

  const Places& storage() const { return open_.storage; }

 private:
  static constexpr int kKeyColumn = -1;

  void describeLayer(Progress& progress);
  void applyFilter(OGRLayerH layer) const;
  bool isSelected(const Record& record) const;
  void readTable(const std::vector<int>& wantedFields, Progress& progress,
                 const RecordHandler& handle);
  void readLayer(const std::vector<int>& wantedFields, Progress& progress,
                 const RecordHandler& handle);
  std::unique_ptr<GeoPackageScan> scanOf(const std::vector<int>& wantedFields) const;
  void fill(Record& record, OGRFeatureH feature, const std::vector<int>& wantedFields) const;

  LayerAddress address_;
  OpenLayer open_;
  TextDecoder decoder_;
  std::unique_ptr<Source> table_;  ///< For text and sheets.
  std::optional<RecordFilter> tableFilter_;
  std::vector<int> columns_;  ///< Of each field, in the layer.
  std::int64_t leastCount_ = 0;
  bool hasWarned_ = false;
};

}  // namespace convex_cover
