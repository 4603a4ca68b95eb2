#include "mesh/enclosure.h"

#include <algorithm>
#include <cfloat>

#include "mesh/solids.h"

namespace convex_cover::detail::meshing {
namespace {

/// Pace::step() is called about this often for each vertex.
constexpr std::size_t kStepsToEnclose = 12;

}  // namespace

Geometries shoresOf(const Region& outside, const Box& frame) {
  Geometries shores;
  outside.rings().forEach([&](std::span<const Point> ring) {
    if (ring[0].x == frame.minX || ring[0].x == frame.maxX) return;
    std::vector line(ring.begin(), ring.end());
    line.push_back(ring[0]);
    shores.addLine(line);
  });
  return shores;
}

std::size_t includeAll(const Geometries& shapes, Box& box) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    box.include(Box::of(shapes.vertices(i)));
    count += shapes.vertices(i).size();
  }
  return count;
}

Box frameRound(const Box& box) {
  if (box.minX > box.maxX) return {-1, -1, 1, 1};
  requireModerate(box);
  const double size = std::max(box.maxX - box.minX, box.maxY - box.minY);
  return box.reach(size / 16 + 0x1p-40 * box.largest() + DBL_MIN);
}

Enclosure enclose(const Geometries& obstacles, const RouterOptions& options, double until,
                  ThreadTeam& team) {
  if (!(options.boundaryMargin >= 0)) throw std::invalid_argument("a margin must be at least 0");
  Box box = Box::empty();
  std::size_t vertices = includeAll(obstacles, box);
  if (options.boundary != nullptr) {
    vertices += includeAll(*options.boundary, box);
  } else {
    box.include(Box::of(options.extent));
  }
  requireModerate(box);
  team.beginPhase(until, vertices);
  Pace pace(team, vertices, kStepsToEnclose * vertices);
  const CoverOptions margins{
      .margin = options.margin, .segments = options.segments, .margins = options.margins};
  Region filled = Solids(obstacles, margins, Flat::kWall, pace).united();
  box.include(Box::of(filled.points));
  const Box frame = frameRound(box.reach(2 * options.boundaryMargin));
  if (options.boundary == nullptr) return {std::move(filled), frame};
  std::vector<Region> parts(1, outsideOf(*options.boundary, frame, pace));
  Geometries shores = shoresOf(parts[0], frame);
  if (options.boundaryMargin > 0) {
    const CoverOptions grown{.margin = options.boundaryMargin, .segments = options.segments};
    parts.push_back(Solids(shores, grown, Flat::kWall, pace).united());
  }
  parts.push_back(std::move(filled));
  return {unite(parts, pace), frame, std::move(shores)};
}

}  // namespace convex_cover::detail::meshing
