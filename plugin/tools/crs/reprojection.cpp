#include "tools/crs/reprojection.h"

#include <algorithm>

#include <utility>
#include "tools/crs/long_edges.h"

namespace convex_cover {
namespace {

void requireMoved(std::span<const Point> points, const Crs& crs, const Source& source,
                  std::int64_t featureId) {
  if (std::ranges::all_of(points, isFinite)) return;
  source.failOn(featureId,
                say("cannot be transformed to {}. Choose a CRS whose area holds it, or remove it. "
                    "If it is not in {}, set {SOURCE_CRS}.",
                    crs.name, source.crs.name));
}

}  // namespace

Transform transformFor(const Source& source, const Crs& crs, const Projections& projections) {
  if (!crs || (source.crs && projections.areSame(crs, source.crs))) return {};
  if (!source.crs) {
    fail("{} has no CRS, so it cannot be transformed. Give it one with {SOURCE_CRS}.",
         named(source.parameter));
  }
  Transform transform = projections.transform(source.crs, crs);
  if (!transform) {
    fail("There is no transform from the CRS of {} to {}. Choose another CRS.",
         named(source.parameter), crs.name);
  }
  return transform;
}

void moveFeature(std::span<Point> points, const Transform& transform, const Crs& crs,
                 const Source& source, std::int64_t featureId) {
  if (!points.empty()) transform(points);
  requireMoved(points, crs, source, featureId);
}

Transform withKnownDatumShift(Transform transform, const Crs& from, const Crs& to,
                              const Projections& projections) {
  return [transform = std::move(transform), from, to, &projections,
          isChecked = false](std::span<Point> points) mutable {
    if (!points.empty() && !std::exchange(isChecked, true)) {
      const std::string doubt = projections.doubtOfDatumShift(from, to, points[0]);
      if (!doubt.empty()) fail("{} Give the true CRS, with its datum, in {SOURCE_CRS}.", doubt);
    }
    transform(points);
  };
}

Reprojection::Reprojection(const Source& source, const Crs& crs, Run& run)
    : source_(source),
      crs_(crs),
      run_(run),
      transform_(transformFor(source, crs, run.projections)),
      antimeridian_(transform_ ? crs : source.crs, run.projections) {}

void Reprojection::move(Parts& parts, bool areKeptTogether, std::int64_t featureId) {
  if (parts.list.empty()) return;
  if (source_.crs.isGeographic && !beyondPole_ &&
      std::ranges::any_of(parts.vertices, [&](Point p) { return isBeyondPole(p, source_.crs); })) {
    beyondPole_ = featureId;
  }
  if (transform_) moveWithEdges(parts, featureId);
  antimeridian_.see(parts, areKeptTogether, featureId);
}

void Reprojection::moveWithEdges(Parts& parts, std::int64_t featureId) {
  if (!std::exchange(hasMoved_, true)) {
    const std::string doubt =
        run_.projections.doubtOfDatumShift(source_.crs, crs_, parts.vertices[0]);
    if (!doubt.empty()) run_.progress.warn(say("{} Choose CRSs whose datums are known.", doubt));
  }
  // A bend grows with the square of the length, so the worst is among the longest edges.
  const std::vector<Edge> edges =
      edgesLongerThan(std::max(kShortEdgeInMetres, longestEdge_ / 8), parts, source_.crs);
  transform_(parts.vertices);
  if (source_.followsEdges) followEdges(edges, transform_, crs_, parts);
  requireMoved(parts.vertices, crs_, source_, featureId);
  if (source_.followsEdges) return;
  for (const Edge& edge : edges) {
    longestEdge_ = std::max(longestEdge_, edge.metres);
    const double bend = bendOf(edge, transform_) * metresInUnit(crs_);
    if (bend > worstBend_) mostBent_ = featureId;
    worstBend_ = std::max(worstBend_, bend);
  }
}

void Reprojection::report() const {
  Progress& progress = run_.progress;
  if (beyondPole_) {
    progress.warn(
        say("{} of {} lies beyond a pole, so it is not in {}. Give its true CRS with "
            "{SOURCE_CRS}.",
            source_.locate(*beyondPole_), named(source_.parameter), source_.crs.name));
  }
  if (worstBend_ >= 0.01) {
    const std::string message =
        say("Only the vertices of {} are moved to {}, where an edge of {} bends by {} m, so the "
            "result may miss it by that much. To follow edges, densify the layer first, or leave "
            "{CRS} empty and set {UNITS} to meters.",
            named(source_.parameter), crs_.name, toLower(source_.locate(mostBent_)),
            fixedDigits(worstBend_, worstBend_ < 10 ? 2 : 0));
    worstBend_ >= 1 ? progress.warn(message) : progress.inform(message);
  }
  antimeridian_.report(run_);
}

}  // namespace convex_cover
