#include "layers/arc.h"

#include <convex_cover/shapes.h>

#include <algorithm>
#include <array>
#include <cfloat>
#include <cmath>
#include <complex>
#include <numbers>

namespace convex_cover {
namespace {

using Real = long double;
using Vector = std::complex<Real>;

/// The tangents at the ends of k equal steps add 1 / (2 k²) of a flat arc's hull, and 0.3% of a
/// whole circle's.
constexpr int kSteps = 32;

Vector between(Point from, Point to) {
  return {Real{to.x} - from.x, Real{to.y} - from.y};
}

}  // namespace

void appendArcCover(Point start, Point middle, Point end, std::vector<Point>& points) {
  points.push_back(middle);
  Shapes triangle;
  triangle.add(std::array{start, middle, end});
  if (triangle.corners(0).size() < (start == end ? 2U : 3U)) return;

  // Everything is measured from the start and along its tangent, never from the centre: a flat
  // arc's centre is too far away to be known well.
  const Vector toMiddle = between(start, middle);
  Real halfSweep = std::numbers::pi_v<Real>;
  Vector diameter = toMiddle * Vector(0, -1);  // As long as the diameter, along the tangent.
  if (start != end) {
    const Vector turn = between(middle, end) * std::conj(toMiddle);
    const Real sine = turn.imag() / std::abs(turn);
    if (sine == 0) return;
    halfSweep = std::arg(turn);
    diameter = between(start, end) * std::conj(turn) / std::abs(turn) / sine;
  }

  const Real halfStep = halfSweep / kSteps;
  for (int step = 0; step < kSteps; ++step) {
    const Real angle = step * halfStep;
    const Vector onArc = diameter * std::sin(angle) * std::polar(Real{1}, angle);
    const Vector tangent = diameter * std::polar(Real{1}, 2 * angle);
    const Vector corner = onArc + tangent * (std::tan(halfStep) / 2);
    // Rounding must not pull the corner inside: it moves out in each quadrant that it faces.
    const Real slack = 0x1p-44L * (std::abs(corner.real()) + std::abs(corner.imag()));
    const auto outwards = [&](Real value, int way) {
      return std::nextafter(static_cast<double>(value + way * slack), way * HUGE_VAL);
    };
    const Vector normal = tangent * std::polar(Real{1}, halfStep) * Vector(0, -1);
    const int xWay = normal.real() < 0 ? -1 : 1;
    const int yWay = normal.imag() < 0 ? -1 : 1;
    for (const auto& [x, y] : {std::pair{xWay, yWay}, {-xWay, yWay}, {xWay, -yWay}}) {
      const bool nearAxis = std::abs(x == xWay ? normal.imag() : normal.real()) <=
                            2 * std::abs(halfStep) * std::abs(normal);
      if ((x == xWay && y == yWay) || nearAxis) {
        points.push_back(
            {outwards(start.x + corner.real(), x), outwards(start.y + corner.imag(), y)});
      }
    }
  }
}

}  // namespace convex_cover
