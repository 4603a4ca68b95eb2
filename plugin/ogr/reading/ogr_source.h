#pragma once

#include "data/source.h"
#include "ogr/reading/open_layer.h"
#include "ogr/reading/text_decoder.h"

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

  void applyFilter(OGRLayerH layer) const;
  void ignoreOtherColumns(const std::vector<int>& wantedFields) const;
  std::unique_ptr<GeoPackageScan> scanOf(const std::vector<int>& wantedFields) const;
  void fill(Record& record, OGRFeatureH feature, const std::string& wkb,
            const std::vector<int>& wantedFields) const;
  void decodeTexts(Record& record, const std::vector<int>& wantedFields);
  void requireEmptyWkt(OGRFeatureH feature, std::int64_t featureId) const;

  LayerAddress address_;
  OpenLayer open_;
  TextDecoder decoder_;
  std::vector<int> columns_;  ///< Of each field, in the layer.
  std::int64_t leastCount_ = 0;
  bool hasWarned_ = false;
};

}  // namespace convex_cover
