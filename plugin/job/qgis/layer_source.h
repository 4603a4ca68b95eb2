#pragma once

#include "data/source.h"
#include "job/qgis/provider.h"
#include "ogr/reading/layer_address.h"

namespace convex_cover::qgis {

/// A distance that QGIS evaluates for each feature. The tool sees it as a further field.
struct Evaluation {
  std::string parameter;
  std::string field;  ///< The name for it.
};

/// A layer whose features come from QGIS, with its edits, joins and expressions. This notices or
/// repairs what QGIS loses on the way.
class LayerSource : public Source {
 public:
  LayerSource(const std::string& parameterName, const LayerFacts& layer,
              std::optional<Evaluation> evaluation, ReadingHints hints, Provider& provider,
              Progress& progress);

  void read(const std::vector<int>& wantedFields, Progress& progress,
            const RecordHandler& handle) override;

 private:
  Value evaluate(const Feature& feature) const;
  void restoreEmptyPoints(Feature& feature);
  void warnOfLostLetters(const Record& record, Progress& progress);

  Provider& provider_;
  std::optional<Evaluation> evaluation_;
  std::int64_t featureCount_;
  bool countIsExact_;
  std::optional<LayerAddress> file_;
  std::set<std::int64_t> overlays_;
  Dataset original_;
  int wktField_ = -1;
  bool hasLostLetters_ = false;
};

}  // namespace convex_cover::qgis
