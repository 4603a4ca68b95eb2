#pragma once

#include <convex_cover/geometries.h>

#include "outline/chart.h"
#include "outline/walls.h"

namespace convex_cover::detail::outlining {

/// The geometries to keep clear, on the chart.
class KeepOff {
 public:
  /// What lies off `bounds`, which are in the plane of the shapes, counts as reached.
  KeepOff(const Geometries* geometries, const Box& bounds, const Chart& chart, Pace& pace);

  /// The numbers of those that meet what the rings bound, or may after rounding. Rising.
  std::vector<std::uint32_t> reachedBy(const Walls& rings) const;

  /// The stretches of the lines and points that lie outside the rings, cut a little short of them.
  std::vector<Edge> pathsOutside(const Walls& rings) const { return outside(rings, false); }

  /// Likewise for the rims of the polygons.
  std::vector<Edge> rimsOutside(const Walls& rings) const { return outside(rings, true); }

  const Region& unitedAreas() const { return areas_; }

 private:
  struct Figure {
    std::uint32_t number;
    bool isArea;
    std::vector<Edge> edges;
  };

  std::vector<Edge> outside(const Walls& rings, bool ofAreas) const;

  const Chart& chart_;
  Pace& pace_;
  std::vector<Figure> figures_;
  std::vector<std::uint32_t> strays_;
  Region areas_;
};

}  // namespace convex_cover::detail::outlining
