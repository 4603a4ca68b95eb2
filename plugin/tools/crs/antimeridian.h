#pragma once

#include "geometry/wkb_reader.h"
#include "tools/run.h"

namespace convex_cover {

/// Notices shapes that the edge of a world map tears apart, whose hulls then reach round the map.
class AntimeridianWatch {
 public:
  AntimeridianWatch(const Crs& crs, const Projections& projections);

  /// The parts are in the CRS given.
  void see(const Parts& parts, bool areKeptTogether, std::int64_t featureId);
  void report(Run& run) const;

 private:
  /// Along the equator, in the CRS's units; infinite if the map has no such edge.
  double mapWidth();

  const Crs& crs_;
  const Projections& projections_;
  double narrowestTear_;
  std::optional<double> mapWidth_;
  std::size_t count_ = 0;
  std::int64_t first_ = 0;
};

}  // namespace convex_cover
