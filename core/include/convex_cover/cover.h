#pragma once

#include <convex_cover/execution.h>
#include <convex_cover/shapes.h>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numbers>
#include <span>

namespace convex_cover {

inline constexpr int kMaxSegments = 1000;

/// How far at most the polygon of a margin reaches past it, as a share of the margin.
inline double marginExcess(int segments) {
  return (1 + 0x1p-25) / std::cos(std::numbers::pi / 4 / segments) - 1;
}

enum class CoverShape {
  kHull,  ///< Any convex set.
  kBox    ///< A box whose sides run along the axes.
};

struct CoverOptions {
  /// Covers at most this far apart merge. Decided exactly.
  double gap = 0;

  /// Each shape first grows by at least this much, and by at most about
  /// margin / cos(45 degrees / segments).
  double margin = 0;

  /// Segments in a quarter circle of the margin, from 1 to kMaxSegments.
  int segments = 5;

  /// Empty, or a group number for each shape. Each group is covered on its own.
  std::span<const std::uint32_t> groups = {};

  /// Whether to fill Covers::merges().
  bool recordMerges = false;

  CoverShape shape = CoverShape::kHull;

  /// Empty, or a further margin for each shape, finite and at least 0. It is added to `margin`, and
  /// the sum is rounded up.
  std::span<const double> margins = {};
};

/// One step of the merge forest: the cover that held shape `first` met the one that held `second`.
struct Merge {
  std::uint32_t first;
  std::uint32_t second;
};

namespace detail {
struct CoverStorage;
}

/// The result, ordered by group number and then by least corner. It outlives the shapes,
/// though it may hold on to the memory of their corners, and copies share their data.
class Covers {
 public:
  Covers() = default;
  explicit Covers(std::shared_ptr<const detail::CoverStorage> data);

  std::size_t size() const;

  /// Counter-clockwise from the least corner, not closed, no three in a line. One corner is a
  /// point and two are a segment. Without a margin each corner of a hull is an input vertex,
  /// bit for bit, and each coordinate of a box is one of the input's.
  std::span<const Point> corners(std::size_t cover) const;

  /// The numbers of the shapes in the cover, rising.
  std::span<const std::uint32_t> members(std::size_t cover) const;

  /// Shapes minus covers in all, if asked for. Each is justified by those before it.
  std::span<const Merge> merges() const;

 private:
  std::shared_ptr<const detail::CoverStorage> data_;
};

/// The least cover of the shapes by disjoint convex sets. Exact for all finite coordinates, and
/// the same for any order of the shapes. For N corners it takes O(N) space and O(N log² N) time,
/// or O(N log³ N) with a gap; boxes take O(N log N). Throws std::invalid_argument for a bad option
/// or a margin that overflows a coordinate, and Cancelled.
Covers cover(const Shapes& shapes, const CoverOptions& options = {},
             const Execution& execution = {});

/// cover(), for shapes that are no longer needed. It takes less memory, as it frees the corners of
/// merged shapes midway, unless there are groups or merges are recorded.
Covers coverInPlace(Shapes shapes, const CoverOptions& options = {},
                    const Execution& execution = {});

}  // namespace convex_cover
