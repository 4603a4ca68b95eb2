#pragma once

#include "ogr/projections.h"
#include "qgis/compat.h"

namespace convex_cover {

/// Uses the operation that the project has chosen for a pair of systems, if there is one.
class ProjectProjections : public OgrProjections {
 public:
  explicit ProjectProjections(const QgsCoordinateTransformContext& choices) : choices_(choices) {}
  Transform transform(const Crs& from, const Crs& to) const override;

 private:
  QgsCoordinateTransformContext choices_;
};

}  // namespace convex_cover
