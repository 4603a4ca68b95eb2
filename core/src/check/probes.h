#pragma once

#include <convex_cover/geometries.h>

#include <functional>

#include "mesh/tolerance.h"

namespace convex_cover::detail::meshing {

inline Point middleOf(const Triangle& t) {
  return {t[0].x + (t[1].x - t[0].x) / 3 + (t[2].x - t[0].x) / 3,
          t[0].y + (t[1].y - t[0].y) / 3 + (t[2].y - t[0].y) / 3};
}

/// Calls visit(polygon, probe), by rising polygon, for each probe that lies in it by the even-odd
/// rule. The probe abc stands for a + ε (b - a) + ε² (c - a), so it lies on no edge unless it is
/// flat. Exact.
void forEachInside(const Geometries& polygons, std::span<const Triangle> probes, Pace& pace,
                   const std::function<void(std::uint32_t, std::size_t)>& visit);

}  // namespace convex_cover::detail::meshing
