#include "gap/margin.h"

#include <bit>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "exact/predicates.h"
#include "hull/convex_hull.h"

namespace convex_cover::detail {
namespace {

/// value + offset, rounded in the direction of the offset.
double addOutwards(double value, double offset) {
  const double sum = value + offset;
  const double offsetPart = sum - value;
  const double lost = (value - (sum - offsetPart)) + (offset - offsetPart);
  // A sum that lost something is not zero, so its neighbour is one step away in its bits.
  const bool fellShort = (lost != 0) & (std::signbit(lost) == std::signbit(offset));
  const std::int64_t step = std::signbit(sum) == std::signbit(offset) ? 1 : -1;
  return std::bit_cast<double>(std::bit_cast<std::int64_t>(sum) + (fellShort ? step : 0));
}

/// No sum lies further out than the sides of the box, grown by the radius.
void requireRoom(const Box& box, double radius) {
  const double farthest = std::max({-box.minX, -box.minY, box.maxX, box.maxY});
  if (!std::isfinite(farthest + radius) || !std::isfinite(addOutwards(farthest, radius))) {
    throw std::invalid_argument("the margin takes a coordinate past the largest number");
  }
}

}  // namespace

Margin::Margin(double radius, int segments) {
  // Four edges touch the circle on the axes, so a box grows by exactly the radius, and each corner
  // faces into one quadrant only: rounding away from both axes is then rounding outwards.
  // The excess outweighs the rounding of the sines for up to kMaxSegments.
  const double step = std::numbers::pi / 2 / segments;
  const double excess = (1 + 0x1p-26) / std::cos(step / 2);
  const auto coordinate = [&](int corner) {
    if (corner == 0) return radius;
    const double value =
        std::nextafter(radius * (excess * std::cos((corner + 0.5) * step)), radius);
    return std::min(value, radius);
  };
  std::vector<Point> corners;
  for (int i = 0; i < segments; ++i) {
    const Point p{coordinate(i), coordinate(segments - 1 - i)};
    corners.insert(corners.end(), {p, {-p.x, p.y}, {p.x, -p.y}, {-p.x, -p.y}});
  }
  RingStore store;
  const Ring pen = convexHull(corners, store);
  pen_.assign(pen.points, pen.points + pen.size + 1);
}

Box Margin::grow(const Box& box) const {
  const double radius = -pen_[0].x;
  requireRoom(box, radius);
  return {addOutwards(box.minX, -radius), addOutwards(box.minY, -radius),
          addOutwards(box.maxX, radius), addOutwards(box.maxY, radius)};
}

Ring Margin::grow(const Ring& ring, RingStore& store) {
  const std::size_t penSize = pen_.size() - 1;
  requireRoom(Box::of(ring), -pen_[0].x);

  // The Minkowski sum: both boundaries are walked in the order of their edges' directions.
  const std::size_t edges = ring.size == 1 ? 0 : ring.size;
  sums_.resize(edges + penSize);
  Point* sum = sums_.data();
  const auto add = [&](Point corner, Point offset) {
    *sum++ = {addOutwards(corner.x, offset.x), addOutwards(corner.y, offset.y)};
  };
  std::size_t j = 0;
  for (std::size_t i = 0; i < edges; ++i) {
    const Point from = ring.points[i];
    const Point to = ring.points[i + 1];
    const std::size_t chainStart = i < ring.greatest ? 0 : penSize / 2;
    int turn = -1;
    while (turn < 0) {
      add(from, pen_[j]);
      if (j == chainStart + penSize / 2) break;
      if (j >= chainStart) turn = cross(from, to, pen_[j], pen_[j + 1]);
      if (turn > 0) break;
      ++j;
    }
  }
  while (j < penSize) add(ring.points[0], pen_[j++]);
  return convexHullOfRing({sums_.data(), sum}, store);
}

}  // namespace convex_cover::detail
