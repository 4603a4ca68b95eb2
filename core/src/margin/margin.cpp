#include "margin/margin.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "exact/predicates.h"
#include "hull/convex_hull.h"

namespace convex_cover::detail {

double addOutwards(double value, double offset) {
  const double sum = value + offset;
  const double offsetPart = sum - value;
  const double lost = (value - (sum - offsetPart)) + (offset - offsetPart);
  // A sum that lost something is not zero, so its neighbour is one step away in its bits.
  const bool fellShort = (lost != 0) & (std::signbit(lost) == std::signbit(offset));
  const std::int64_t step = std::signbit(sum) == std::signbit(offset) ? 1 : -1;
  return std::bit_cast<double>(std::bit_cast<std::int64_t>(sum) + (fellShort ? step : 0));
}

namespace {

/// No sum lies further out than the sides of the box, grown by the radius.
void requireRoom(const Box& box, double radius) {
  const double farthest = box.largest();
  if (!std::isfinite(farthest + radius) || !std::isfinite(addOutwards(farthest, radius))) {
    throw std::invalid_argument("the margin takes a coordinate past the largest number");
  }
}

}  // namespace

void requireMargins(const CoverOptions& options, std::size_t shapeCount) {
  const auto require = [](bool holds, const char* message) {
    if (!holds) throw std::invalid_argument(message);
  };
  const auto isDistance = [](double value) { return std::isfinite(value) && value >= 0; };
  require(isDistance(options.margin), "the margin must be finite and at least 0");
  require(options.margins.empty() || options.margins.size() == shapeCount,
          "there must be one margin for each shape");
  require(std::ranges::all_of(options.margins, isDistance),
          "each shape's margin must be finite and at least 0");
  require(options.segments >= 1 && options.segments <= kMaxSegments,
          "the number of segments is out of range");
}

bool hasMargin(const CoverOptions& options) {
  return options.margin > 0 ||
         std::ranges::any_of(options.margins, [](double own) { return own > 0; });
}

double marginOf(const CoverOptions& options, std::size_t shape) {
  if (options.margins.empty()) return options.margin;
  requireRoom(Box::of(Point{options.margin, 0}), options.margins[shape]);
  return addOutwards(options.margin, options.margins[shape]);
}

Margin::Margin(int segments) {
  // Four edges touch the circle on the axes, so a box grows by exactly the radius, and each corner
  // faces into one quadrant only: rounding away from both axes is then rounding outwards.
  // The excess outweighs the rounding of the sines for up to kMaxSegments.
  const double step = std::numbers::pi / 2 / segments;
  const double excess = (1 + 0x1p-26) / std::cos(step / 2);
  unitCoordinates_.assign(segments, 1);
  for (int i = 1; i < segments; ++i) unitCoordinates_[i] = excess * std::cos((i + 0.5) * step);
}

std::span<const Point> Margin::pen(double radius) {
  if (radius == radius_) return pen_;
  const std::size_t quarter = unitCoordinates_.size();
  const auto coordinate = [&](std::size_t corner) {
    return std::min(std::nextafter(radius * unitCoordinates_[corner], radius), radius);
  };
  pen_.resize(4 * quarter);
  for (std::size_t i = 0; i < quarter; ++i) {
    const Point p{coordinate(i), coordinate(quarter - 1 - i)};
    pen_[i] = {-p.x, -p.y};
    pen_[quarter + i] = {p.y, -p.x};
    pen_[2 * quarter + i] = p;
    pen_[3 * quarter + i] = {-p.y, p.x};
  }
  scratch_.clear();
  const Ring hull = convexHullOfRing(pen_, scratch_);
  pen_.assign(hull.points, hull.points + hull.size + 1);
  radius_ = radius;
  return pen_;
}

Box Margin::grow(const Box& box, double radius) {
  requireRoom(box, radius);
  return {addOutwards(box.minX, -radius), addOutwards(box.minY, -radius),
          addOutwards(box.maxX, radius), addOutwards(box.maxY, radius)};
}

Ring Margin::grow(const Ring& ring, double radius, RingStore& store) {
  if (radius == 0) {
    // As in any other sum, a minus zero becomes a plus zero.
    sums_.clear();
    for (const Point p : ring.corners()) sums_.push_back({p.x + 0.0, p.y + 0.0});
    return convexHullOfRing(sums_, store);
  }
  requireRoom(Box::of(ring), radius);
  const std::size_t penSize = pen(radius).size() - 1;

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
