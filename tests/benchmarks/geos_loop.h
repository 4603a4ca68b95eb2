#pragma once

#include <memory>

#include "support/scene.h"

struct GEOSGeom_t;

namespace convex_cover::testing {

struct GeosDeleter {
  void operator()(GEOSGeom_t* geometry) const;
};
using GeosGeometry = std::unique_ptr<GEOSGeom_t, GeosDeleter>;

std::vector<GeosGeometry> toGeos(const Scene& scene);

/// The peer: hull each part; then index the hulls, test those that changed against their
/// neighbours, and hull each group, until nothing merges.
std::vector<GeosGeometry> geosLoop(const std::vector<GeosGeometry>& parts);

}  // namespace convex_cover::testing
