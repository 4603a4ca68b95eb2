#include "ogr/reading/drawn_arcs.h"

#include <algorithm>

#include "data/crs.h"
#include "geometry/wkb_reader.h"
#include "ogr/formats.h"
#include "support/message.h"

namespace convex_cover {
namespace {

/// Newer versions of GDAL warn of a larger step.
ScopedOption coarseChords() {
  return {"OGR_ARC_STEPSIZE", "180"};
}

OgrFeature nextWith(const ScopedOption& /*chords*/, OGRLayerH layer, std::string& wkb) {
  OgrFeature feature(OGR_L_GetNextFeature(layer));
  wkb.clear();
  if (feature) exportWkb(OGR_F_GetGeometryRef(feature.get()), wkb);
  return feature;
}

std::string textIn(const OgrFeature& feature, const char* field) {
  const int column = OGR_F_GetFieldIndex(feature.get(), field);
  return column >= 0 ? OGR_F_GetFieldAsString(feature.get(), column) : "";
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

DrawnArcs::DrawnArcs(OGRLayerH layer, const std::string& path) : layer_(layer) {
  const ScopedOption chords = coarseChords();
  again_ = openForReading(path);
  if (again_) twin_ = GDALDatasetGetLayerByName(again_.get(), OGR_L_GetName(layer));
}

void DrawnArcs::report(const std::string& parameter, Progress& progress) const {
  if (splineCount_ > 0) {
    progress.warn(
        say("{} has {} spline{|s}, which GDAL reads as chords, so a cover may cut into "
            "one. Give a margin, or turn them into arcs.",
            named(parameter), splineCount_));
  }
  if (paperCount_ == 0) return;
  progress.warn(
      say("Left out {} entit{y|ies} of {} in paper space, such as a sheet's frame. Only "
          "the model is read.",
          paperCount_, named(parameter)));
}

OgrFeature DrawnArcs::next(std::string& wkb) {
  std::string coarse;
  OgrFeature feature;
  for (;; ++paperCount_) {
    feature = nextWith(fineChords(), layer_, wkb);
    nextWith(coarseChords(), twin_, coarse);
    if (!feature) return feature;
    if (textIn(feature, "PaperSpace") != "1") break;
  }
  if (textIn(feature, "SubClasses").ends_with("Spline")) ++splineCount_;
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
