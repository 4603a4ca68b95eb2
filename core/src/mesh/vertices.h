#pragma once

#include <convex_cover/detail/buffer.h>

#include <cstdint>
#include <optional>

#include "exact/predicates.h"

namespace convex_cover::detail::meshing {

/// The number of a vertex, a half-edge or a piece.
using Id = std::uint32_t;
inline constexpr Id kNone = UINT32_MAX;

/// Between two given vertices.
struct Segment {
  Id from;
  Id to;

  friend bool operator==(Segment, Segment) = default;
};

/// The vertices of a mesh. A crossing that no pair of doubles can hold is kept as its two segments,
/// so that every decision about it is exact.
class Vertices {
 public:
  Vertices() = default;
  explicit Vertices(Buffer<Point> given) : points_(std::move(given)), given_(points_.size()) {}

  Id size() const { return points_.size(); }

  /// Each coordinate is within error(vertex) of the truth.
  Point operator[](Id vertex) const { return points_[vertex]; }
  double error(Id vertex) const { return vertex < given_ ? 0 : added_[vertex - given_].error; }
  bool isImplicit(Id vertex) const { return error(vertex) != 0; }

  Id add(Point p);
  void removeLast();

  /// Needs segments that cross at one point inside both.
  Id addCrossing(Segment first, Segment second);

  int orient(Id a, Id b, Id c) const {
    if (a < given_ && b < given_ && c < given_) [[likely]] {
      return detail::orient(points_[a], points_[b], points_[c]);
    }
    return orientAdded(a, b, c);
  }

 private:
  struct Added {
    Segment first;
    Segment second;
    double error;
  };

  int orientAdded(Id a, Id b, Id c) const;
  bool isOn(Id vertex, Segment segment) const;
  std::optional<int> orientBySegment(Id crossing, Id b, Id c) const;

  Buffer<Point> points_;
  Id given_ = 0;
  Buffer<Added> added_;
};

}  // namespace convex_cover::detail::meshing
