#include "outline/bridges.h"

#include "outline/facing.h"

namespace convex_cover::detail::outlining {
namespace {

struct Link {
  Edge way;
  Id first;  ///< The shells that it joins.
  Id second;
};

bool isClearOf(const Walls& barrier, const Region& rectangle, double room) {
  const std::vector<Edge> sides = edgesOf(rectangle);
  return std::ranges::none_of(sides,
                              [&](const Edge& side) { return barrier.comeWithin(side, room); }) &&
         !barrier.anyStart(Box::of(rectangle.points),
                           [&](const Probe& probe) { return probe.winding(sides) != 0; });
}

/// As wide as a bridge must be, or else as wide as the barriers let it be.
std::optional<Region> rectangleAlong(const Edge& way, const Rules& rules) {
  const Chart& chart = rules.chart;
  const double room = chart.hasGrid() ? 2 * chart.clearance() + 2 * chart.grain() : chart.grain();
  const double length = lengthOf(way.along());
  const Point direction = length > 0 ? unit(way.along()) : Point{1, 0};
  for (const double share : {1.0, 0x1p-2, 0x1p-6}) {
    const double width = 1.1 * share * chart.distortion() * length / kSlenderness;
    const Point ahead = std::max(width / 2, (chart.hasGrid() ? 1 : 4) * chart.grain()) * direction;
    const Point left{-ahead.y, ahead.x};
    Region rectangle = Region::ofRing(std::array{way.from - ahead - left, way.to + ahead - left,
                                                 way.to + ahead + left, way.from - ahead + left});
    if (isClearOf(rules.tolerance, rectangle, room) &&
        isClearOf(rules.clearPaths, rectangle, room) &&
        isClearOf(rules.clearAreas, rectangle, room) && !rules.clearAreas.hold({way})) {
      return rectangle;
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<Region> patchesWhereTouching(const Walls& rings, const Chart& chart, Pace& pace) {
  // Written as decimals, the corners of a grid move by less than this.
  const double near = chart.hasGrid() ? 0x1p-10 * chart.grain() : 0;
  std::vector<Point> touches;
  for (Id edge = 0; edge < rings.size(); ++edge) {
    pace.step();
    const Point corner = rings[edge].from;
    const Id previous = rings.previous(edge);
    const auto passes = [&](Id other) {
      return other != edge && other != previous &&
             comesWithin({corner, corner}, rings[other], near);
    };
    if (rings.tree().any(Box::of(corner).reach(near), passes)) touches.push_back(corner);
  }
  touches.erase(std::unique(touches.begin(), touches.end()), touches.end());
  std::vector<Region> patches;
  patches.reserve(touches.size());
  for (const Point p : touches) {
    const double size = (chart.hasGrid() ? 0.25 : 2) * chart.grain();
    patches.push_back(Region::ofRing(meshing::cornersOf(Box::of(p).reach(size))));
  }
  return patches;
}

Bridges findBridges(const Region& region, const Rules& rules, std::size_t mostPolygons,
                    Pace& pace) {
  Bridges bridges;
  region.rings().forEach(
      [&](std::span<const Point> ring) { bridges.polygonCount += isClockwise(ring) ? 0 : 1; });
  if (bridges.polygonCount <= 1 || (rules.gap == 0 && bridges.polygonCount <= mostPolygons)) {
    return bridges;
  }
  const Walls walls(region);
  const Nesting nesting(region, walls, pace);
  const auto shellOf = [&](Id edge) { return nesting.shellOf(walls.ringOf(edge)); };
  UnionFind joined;
  joined.reset(region.ends.size(), [](std::size_t /*ring*/) { return 1; });
  const auto build = [&](const Edge& way, Id first, Id second) {
    if (joined.find(first) == joined.find(second)) return;
    std::optional<Region> rectangle = rectangleAlong(way, rules);
    if (!rectangle) return;
    bridges.rectangles.push_back(std::move(*rectangle));
    joined.unite(joined.find(first), joined.find(second));
  };

  std::vector<Link> links;
  const auto addLink = [&](Facing facing, Point from) {
    if (shellOf(facing.edge) == shellOf(facing.corner)) return;
    const auto [low, high] = std::minmax(from, walls[facing.corner].from);
    links.push_back({{low, high}, shellOf(facing.edge), shellOf(facing.corner)});
  };
  std::vector<Facing> corners;
  for (const Facing facing : findFacing(region, pace, &corners)) {
    addLink(facing, walls[facing.edge].nearestTo(walls[facing.corner].from));
  }
  for (const Facing facing : corners) addLink(facing, walls[facing.edge].from);
  const double size = diagonalOf(Box::of(region.points));
  const auto rankOf = [&](const Link& link) {
    return std::tuple(roughly(lengthOf(link.way.along()) / size), link.way.from, link.way.to);
  };
  pace.sort(links, [&](const Link& a, const Link& b) { return rankOf(a) < rankOf(b); });
  for (const Link& link : links) {
    pace.step();
    if (lengthOf(link.way.along()) < rules.gap ||
        bridges.polygonCount - bridges.rectangles.size() > mostPolygons) {
      build(link.way, link.first, link.second);
    }
  }
  if (!bridges.rectangles.empty() || rules.gap == 0) return bridges;

  // The mesh shows nearly every narrow place. This finds the rest, exactly.
  for (Id edge = 0; edge < walls.size(); ++edge) {
    const Id ring = walls.ringOf(edge);
    const auto hasOthers = [&](unsigned level, std::size_t entry) {
      pace.step();
      return !isUnder(level, entry, ring == 0 ? 0 : region.ends[ring - 1], region.ends[ring]);
    };
    const auto bridge = [&](Id other) {
      if (shellOf(other) != shellOf(edge) && comesWithin(walls[edge], walls[other], rules.gap)) {
        const Edge way = shortestLink(walls[edge], walls[other]);
        bridges.narrowest = std::min(bridges.narrowest.value_or(HUGE_VAL), lengthOf(way.along()));
        build(way, shellOf(edge), shellOf(other));
      }
      return false;
    };
    anyWhere(walls.tree(), walls[edge].box().reach(rules.gap), hasOthers, bridge,
             walls.tree().topLevel());
  }
  return bridges;
}

}  // namespace convex_cover::detail::outlining
