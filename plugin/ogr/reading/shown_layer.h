#pragma once

#include "data/source.h"
#include "ogr/reading/layer_address.h"

namespace convex_cover {

/// A layer whose features come from QGIS, with its edits, joins and expressions. This notices or
/// repairs what QGIS loses on the way.
class ShownLayer : public Source {
 public:
  void read(const std::vector<int>& wantedFields, Progress& progress,
            const RecordHandler& handle) final;

 protected:
  /// In QGIS's words. The texts are empty for a source that is no layer.
  struct Origin {
    std::string provider;
    std::string driver;
    std::string uri;
    std::int64_t featureCount;  ///< Negative if it is not known.
    bool countIsEstimate;
  };

  struct Feature {
    std::int64_t id = 0;
    std::string wkb;  ///< As QGIS writes it.
    std::vector<Value> values;
  };
  using FeatureHandler = std::function<void(Feature&)>;

  /// Call it once the fields and the type of geometry are set.
  void setOrigin(const Origin& origin);

  virtual void readShown(const std::vector<int>& wantedFields, const FeatureHandler& handle) = 0;

 private:
  void restoreEmptyPoints(Feature& feature);
  void warnOfLostLetters(const Record& record, Progress& progress);

  std::int64_t featureCount_ = -1;
  bool countIsExact_ = false;
  std::optional<LayerAddress> file_;
  Dataset original_;
  int wktField_ = -1;
  bool hasLostLetters_ = false;
};

}  // namespace convex_cover
