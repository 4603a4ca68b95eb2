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

void requireFinite(bool finite) {
  if (!finite) throw std::invalid_argument("the margin takes a coordinate past the largest number");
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

Ring Margin::grow(const Ring& ring, RingStore& store) {
  // The Minkowski sum: both boundaries are walked in the order of their edges' directions.
  const std::size_t penSize = pen_.size() - 1;
  const std::size_t edges = ring.size == 1 ? 0 : ring.size;
  sums_.resize(edges + penSize);
  std::size_t count = 0;
  bool finite = true;
  for (std::size_t i = 0, j = 0; i < edges || j < penSize;) {
    const Point sum{addOutwards(ring.points[i].x, pen_[j].x),
                    addOutwards(ring.points[i].y, pen_[j].y)};
    finite &= std::isfinite(ring.points[i].x + pen_[j].x) && std::isfinite(sum.x) &&
              std::isfinite(ring.points[i].y + pen_[j].y) && std::isfinite(sum.y);
    sums_[count++] = sum;
    const bool ringIsLower = i < ring.greatest;
    int turn = i == edges ? -1 : 1;
    if (i < edges && j < penSize) {
      turn = ringIsLower == (j < penSize / 2)
                 ? cross(ring.points[i], ring.points[i + 1], pen_[j], pen_[j + 1])
                 : (ringIsLower ? 1 : -1);
    }
    i += turn >= 0;
    j += turn <= 0;
  }
  requireFinite(finite);
  return convexHullOfRing(std::span(sums_).first(count), store);
}

}  // namespace convex_cover::detail
