#include "mesh/tiles.h"

#include <algorithm>
#include <cfloat>
#include <numeric>

#include "hull/constructions.h"
#include "mesh/overlay.h"

namespace convex_cover::detail::meshing {
namespace {

struct Axis {
  double Point::*along;
  double Point::*across;
  double Box::*low;
  double Box::*high;
};

constexpr std::array<Axis, 2> kAxes{{{&Point::x, &Point::y, &Box::minX, &Box::maxX},
                                     {&Point::y, &Point::x, &Box::minY, &Box::maxY}}};

/// One edge in so many stands for them all. A prime, so that no shape's period matches it.
constexpr std::size_t kEdgeStride = 13;

class TileMaker {
 public:
  TileMaker(std::span<const Region> regions, std::size_t mostVertices, Pace& pace)
      : mostVertices_(mostVertices), pace_(pace) {
    std::size_t due = 0;
    boxes_.reserve(regions.size());
    for (const Region& region : regions) {
      boxes_.push_back(Box::of(region.points));
      region.rings().forEach([&](std::span<const Point> ring) {
        for (; due < ring.size(); due += kEdgeStride) {
          edges_.push_back({ring[due], ring[(due + 1) % ring.size()]});
        }
        due -= ring.size();
      });
    }
    Tile all{kWholePlane, std::vector<std::uint32_t>(regions.size()), 0};
    std::iota(all.places.begin(), all.places.end(), 0);
    split(std::move(all), edges_);
  }

  std::vector<Tile> tiles;

 private:
  using Edge = std::array<Point, 2>;

  void split(Tile tile, std::span<Edge> edges) {
    pace_.team().poll();
    tile.vertices = kEdgeStride * edges.size();
    if (tile.vertices <= mostVertices_) return tiles.push_back(std::move(tile));
    Box extent = Box::empty();
    for (const Edge& edge : edges) extent.include(Box::of(edge[0]));
    const std::size_t longer = extent.maxX - extent.minX < extent.maxY - extent.minY ? 1 : 0;
    for (const Axis& axis : {kAxes[longer], kAxes[1 - longer]}) {
      const auto start = [&](const Edge& edge) { return edge[0].*axis.along; };
      std::ranges::nth_element(edges, edges.begin() + edges.size() / 2, {}, start);
      const double level = start(edges[edges.size() / 2]);
      const auto isBelow = [&](const Edge& edge) { return start(edge) < level; };
      const std::size_t below = std::partition(edges.begin(), edges.end(), isBelow) - edges.begin();
      const std::size_t cut = std::ranges::count_if(
          edges, [&](const Edge& edge) { return isBelow(edge) != (edge[1].*axis.along < level); });
      if (4 * below < edges.size() || cut > edges.size() / 16) continue;

      std::array<Tile, 2> halves{{{tile.box, {}, 0}, {tile.box, {}, 0}}};
      halves[0].box.*axis.high = halves[1].box.*axis.low = level;
      for (const std::uint32_t place : std::exchange(tile.places, {})) {
        if (boxes_[place].*axis.low < level) halves[0].places.push_back(place);
        if (boxes_[place].*axis.high > level) halves[1].places.push_back(place);
      }
      split(std::move(halves[0]), edges.first(below));
      return split(std::move(halves[1]), edges.subspan(below));
    }
    tiles.push_back(std::move(tile));
  }

  std::size_t mostVertices_;
  Pace& pace_;
  std::vector<Box> boxes_;
  std::vector<Edge> edges_;
};

/// Where the edge passes the level, or just to its right. Raises `drift` to the error.
Point cutOf(Point from, Point to, const Axis& axis, double level, double& drift) {
  Point low{};
  Point high{};
  low.*axis.along = high.*axis.along = level;
  std::tie(low.*axis.across, high.*axis.across) = std::minmax(from.*axis.across, to.*axis.across);
  if (low == high) return low;
  const Point outer = orient(from, to, low) < 0 ? low : high;
  Point cut = low;
  cut.*axis.across = std::clamp(crossingPoint(from, to, low, high).*axis.across, low.*axis.across,
                                high.*axis.across);
  const double largest = std::max(-(low.*axis.across), high.*axis.across);
  // At the latest it ends level with an end of the edge.
  double step = 0x1p-53 * largest + DBL_TRUE_MIN;
  for (; orient(from, to, cut) > 0; step *= 2) {
    cut.*axis.across = std::clamp(cut.*axis.across + (outer == low ? -step : step),
                                  low.*axis.across, high.*axis.across);
  }
  drift = std::max(drift, 8 * step);
  return cut;
}

/// What lies above the level if `side` is 1, and below it if -1. Edges along the level may overlap.
Region halfOf(const Region& region, const Axis& axis, double level, int side) {
  Region half;
  double drift = 0;
  const auto sideOf = [&](Point p) {
    return p.*axis.along == level ? 0 : p.*axis.along > level ? side : -side;
  };
  region.rings().forEach([&](std::span<const Point> ring) {
    Point from = ring.back();
    for (const Point to : ring) {
      if (sideOf(from) * sideOf(to) < 0) half.points.push_back(cutOf(from, to, axis, level, drift));
      if (sideOf(to) >= 0) half.points.push_back(to);
      from = to;
    }
    half.ends.push_back(half.points.size());
  });
  half.drift = region.drift + drift;
  return half;
}

}  // namespace

std::vector<Tile> tilesOf(std::span<const Region> regions, std::size_t mostVertices, Pace& pace) {
  return TileMaker(regions, mostVertices, pace).tiles;
}

Region clipped(const Region& region, const Box& box, Pace& pace) {
  const Box own = Box::of(region.points);
  std::optional<Region> part;
  for (const Axis& axis : kAxes) {
    if (own.*axis.low < box.*axis.low) part = halfOf(part ? *part : region, axis, box.*axis.low, 1);
    if (own.*axis.high > box.*axis.high) {
      part = halfOf(part ? *part : region, axis, box.*axis.high, -1);
    }
  }
  if (!part) return region;
  Region clean = fillPositive(part->rings(), pace);
  clean.drift += part->drift;
  return clean;
}

}  // namespace convex_cover::detail::meshing
