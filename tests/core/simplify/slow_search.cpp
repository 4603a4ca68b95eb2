#include "core/simplify/slow_search.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace convex_cover::testing {
namespace {

constexpr double kFullTurn = 2 * std::numbers::pi;

struct Side {
  double angle;   ///< Of its outer normal.
  double height;  ///< Over the origin.
};

Side sideAt(const Vertices& convex, double angle) {
  const Point normal{std::cos(angle), std::sin(angle)};
  double height = -HUGE_VAL;
  for (const Point p : convex) height = std::max(height, p.x * normal.x + p.y * normal.y);
  return {angle, height};
}

/// The signed area of the origin, the feet of its perpendiculars on two sides, and their corner.
double kiteArea(Side a, Side b) {
  const double turn = b.angle - a.angle + (b.angle < a.angle ? kFullTurn : 0);
  if (turn < 1e-7 || turn > std::numbers::pi - 1e-7) return HUGE_VAL;
  return (a.height * b.height - (a.height * a.height + b.height * b.height) * std::cos(turn) / 2) /
         std::sin(turn);
}

struct Polygon {
  double area = HUGE_VAL;
  std::vector<Side> sides = {};
};

Polygon bestFrom(std::size_t first, const std::vector<Side>& sides,
                 const std::vector<std::vector<double>>& kites, int corners) {
  std::vector areas(corners, std::vector(sides.size(), HUGE_VAL));
  std::vector before(corners, std::vector(sides.size(), first));
  areas[0][first] = 0;
  for (int step = 1; step < corners; ++step) {
    for (std::size_t i = first; i < sides.size(); ++i) {
      const double start = areas[step - 1][i];
      for (std::size_t j = i + 1; start < HUGE_VAL && j < sides.size(); ++j) {
        if (start + kites[i][j] >= areas[step][j]) continue;
        areas[step][j] = start + kites[i][j];
        before[step][j] = i;
      }
    }
  }
  Polygon best;
  std::size_t last = first;
  for (std::size_t i = first; i < sides.size(); ++i) {
    if (areas.back()[i] + kites[i][first] >= best.area) continue;
    best.area = areas.back()[i] + kites[i][first];
    last = i;
  }
  for (int step = corners - 1; step >= 0; last = before[step--][last]) {
    best.sides.insert(best.sides.begin(), sides[last]);
  }
  return best;
}

double areaAfterTurningSides(const Vertices& convex, Polygon polygon) {
  std::vector<Side>& sides = polygon.sides;
  for (int round = 0; round < 80; ++round) {
    const double step = std::ldexp(0.04, -round / 4);
    for (std::size_t i = 0; i < sides.size(); ++i) {
      const auto share = [&](Side side) {
        return kiteArea(sides[(i + sides.size() - 1) % sides.size()], side) +
               kiteArea(side, sides[(i + 1) % sides.size()]);
      };
      for (const double turn : {-step, step}) {
        const Side turned = sideAt(convex, std::remainder(sides[i].angle + turn, kFullTurn));
        const double change = share(turned) - share(sides[i]);
        if (!(change < 0)) continue;
        polygon.area += change;
        sides[i] = turned;
      }
    }
  }
  return polygon.area;
}

}  // namespace

double slowLeastArea(const Vertices& convex, int corners) {
  constexpr int kDirections = 90;
  std::vector<Side> sides;
  sides.reserve(kDirections + convex.size());
  for (int i = 0; i < kDirections; ++i) {
    sides.push_back(sideAt(convex, kFullTurn * ((i + 0.37) / kDirections - 0.5)));
  }
  for (std::size_t i = 0; i < convex.size(); ++i) {
    const Point to = convex[(i + 1) % convex.size()];
    sides.push_back(sideAt(convex, std::atan2(convex[i].x - to.x, to.y - convex[i].y)));
  }
  std::ranges::sort(sides, {}, &Side::angle);
  std::vector<std::vector<double>> kites(sides.size());
  for (std::size_t i = 0; i < sides.size(); ++i) {
    for (const Side side : sides) kites[i].push_back(kiteArea(sides[i], side));
  }
  std::vector<Polygon> polygons;
  for (std::size_t first = 0; sides[first].angle < 0; ++first) {
    polygons.push_back(bestFrom(first, sides, kites, corners));
  }
  std::ranges::sort(polygons, {}, &Polygon::area);
  double least = HUGE_VAL;
  for (int i = 0; i < 4; ++i) least = std::min(least, areaAfterTurningSides(convex, polygons[i]));
  return least;
}

}  // namespace convex_cover::testing
