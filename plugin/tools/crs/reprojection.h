#pragma once

#include "tools/crs/antimeridian.h"

namespace convex_cover {

/// From the source's CRS to `crs`; empty if nothing need move. Fails if it cannot be done.
Transform transformFor(const Source& source, const Crs& crs, const Projections& projections);

/// Moves a feature's points to `crs`, or fails with words that name the feature.
void moveFeature(std::span<Point> points, const Transform& transform, const Crs& crs,
                 const Source& source, std::int64_t featureId);

/// The same transform, for a result that must lie in its true place: it fails at its first use if
/// the shift between the datums is not known. `projections` must outlive it.
Transform withKnownDatumShift(Transform transform, const Crs& from, const Crs& to,
                              const Projections& projections);

/// Takes a source's features to the working CRS, and notices what goes wrong on the way.
class Reprojection {
 public:
  /// With no CRS, they stay in their own.
  Reprojection(const Source& source, const Crs& crs, Run& run);

  /// Adds vertices if the source's edges are to be followed.
  void move(Parts& parts, bool areKeptTogether, std::int64_t featureId);
  void report() const;

 private:
  void moveWithEdges(Parts& parts, std::int64_t featureId);

  const Source& source_;
  const Crs& crs_;
  Run& run_;
  Transform transform_;
  AntimeridianWatch antimeridian_;
  bool hasMoved_ = false;
  std::optional<std::int64_t> beyondPole_;
  double longestEdge_ = 0;
  double worstBend_ = 0;
  std::int64_t mostBent_ = 0;
};

}  // namespace convex_cover
