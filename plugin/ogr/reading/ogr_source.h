#pragma once

#include "ogr/reading/open_layer.h"
#include "ogr/reading/table_file.h"

namespace convex_cover {

/// The one reader of files, and of whatever else GDAL opens. A key column is its first field.
class OgrSource : public Source {
 public:
  /// The layer that the address means, or the first of all with the others in `otherLayers`.
  static std::shared_ptr<OgrSource> open(const std::string& parameter, LayerAddress address,
                                         const ReadingHints& hints, Progress& progress);

  OgrSource(const OpenDataset& dataset, const std::string& parameterName, LayerAddress address,
            const ReadingHints& hints, Progress& progress);

  void read(const std::vector<int>& wantedFields, Progress& progress,
            const RecordHandler& handle) override;
  std::string locate(std::int64_t featureId) const override;

  /// That of the other layers too.
  const Places& storage() const { return open_.storage; }

 private:
  LayerAddress address_;
  OpenLayer open_;
  TextDecoder decoder_;
  std::set<std::int64_t> overlays_;
  bool fillsClosedLines_;
  bool hasEnough_ = false;
  std::unique_ptr<Source> reader_;
  std::optional<RecordFilter> tableFilter_;
};

}  // namespace convex_cover
