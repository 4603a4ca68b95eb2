#include "simplify/tangents.h"

#include "exact/predicates.h"
#include "support/box.h"

namespace convex_cover::detail::simplifying {

void Tangents::reset(const Ring& polygon) {
  polygon_ = polygon;
  const Box box = Box::of(polygon);
  scale_ = {scaleFor(box.minX, box.maxX), scaleFor(box.minY, box.maxY)};
  const Point origin = scaled(polygon.points[0]);
  spine_ = scaled(polygon.points[polygon.greatest]) - origin;
  corners_.resize(polygon.size + 1);
  swept_.resize(polygon.size + 1);
  corners_[0] = {0, 0};
  swept_[0] = 0;
  for (std::size_t i = 1; i <= polygon.size; ++i) {
    corners_[i] = scaled(polygon.points[i]) - origin;
    swept_[i] = swept_[i - 1] + wedge(corners_[i - 1], corners_[i]) / 2;
  }
  spineToWidth_ = area() > 0x1p-300 ? 0.7 * spine_.x / area() : 1;
}

Tangents::Wrapped Tangents::wrapped(Position corner) const {
  double swept = 0;
  for (; corner < 0; corner += edges()) swept -= area();
  for (; corner >= edges(); corner -= edges()) swept += area();
  return {static_cast<std::size_t>(corner), swept};
}

Point Tangents::fattened(Point direction) const {
  return {direction.x, wedge(spine_, direction) * spineToWidth_};
}

Tangent Tangents::at(Position position) const {
  const auto [edge, laps] = wrapped(position >> kPivotBits);
  const Point start = corners_[edge];
  const Point end = corners_[edge + 1];
  const double sweptToEnd = laps + swept_[edge + 1];
  const Position pivot = position & (kPerEdge - 1);
  if (pivot == 0) return {position, end - start, start, end, laps + swept_[edge], sweptToEnd};

  // Each edge is weighted by the other's length, so that the lines fan out about evenly.
  const Point before = end - start;
  const Point after = corners_[edge + 1 == polygon_.size ? 1 : edge + 2] - end;
  const auto length = [&](Point along) {
    const Point fat = fattened(along);
    return std::abs(fat.x) + std::abs(fat.y);
  };
  const Point direction = static_cast<double>(kPerEdge - pivot) * length(after) * before +
                          static_cast<double>(pivot) * length(before) * after;
  return {position, direction, end, end, sweptToEnd, sweptToEnd};
}

double Tangents::cosineOfTurn(const Tangent& from, const Tangent& to) const {
  const Point a = fattened(from.direction);
  const Point b = fattened(to.direction);
  return inner(a, b) / std::sqrt(inner(a, a) * inner(b, b));
}

Point Tangents::scaledApex(const Tangent& from, const Tangent& to) const {
  const double run =
      wedge(to.first - from.last, to.direction) / wedge(from.direction, to.direction);
  return scaled(corner(lastCorner(from.position))) + run * from.direction;
}

Point Tangents::apex(const Tangent& from, const Tangent& to) const {
  return unscaled(scaledApex(from, to));
}

bool Tangents::isOnOrOutside(const Tangent& line, Point p) const {
  const Point first = corner(firstCorner(line.position));
  const Point last = corner(lastCorner(line.position));
  if (first != last) return orient(first, last, p) <= 0;
  return cross({0, 0}, line.direction, scaled(first), scaled(p)) <= 0;
}

std::optional<Point> Tangents::outerApex(const Tangent& from, const Tangent& to) const {
  if (meetAtCorner(from, to)) return corner(lastCorner(from.position));

  // One `outwards` moves each line by about as much as rounding can move a point across it.
  const Point spacing{scaledSpacing(scale_.x), scaledSpacing(scale_.y)};
  const auto blur = [&](Point along) {
    return (std::abs(along.x) * spacing.y + std::abs(along.y) * spacing.x) / 2;
  };
  const double turn = wedge(from.direction, to.direction);
  const Point outwards =
      blur(to.direction) / turn * from.direction - blur(from.direction) / turn * to.direction;
  const Point crossing = scaledApex(from, to);
  const double farthest = 8 * (std::abs(spine_.x) + area() / spine_.x + std::abs(spine_.y));
  for (int attempt = 0; attempt < 24; ++attempt) {
    const Point push = static_cast<double>((1 << attempt) >> 1) * outwards;
    const Point p = unscaled(crossing + push);
    if (!isInRange(p) || !(std::abs(push.x) + std::abs(push.y) <= farthest)) break;
    if (isOnOrOutside(from, p) && isOnOrOutside(to, p)) return p;
  }
  return std::nullopt;
}

}  // namespace convex_cover::detail::simplifying
