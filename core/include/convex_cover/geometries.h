#pragma once

#include <convex_cover/point.h>

#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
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

/// The edges of the shapes cross so often that their union would not fit in memory.
class TooManyCrossings : public std::length_error {
 public:
  TooManyCrossings(double estimated, double allowed)
      : std::length_error("the edges cross too often"), estimate(estimated), limit(allowed) {}

  double estimate;
  double limit;
};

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

}  // namespace convex_cover
