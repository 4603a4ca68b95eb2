// A route of length L between two places stays in the ellipse that has them as its foci and L as
// its long axis. So if it is the shortest round the obstacles that reach that ellipse, it is the
// shortest round all.
#include <convex_cover/route.h>

#include "margin/margin.h"
#include "route/free_mesh.h"

namespace convex_cover {
namespace detail::routing {
namespace {

class Corridor {
 public:
  Corridor(const Geometries& obstacles, const RouterOptions& options, std::array<Point, 2> places)
      : obstacles_(obstacles), options_(options), places_(places) {
    for (std::size_t i = 0; i < obstacles.size(); ++i) {
      const Box box = Box::of(obstacles.vertices(i));
      const Point middle{box.minX / 2 + box.maxX / 2, box.minY / 2 + box.maxY / 2};
      const double radius = distanceBetween(middle, {box.minX, box.minY}) + 2 * marginAt(i);
      const double way = distanceBetween(places[0], middle) + distanceBetween(middle, places[1]);
      const double rounding = 0x1p-30 * (way + radius + std::abs(middle.x) + std::abs(middle.y));
      leastWays_.push_back(way - 2 * radius - rounding - 0x1p-500);
    }
  }

  /// The work of a router for routes of that length.
  std::size_t verticesWithin(double length) const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < obstacles_.size(); ++i) {
      if (!(leastWays_[i] > length)) count += obstacles_.vertices(i).size();
    }
    for (std::size_t i = 0; options_.boundary != nullptr && i < options_.boundary->size(); ++i) {
      count += options_.boundary->vertices(i).size();
    }
    return count;
  }

  Router routerWithin(double length, const Execution& execution) const {
    Geometries near;
    std::vector<double> margins;
    for (std::size_t i = 0; i < obstacles_.size(); ++i) {
      if (leastWays_[i] > length) continue;
      const std::span ends = obstacles_.ringEnds(i);
      ends.empty() ? near.addLine(obstacles_.vertices(i))
                   : near.addPolygon(obstacles_.vertices(i), ends);
      margins.push_back(marginAt(i));
    }
    return Router(
        near, {0, options_.segments, margins, options_.boundary, options_.boundaryMargin, places_},
        execution);
  }

  /// From place to place, with their moves. Infinite if there is no route.
  double lengthIn(const Router& router, double snapLimit, const Execution& execution) const {
    const std::vector<std::optional<Point>> free = router.snap(places_, snapLimit, execution);
    const Point start = free[0].value_or(places_[0]);
    const Point end = free[1].value_or(places_[1]);
    double length = distanceBetween(places_[0], start) + distanceBetween(end, places_[1]);
    router.findRoutes(
        {&start, 1}, {&end, 1}, {}, [&](const Routes& routes) { length += routes.list[0].length; },
        execution);
    return length;
  }

 private:
  double marginAt(std::size_t i) const {
    return marginOf({.margin = options_.margin, .margins = options_.margins}, i);
  }

  const Geometries& obstacles_;
  const RouterOptions& options_;
  std::array<Point, 2> places_;
  std::vector<double> leastWays_;  ///< At most the length of a way by each obstacle.
};

}  // namespace
}  // namespace detail::routing

Router Router::forPair(const Geometries& obstacles, RouterOptions options, Point from, Point to,
                       double snapLimit, const Execution& execution) {
  const std::array places{from, to};
  options.extent = places;
  detail::requireMargins(
      {.margin = options.margin, .segments = options.segments, .margins = options.margins},
      obstacles.size());
  const detail::routing::Corridor corridor(obstacles, options, places);
  const Execution trying = detail::stepOf(execution, 0, 0);
  const double straight = detail::routing::distanceBetween(from, to);
  // The trials cost at most half as much as the whole.
  double workLeft = corridor.verticesWithin(HUGE_VAL) / 2.0;
  double detour = straight / 256;
  for (int trial = 0; trial < 8; ++trial) {
    workLeft -= corridor.verticesWithin(straight + detour);
    if (workLeft <= 0) break;
    Router router = corridor.routerWithin(straight + detour, trying);
    const double length = corridor.lengthIn(router, snapLimit, trying);
    if (length <= straight + detour) return router;
    detour = std::max(2 * detour, 1.5 * (length - straight));
  }
  return Router(obstacles, options, execution);
}

}  // namespace convex_cover
