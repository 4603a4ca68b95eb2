#include "route/router.h"

#include <algorithm>

#include "mesh/overlay.h"
#include "route/snapping.h"
#include "route/survey.h"

namespace convex_cover {
namespace detail::routing {

std::shared_ptr<const FreeMesh> freeMeshOf(const Geometries& obstacles,
                                           const RouterOptions& options, ThreadTeam& team) {
  const meshing::Enclosure all = meshing::enclose(obstacles, options, 0.6, team);
  team.beginPhase(1, all.blocked.points.size());
  meshing::Pace pace(team, all.blocked.points.size(), 8 * all.blocked.points.size());
  return std::make_shared<const FreeMesh>(
      triangulate(all.blocked, meshing::cornersOf(all.frame), pace), all.frame,
      options.boundary != nullptr, pace);
}

}  // namespace detail::routing

std::vector<Point> Routes::line(const Route& route) const {
  std::vector<Point> points;
  for (std::uint32_t i = route.first; i != kNone; i = waypoints[i].next) {
    points.push_back(waypoints[i].point);
  }
  if (runBackwards) std::ranges::reverse(points);
  return points;
}

Router::Router(const Geometries& obstacles, const RouterOptions& options,
               const Execution& execution) {
  detail::ThreadTeam team(execution);
  mesh_ = detail::routing::freeMeshOf(obstacles, options, team);
}

std::vector<std::optional<Point>> Router::snap(std::span<const Point> places, double limit,
                                               const Execution& execution) const {
  detail::ThreadTeam team(execution);
  return snapPlaces(*mesh_, detail::routing::Places(*mesh_, places, team), limit, team);
}

void Router::findRoutes(std::span<const Point> from, std::span<const Point> to,
                        const RouteOptions& options, const std::function<void(const Routes&)>& take,
                        const Execution& execution) const {
  detail::ThreadTeam team(execution);
  survey(*mesh_, from, to, options, take, team);
}

}  // namespace convex_cover
