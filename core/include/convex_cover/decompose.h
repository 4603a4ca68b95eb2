#pragma once

#include <convex_cover/cover.h>

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace convex_cover {

namespace detail {

/// Lists that lie end to end in one array.
template <class T>
class Lists {
 public:
  std::size_t size() const { return starts_.size() - 1; }

  std::span<const T> operator[](std::size_t list) const {
    return {items_.data() + starts_[list], items_.data() + starts_[list + 1]};
  }

  void add(std::span<const T> list) {
    items_.insert(items_.end(), list.begin(), list.end());
    starts_.push_back(items_.size());
  }

 private:
  std::vector<T> items_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace detail

/// Points, lines and polygons, numbered from 0. Unlike Shapes, it keeps every vertex in order.
/// Adding throws std::invalid_argument if there is no vertex or a coordinate is not finite.
class Geometries {
 public:
  /// A line through the vertices. One vertex is a point.
  void addLine(std::span<const Point> vertices);

  /// What the even-odd rule fills. Ring i ends before vertex ringEnds[i], so the ends must rise to
  /// the number of vertices. Rings may be closed or not, run either way, and cross.
  void addPolygon(std::span<const Point> vertices, std::span<const std::uint32_t> ringEnds);

  std::size_t size() const { return vertices_.size(); }
  std::span<const Point> vertices(std::size_t shape) const { return vertices_[shape]; }

  /// Empty for a line or a point.
  std::span<const std::uint32_t> ringEnds(std::size_t shape) const { return ringEnds_[shape]; }

 private:
  detail::Lists<Point> vertices_;
  detail::Lists<std::uint32_t> ringEnds_;
};

struct DecomposeOptions {
  /// No point of a piece is farther than this from the shapes with their margin. May be infinite.
  double tolerance = 0;

  /// As in CoverOptions.
  double margin = 0;
  int segments = 5;
  std::span<const double> margins = {};

  /// Null, or what no piece may reach except where a shape with its margin does.
  const Geometries* keepClear = nullptr;

  /// The most corners in a piece. At least 3.
  std::size_t maxCorners = std::numeric_limits<std::size_t>::max();
};

struct Decomposition {
  /// What cover() gives for the same shapes and margins.
  Covers covers;

  /// Polygons, ordered by cover and then by their corners. The members of a piece are the shapes
  /// whose inside, with the margin, it overlaps: at least one.
  Covers pieces;

  /// Of each piece: the cover that it lies in.
  std::vector<std::uint32_t> coverOf;

  /// The shapes that have neither area nor margin, and so are in no piece. Rising.
  std::vector<std::uint32_t> skipped;

  /// The geometries to keep clear that a shape with its margin reaches. Rising.
  std::vector<std::uint32_t> reached;
};

/// Convex pieces that do not overlap, hold every shape with its margin, and meet the limits. A
/// cover that meets them is one piece. The choice is greedy, and the same for any order of the
/// shapes. Where edges cross, the corner is rounded away from the shapes: docs/decompose.md says by
/// how much. Throws std::invalid_argument as cover() does, std::length_error if one cover has
/// hundreds of millions of vertices and crossings, and Cancelled.
Decomposition decompose(const Geometries& shapes, const DecomposeOptions& options,
                        const Execution& execution = {});

}  // namespace convex_cover
