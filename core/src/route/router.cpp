#include "route/router.h"

#include <algorithm>
#include <cfloat>

#include "mesh/solids.h"
#include "route/snapping.h"
#include "route/survey.h"

namespace convex_cover {
namespace detail::routing {
namespace {

/// Pace::step() is called about this often for each vertex.
constexpr std::size_t kStepsOfVertex = 20;

/// Returns the number of vertices.
std::size_t includeAll(const Geometries& shapes, Box& box) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    box.include(Box::of(shapes.vertices(i)));
    count += shapes.vertices(i).size();
  }
  return count;
}

/// Strictly round the box, so that no shortest route reaches it.
Box frameRound(const Box& box) {
  if (box.minX > box.maxX) return {-1, -1, 1, 1};
  requireModerate(box);
  const double largest = std::max({-box.minX, -box.minY, box.maxX, box.maxY});
  const double size = std::max(box.maxX - box.minX, box.maxY - box.minY);
  return box.reach(size / 16 + 0x1p-40 * largest + DBL_MIN);
}

/// The rings of the outside, other than the frame, as closed lines.
Geometries shoresOf(const meshing::Region& outside, const Box& frame) {
  Geometries shores;
  outside.rings().forEach([&](std::span<const Point> ring) {
    if (ring[0].x == frame.minX || ring[0].x == frame.maxX) return;
    std::vector line(ring.begin(), ring.end());
    line.push_back(ring[0]);
    shores.addLine(line);
  });
  return shores;
}

}  // namespace

std::shared_ptr<const FreeMesh> freeMeshOf(const Geometries& obstacles,
                                           const RouterOptions& options, ThreadTeam& team) {
  if (!(options.boundaryMargin >= 0)) throw std::invalid_argument("a margin must be at least 0");
  Box box = Box::empty();
  std::size_t vertices = includeAll(obstacles, box);
  if (options.boundary != nullptr) {
    vertices += includeAll(*options.boundary, box);
  } else {
    box.include(Box::of(options.extent));
  }
  requireModerate(box);
  team.beginPhase(1, vertices);
  meshing::Pace pace(team, vertices, kStepsOfVertex * vertices);
  const CoverOptions margins{
      .margin = options.margin, .segments = options.segments, .margins = options.margins};
  meshing::Region filled = meshing::Solids(obstacles, margins, meshing::Flat::kWall, pace).united();
  box.include(Box::of(filled.points));
  const Box frame = frameRound(box.reach(2 * options.boundaryMargin));
  if (options.boundary != nullptr) {
    std::vector<meshing::Region> parts(1, outsideOf(*options.boundary, frame, pace));
    if (options.boundaryMargin > 0) {
      const Geometries shores = shoresOf(parts[0], frame);
      const CoverOptions grown{.margin = options.boundaryMargin, .segments = options.segments};
      parts.push_back(meshing::Solids(shores, grown, meshing::Flat::kWall, pace).united());
    }
    parts.push_back(std::move(filled));
    filled = unite(parts, pace);
  }
  return std::make_shared<const FreeMesh>(triangulate(filled, meshing::cornersOf(frame), pace),
                                          frame, options.boundary != nullptr, pace);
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
