#pragma once

#include <convex_cover/detail/ring_store.h>
#include <convex_cover/execution.h>
#include <convex_cover/point.h>

#include <cstddef>
#include <span>
#include <utility>

namespace convex_cover {

inline constexpr std::size_t kMaxShapes = 1'000'000'000;
/// Hull corners in all. Vertices inside a shape's hull do not count.
inline constexpr std::size_t kMaxCorners = 2'000'000'000;

/// The input: shapes numbered from 0, each kept as the convex hull of its vertices. The order of
/// the vertices does not matter, so a shape may be a point, a line or any ring, valid or not.
class Shapes {
 public:
  /// Adds one shape in O(n log n). Throws std::invalid_argument if it has no vertex or a
  /// coordinate is not finite, and std::length_error past a limit; nothing is added then.
  void add(std::span<const Point> vertices);

  /// Adds the shapes in order, taking their hulls in parallel. Adds none if it throws.
  void addAll(std::span<const std::span<const Point>> shapes, const Execution& execution = {});

  /// Moves the shapes of `other` to the end, without copying a corner.
  void append(Shapes&& other);

  std::size_t size() const { return rings_.size(); }

  /// Counter-clockwise from the least corner, not closed, no three in a line.
  std::span<const Point> corners(std::size_t shape) const { return rings_[shape].corners(); }

  /// For the library's own use.
  std::span<const detail::Ring> rings() const { return rings_; }
  const detail::RingStore& store() const { return store_; }
  std::pair<detail::RingStore, detail::Buffer<detail::Ring>> release() {
    Shapes all = std::exchange(*this, {});
    return {std::move(all.store_), std::move(all.rings_)};
  }

 private:
  void checkRoomFor(std::size_t shapes, std::size_t corners) const;

  detail::RingStore store_;
  detail::Buffer<detail::Ring> rings_;
  std::size_t cornerCount_ = 0;
};

}  // namespace convex_cover
