#include <convex_cover/geometries.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace convex_cover {
namespace {

void requireVertices(std::span<const Point> vertices) {
  if (vertices.empty()) throw std::invalid_argument("a shape has no vertex");
  if (!std::ranges::all_of(vertices,
                           [](Point p) { return std::isfinite(p.x) && std::isfinite(p.y); })) {
    throw std::invalid_argument("a coordinate is not finite");
  }
}

}  // namespace

void Geometries::addLine(std::span<const Point> vertices) {
  requireVertices(vertices);
  vertices_.add(vertices);
  ringEnds_.add({});
}

void Geometries::addPolygon(std::span<const Point> vertices,
                            std::span<const std::uint32_t> ringEnds) {
  requireVertices(vertices);
  if (ringEnds.empty() || ringEnds.back() != vertices.size() || !std::ranges::is_sorted(ringEnds)) {
    throw std::invalid_argument("the ends of the rings must rise to the number of vertices");
  }
  vertices_.add(vertices);
  ringEnds_.add(ringEnds);
}

}  // namespace convex_cover
