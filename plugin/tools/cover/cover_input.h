#pragma once

#include "tools/cover/labelled_table.h"
#include "tools/reading/margins.h"
#include "tools/reading/shape_reader.h"

namespace convex_cover {

/// INPUT, as the tools that cover it read it.
class CoverInput {
 public:
  struct Keys {
    int idField;  ///< Negative for the feature IDs.
    bool idsAreLists;
    Strings groupFields = {};
    int coverIdField = -1;  ///< If it is not negative, coverIds gets its value for each feature.
  };

  CoverInput(const Keys& keys, const Workspace& workspace, Run& run);

  LayerShapes layer;
  CoverOptions options;          ///< Only the margin, the margins and the segments are set.
  CoverTables::Origins origins;  ///< All but featureOf, which is in the layer.
  IdColumn coverIds;
  std::shared_ptr<LabelledInput> labelled;  ///< If it is wanted.

 private:
  std::unique_ptr<MarginReader> margins_;
};

/// A cover that swallows a town looks like a fault, so the log explains it.
void explainLargestCover(const Covers& covers, std::size_t shapeCount, Run& run);

}  // namespace convex_cover
