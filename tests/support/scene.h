#pragma once

#include <convex_cover/cover.h>

#include <cstdint>
#include <iomanip>
#include <ostream>
#include <span>
#include <vector>

namespace convex_cover {

inline std::ostream& operator<<(std::ostream& out, Point p) {
  return out << std::setprecision(17) << '{' << p.x << ", " << p.y << '}';
}

namespace testing {

using Vertices = std::vector<Point>;
using Scene = std::vector<Vertices>;

struct PlainCover {
  Vertices corners;
  std::vector<std::uint32_t> members;

  friend bool operator==(const PlainCover&, const PlainCover&) = default;

  friend std::ostream& operator<<(std::ostream& out, const PlainCover& cover) {
    for (const Point p : cover.corners) out << p << ' ';
    out << "of";
    for (const std::uint32_t member : cover.members) out << ' ' << member;
    return out;
  }
};

inline Shapes shapesOf(const Scene& scene) {
  Shapes shapes;
  for (const Vertices& vertices : scene) shapes.add(vertices);
  return shapes;
}

inline Vertices copyOf(std::span<const Point> points) {
  return {points.begin(), points.end()};
}

inline std::vector<PlainCover> plain(const Covers& covers) {
  std::vector<PlainCover> result;
  result.reserve(covers.size());
  for (std::size_t i = 0; i < covers.size(); ++i) {
    result.push_back(
        {copyOf(covers.corners(i)), {covers.members(i).begin(), covers.members(i).end()}});
  }
  return result;
}

}  // namespace testing
}  // namespace convex_cover
