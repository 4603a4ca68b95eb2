#include "outline/keep_off.h"

#include "mesh/overlay.h"
#include "support/sorting.h"

namespace convex_cover::detail::outlining {

KeepOff::KeepOff(const Geometries* geometries, const Box& bounds, const Chart& chart, Pace& pace)
    : chart_(chart), pace_(pace) {
  if (geometries == nullptr) return;
  std::vector<std::uint32_t> numbers;
  std::vector<Point> places;
  for (std::uint32_t i = 0; i < geometries->size(); ++i) {
    const auto isOff = [&](Point p) { return !bounds.meets(Box::of(p)); };
    if (std::ranges::any_of(geometries->vertices(i), isOff)) strays_.push_back(i);
    if (!Box::of(geometries->vertices(i)).meets(bounds)) continue;
    numbers.push_back(i);
    places.push_back(geometries->vertices(i)[0]);
  }
  std::vector<Region> areas;
  for (const Keyed item : sortedByPlace(places, pace.team())) {
    pace.step();
    const std::uint32_t number = numbers[item.index];
    const meshing::Rings rings{geometries->vertices(number), geometries->ringEnds(number)};
    Figure paths{number, false, {}};
    const auto addPath = [&](std::span<const Point> path) {
      const std::vector<Point> points = chart.projectPath(path);
      if (points.size() == 1) paths.edges.push_back({points[0], points[0]});
      for (std::size_t i = 1; i < points.size(); ++i) {
        paths.edges.push_back({points[i - 1], points[i]});
      }
    };
    if (rings.ends.empty()) {
      addPath(rings.points);
    } else {
      const meshing::EvenOddFill fill = meshing::fillEvenOdd(rings, pace);
      const Region area = chart.project(fill.inside, pace);
      areas.push_back(chart.thicken(area, pace));
      figures_.push_back({number, true, edgesOf(area)});
      rings.forEach([&](std::span<const Point> ring) {
        if (!fill.hasLooseEdges) return;
        addPath(ring);
        addPath(std::array{ring.back(), ring.front()});
      });
    }
    if (!paths.edges.empty()) figures_.push_back(std::move(paths));
  }
  areas_ = inSpatialOrder(meshing::unite(areas, pace), pace);
}

std::vector<std::uint32_t> KeepOff::reachedBy(const Walls& rings) const {
  const double rounding = chart_.hasGrid() ? 0 : chart_.grain();
  std::vector<std::uint32_t> reached = strays_;
  for (const Figure& figure : figures_) {
    Box box = Box::empty();
    bool isReached = false;
    for (std::size_t i = 0; i < figure.edges.size() && !isReached; ++i) {
      pace_.step();
      const Edge& edge = figure.edges[i];
      const bool isFirst = i == 0 || figure.edges[i - 1].to != edge.from;
      isReached = rings.comeWithin(edge, rounding) || (isFirst && rings.hold({edge}));
      box.include(edge.box());
    }
    const auto isInside = [&](const Probe& probe) {
      pace_.step();
      return probe.winding(figure.edges) != 0;
    };
    if (isReached || (figure.isArea && rings.anyStart(box, isInside))) {
      reached.push_back(figure.number);
    }
  }
  std::ranges::sort(reached);
  reached.erase(std::unique(reached.begin(), reached.end()), reached.end());
  return reached;
}

std::vector<Edge> KeepOff::outside(const Walls& rings, bool ofAreas) const {
  // The room that an edge needs to pass between a wall and the end of a path.
  const double room = 2 * chart_.clearance() + (chart_.hasGrid() ? 1 : 16) * chart_.grain();
  std::vector<Edge> kept;
  for (const Figure& figure : figures_) {
    if (figure.isArea != ofAreas) continue;
    std::optional<Point> freeEnd;
    for (const Edge& edge : figure.edges) {
      pace_.step();
      // Stretches to leave out, as shares of the edge. The last is there to end the loop.
      std::vector<std::pair<double, double>> cuts;
      rings.anyNear(edge, 0, [&](Id wall) {
        const Edge& other = rings[wall];
        if (!comesWithin(edge, other, 0)) return false;
        const auto shareOf = [&](Point p) {
          return inner(p - edge.from, edge.along()) / inner(edge.along(), edge.along());
        };
        const double crossing = shareOf(crossingOf(edge, other));
        const auto [low, high] = std::minmax({shareOf(other.from), shareOf(other.to)});
        const double extra = room / lengthOf(edge.along());
        if (edge.from == edge.to) {
          cuts.emplace_back(0, 1);
        } else if (std::isfinite(crossing)) {
          cuts.emplace_back(std::clamp(crossing, low, high) - extra,
                            std::clamp(crossing, low, high) + extra);
        } else {
          cuts.emplace_back(low - extra, high + extra);
        }
        return false;
      });
      const bool isKnownFree = cuts.empty() && freeEnd == edge.from;
      cuts.emplace_back(1, 1);
      std::ranges::sort(cuts);
      double begin = 0;
      for (const auto& [end, resumed] : cuts) {
        const Edge part{edge.at(begin), end == 1 ? edge.to : edge.at(end)};
        if (begin < end && begin < 1 &&
            (isKnownFree || !rings.hold({{part.at(0.5), part.at(0.5)}}))) {
          kept.push_back(part);
          freeEnd = part.to;
        }
        begin = std::max(begin, resumed);
      }
    }
  }
  return kept;
}

}  // namespace convex_cover::detail::outlining
