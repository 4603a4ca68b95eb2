#include "ogr/reading/drawn_arcs.h"

#include <algorithm>

#include "data/crs.h"
#include "geometry/wkb_reader.h"

namespace convex_cover {
namespace {

OgrFeature nextInChordsOf(const char* degrees, OGRLayerH layer, std::string& wkb) {
  const ScopedOption step("OGR_ARC_STEPSIZE", degrees);
  OgrFeature feature(OGR_L_GetNextFeature(layer));
  wkb.clear();
  if (feature) exportWkb(OGR_F_GetGeometryRef(feature.get()), wkb);
  return feature;
}

/// With chords of angle t on a unit circle, a vertex's second difference is t² inwards. The tangent
/// at its neighbour passes t²/2 outside it, so a little more clears the arc on both sides, whether
/// the neighbours move or not. An ellipse is the same, stretched.
void pushOutwards(std::span<Point> points, const std::vector<Point>& sortedFixed) {
  constexpr double kShare = 0.6;
  const std::vector<Point> drawn(points.begin(), points.end());
  for (std::size_t i = 1; i + 1 < drawn.size(); ++i) {
    const Point p = drawn[i];
    if (std::binary_search(sortedFixed.begin(), sortedFixed.end(), p)) continue;
    points[i] = {p.x - kShare * ((drawn[i - 1].x - p.x) + (drawn[i + 1].x - p.x)),
                 p.y - kShare * ((drawn[i - 1].y - p.y) + (drawn[i + 1].y - p.y))};
  }
}

}  // namespace

OgrFeature DrawnArcs::next(std::string& wkb) {
  std::string coarse;
  OgrFeature feature = nextInChordsOf("0.5", layer_, wkb);
  nextInChordsOf("360", twin_, coarse);
  if (!feature) return feature;
  const int classes = OGR_F_GetFieldIndex(feature.get(), "SubClasses");
  if (classes >= 0 && orEmpty(OGR_F_GetFieldAsString(feature.get(), classes)).ends_with("Spline")) {
    ++splineCount_;
  }
  if (wkb.size() == coarse.size()) return feature;
  std::vector<Point> fixed;
  if (!coarse.empty()) {
    movePoints(coarse, [&](std::span<Point> points) {
      std::ranges::copy_if(points, std::back_inserter(fixed), isFinite);
    });
  }
  std::sort(fixed.begin(), fixed.end());
  if (!wkb.empty()) movePoints(wkb, [&](std::span<Point> points) { pushOutwards(points, fixed); });
  return feature;
}

}  // namespace convex_cover
