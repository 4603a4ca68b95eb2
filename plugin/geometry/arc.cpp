#include "geometry/arc.h"

#include <convex_cover/measures.h>
#include <convex_cover/shapes.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>

// Only the four operations and square roots are used, so every platform gives the same points.
namespace convex_cover {
namespace {

using Vector = std::complex<double>;

/// The tangents at the ends of k equal steps add 1 / (2 k²) of a flat arc's hull, and 0.3% of a
/// whole circle's.
constexpr int kSteps = 32;

Vector between(Point from, Point to) {
  return {to.x - from.x, to.y - from.y};
}

Vector directionOf(Vector v) {
  v /= std::max(std::abs(v.real()), std::abs(v.imag()));
  return v / std::sqrt(v.real() * v.real() + v.imag() * v.imag());
}

/// The direction at half the angle of the given one.
Vector halved(Vector direction) {
  const double cosine = direction.real();
  const double sine = direction.imag();
  return directionOf(cosine >= 0 ? Vector(1 + cosine, sine)
                                 : Vector(std::abs(sine), std::copysign(1 - cosine, sine)));
}

/// Divides the points by a power of two, so that their products cannot overflow, and returns it.
int scaleDown(std::array<Point, 3>& points) {
  double size = 0;
  for (const Point p : points) size = std::max({size, std::abs(p.x), std::abs(p.y)});
  int exponent = 0;
  std::frexp(size, &exponent);
  for (Point& p : points) p = {std::ldexp(p.x, -exponent), std::ldexp(p.y, -exponent)};
  return exponent;
}

/// (b - a) × (c - b), with no error from cancellation.
double crossOf(const std::array<Point, 3>& points) {
  Shapes triangle;
  triangle.add(points);
  const std::span<const Point> corners = triangle.corners(0);
  if (corners.size() < 3) return 0;
  const auto first = std::ranges::find(corners, points[0]) - corners.begin();
  return (corners[(first + 1) % 3] == points[1] ? 2 : -2) * area(corners);
}

/// Appends points just outside the arc to `outer`, and just inside it to `inner` if that is given.
/// Appends none if it is straight.
void traceArc(Point start, Point middle, Point end, std::vector<Point>& outer,
              std::vector<Point>* inner) {
  std::array scaled{start, middle, end};
  const int exponent = scaleDown(scaled);
  const auto [a, b, c] = scaled;
  if (a == b) return;

  // Everything is measured from the start and along its tangent, never from the centre: a flat
  // arc's centre is too far away to be known well.
  Vector halfSweep(-1, 0);
  Vector diameter = between(a, b) * Vector(0, -1);  // As long as the diameter, along the tangent.
  if (start != end) {
    const double cross = crossOf(scaled);
    if (cross == 0) return;
    halfSweep = directionOf({(between(b, c) * std::conj(between(a, b))).real(), cross});
    diameter = between(a, c) * std::conj(halfSweep) / halfSweep.imag();
  }
  Vector halfStep = halfSweep;
  for (int parts = 1; parts < kSteps; parts *= 2) halfStep = halved(halfStep);

  Vector angle(1, 0);
  for (int step = 0; step < kSteps; ++step, angle = directionOf(angle * halfStep)) {
    const Vector onArc = diameter * angle.imag() * angle;
    const Vector tangent = diameter * angle * angle;
    const Vector corner = onArc + tangent * (halfStep.imag() / halfStep.real() / 2);
    // Rounding must not pull the corner inside: it moves out in each quadrant that it faces.
    const double slack = 0x1p-40 * (std::abs(corner.real()) + std::abs(corner.imag()));
    const auto outwards = [&](double origin, double offset, int way) {
      return std::nextafter(origin + std::ldexp(offset + way * slack, exponent), way * HUGE_VAL);
    };
    const Vector normal = directionOf(tangent * halfStep * Vector(0, -1));
    const int xWay = normal.real() < 0 ? -1 : 1;
    const int yWay = normal.imag() < 0 ? -1 : 1;
    if (inner != nullptr && step > 0) {
      const Vector inwards = tangent * Vector(0, 1);
      inner->push_back({outwards(start.x, onArc.real(), inwards.real() < 0 ? -1 : 1),
                        outwards(start.y, onArc.imag(), inwards.imag() < 0 ? -1 : 1)});
    }
    std::array ways{std::pair{xWay, -yWay}, std::pair{xWay, yWay}, std::pair{-xWay, yWay}};
    if ((xWay == yWay) != (halfStep.imag() > 0)) std::ranges::reverse(ways);
    for (const auto& [x, y] : ways) {
      const bool nearAxis =
          std::abs(x == xWay ? normal.imag() : normal.real()) <= 2 * std::abs(halfStep.imag());
      if ((x == xWay && y == yWay) || nearAxis) {
        outer.push_back({outwards(start.x, corner.real(), x), outwards(start.y, corner.imag(), y)});
      }
    }
  }
}

}  // namespace

void appendArcCover(Point start, Point middle, Point end, std::vector<Point>& points) {
  const std::size_t before = points.size();
  traceArc(start, middle, end, points, nullptr);
  if (points.size() == before) points.push_back(middle);
}

std::vector<Point> arcBand(Point start, Point middle, Point end) {
  std::vector<Point> ring{start};
  std::vector<Point> inner;
  traceArc(start, middle, end, ring, &inner);
  if (inner.empty()) return {};
  ring.push_back(end);
  ring.insert(ring.end(), inner.rbegin(), inner.rend());
  return ring;
}

}  // namespace convex_cover
