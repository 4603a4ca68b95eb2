#pragma once

#include <convex_cover/cover.h>
#include <convex_cover/geometries.h>

#include <array>
#include <span>

#include "mesh/pace.h"
#include "spatial/chain_tree.h"

namespace convex_cover::detail::meshing {

using Triangle = std::array<Point, 3>;

/// The edges of some shapes as they were given, each reaching as far as its own margin plus a
/// tolerance. Nothing in it is rounded. The shapes must outlive it.
struct Reach {
  Reach(const Geometries& shapes, std::span<const std::uint32_t> members,
        const CoverOptions& margins, double distance, ThreadTeam& team);

  double tolerance;
  spatial::ChainTree edges;  ///< Empty if the tolerance is 0 or infinite.
};

/// Proves that triangles lie within reach of the edges. It works in doubles, on the safe side: it
/// may refuse a triangle that comes within about 2^-28 of the limit, or whose proof runs over the
/// budget. One for each thread.
class ToleranceProof {
 public:
  /// The budget begins in step with `vertices`, the size of the job.
  ToleranceProof(const Reach& reach, std::size_t vertices, Pace& pace);

  bool isZero() const { return reach_.tolerance == 0; }

  /// Says that the corners of all triangles to come lie within this distance of the shapes with
  /// their margins, which proves a small triangle at once.
  void trustCorners(double distance);

  /// With `spare` of the tolerance left over.
  bool holds(const Triangle& triangle, double spare = 0);

  /// Where the last proof that failed came to an end.
  Point doubt() const { return {origin_.x + centre_.x / scale_, origin_.y + centre_.y / scale_}; }

 private:
  // These are relative to a corner of the triangle, and scaled.
  struct Cell {
    std::array<Point, 12> corners;
    std::size_t size = 0;
  };

  /// An edge.
  struct Site {
    Point from;
    Point along;
    double inverse;  ///< Of the squared length.
    double reach;    ///< Less what rounding may cost.
  };

  struct Verdict {
    Triangle triangle{};
    bool isProved = false;
  };

  class Seeker;

  bool isSmall(const Triangle& triangle) const;
  bool prove(const Triangle& triangle, double spare);
  Point local(Point p) const { return {(p.x - origin_.x) * scale_, (p.y - origin_.y) * scale_}; }
  Site siteOf(Point from, Point to, double reach) const;
  static double squaredDistance(Point p, const Site& site);
  static bool covers(const Site& site, const Cell& cell);
  bool isNear(const Cell& cell, Site site, int depth);

  const Reach& reach_;
  Pace& pace_;
  double scale_ = 1;
  double longest_ = 0;      ///< Of the reaches, scaled.
  std::size_t finger_ = 0;  ///< Where the last site was found.
  std::ptrdiff_t savedWork_;
  double slack_ = 0;  ///< How far round a corner is within reach, scaled.
  std::size_t slots_;
  std::vector<Verdict> recent_;  ///< Flips and new cuts make the same triangles again.

  Point origin_{};
  Point centre_{};   ///< Of the last cell.
  double loss_ = 0;  ///< Of every reach.
  std::ptrdiff_t work_ = 0;
};

}  // namespace convex_cover::detail::meshing
