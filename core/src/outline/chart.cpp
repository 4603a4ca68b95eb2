#include "outline/chart.h"

#include "mesh/overlay.h"
#include "outline/walls.h"

namespace convex_cover::detail::outlining {
namespace {

/// A bend falls with the square of the length.
double piecesFor(double bend, double clearance) {
  constexpr double kMostPieces = 1e5;
  return std::clamp(std::ceil(std::sqrt(2 * bend / clearance)), 1.0, kMostPieces);
}

/// The step that gains one unit of distance from two lines with these normals.
Point mitreOf(Point first, Point second) {
  const Point sum = first + second;
  return (2 / inner(sum, sum)) * sum;
}

/// Rings that wind round every point within the distance of the region. `tips` gets the corners
/// that they leave uncovered if a ring is flat or inside out there.
Region offsetRings(const Region& region, double distance, std::vector<Point>* tips = nullptr) {
  Region offset;
  region.rings().forEach([&](std::span<const Point> ring) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point p = ring[i];
      const Edge in{ring[(i + ring.size() - 1) % ring.size()], p};
      const Edge out{p, ring[(i + 1) % ring.size()]};
      const Point first = distance * in.outwards();
      const Point second = distance * out.outwards();
      const Point mitre = distance * mitreOf(in.outwards(), out.outwards());
      const double shorter = std::min(lengthOf(in.along()), lengthOf(out.along()));
      const bool isConvex = orient(in.from, p, out.to) > 0;
      if (isConvex ? lengthOf(mitre) < 2 * distance : lengthOf(mitre - first) < shorter / 2) {
        offset.points.push_back(p + mitre);
      } else if (isConvex) {
        offset.points.push_back(p + first + distance * unit(in.along()));
        offset.points.push_back(p + second - distance * unit(out.along()));
      } else {
        offset.points.insert(offset.points.end(), {p + first, p, p + second});
        if (tips != nullptr) tips->push_back(p);
      }
    }
    offset.ends.push_back(offset.points.size());
  });
  return offset;
}

bool holdsWithClearance(const Region& outer, const Region& inner, double clearance, Pace& pace) {
  const Walls outerWalls(outer);
  const Walls innerWalls(inner);
  for (Id i = 0; i < outerWalls.size(); ++i) {
    pace.step();
    if (innerWalls.comeWithin(outerWalls[i], clearance)) return false;
  }
  const Box all = Box::of(inner.points);
  return !innerWalls.anyStart(all, [&](const Probe& probe) {
    pace.step();
    return !outerWalls.hold(probe);
  }) && !outerWalls.anyStart(all, [&](const Probe& probe) {
    pace.step();
    return innerWalls.hold(probe);
  });
}

}  // namespace

Chart::Chart(const std::optional<OutlineGrid>& grid, const Region& shapes)
    : grid_(grid ? &*grid : nullptr) {
  const Box box = Box::of(shapes.points);
  grain_ = 0x1p-47 * box.largest();
  if (!hasGrid()) return;
  measureStretch(box);
  grain_ = std::max(step_.x, step_.y);
  reach_ = {grid_->reach.x * step_.x, grid_->reach.y * step_.y};

  // Long edges are followed less closely, rather than by many times their number of vertices.
  constexpr double kSparePieces = 20'000;
  const std::vector<double> bends = bendsOf(edgesOf(shapes));
  for (clearance_ = grain_ / 16;; clearance_ *= 2) {
    double pieces = 0;
    for (const double bend : bends) pieces += piecesFor(bend, clearance_);
    if (!(pieces > 1.25 * static_cast<double>(bends.size()) + kSparePieces)) break;
  }
  clearance_ = std::max(clearance_, 2 * grid_->slack * scale_);
}

void Chart::measureStretch(const Box& box) {
  constexpr int kSide = 9;
  constexpr double kFinestStretch = 1024;
  const double nudge = std::max({0x1p-12 * diagonalOf(box), 0x1p-26 * box.largest(), grid_->slack});
  std::vector<Point> samples;
  for (int row = 0; row < kSide; ++row) {
    for (int column = 0; column < kSide; ++column) {
      const Point p{box.minX + (box.maxX - box.minX) * column / (kSide - 1),
                    box.minY + (box.maxY - box.minY) * row / (kSide - 1)};
      samples.insert(samples.end(), {p, {p.x + nudge, p.y}, {p.x, p.y + nudge}});
    }
  }
  grid_->project(samples);
  const auto derivatives = [&](int sample) {
    const auto towards = [&](int other) {
      const Point d = (1 / nudge) * (samples[3 * sample + other] - samples[3 * sample]);
      return Point{d.x * step_.x, d.y * step_.y};
    };
    return std::pair{towards(1), towards(2)};
  };
  const auto [east, north] = derivatives(kSide * kSide / 2);
  const Point rate{lengthOf({east.x, north.x}), lengthOf({east.y, north.y})};
  const double unit = kFinestStretch * std::min(rate.x, rate.y);
  step_ = {std::max(1.0, std::round(unit / rate.x)), std::max(1.0, std::round(unit / rate.y))};
  if (step_.x == step_.y) step_ = {1, 1};
  isMirrored_ = wedge(east, north) < 0;
  scale_ = 0;
  for (int sample = 0; sample < kSide * kSide; ++sample) {
    // The singular values of the derivative are the sum and the difference of these.
    const auto [u, v] = derivatives(sample);
    const double turning = lengthOf({u.x + v.y, u.y - v.x}) / 2;
    const double mirroring = lengthOf({u.x - v.y, u.y + v.x}) / 2;
    scale_ = std::max(scale_, (1 + 0x1p-10) * (turning + mirroring));
    distortion_ = std::max(distortion_, (turning + mirroring) / std::abs(turning - mirroring));
  }
}

void Chart::projectPoints(std::span<Point> points) const {
  if (!hasGrid() || points.empty()) return;
  grid_->project(points);
  for (Point& p : points) p = {p.x * step_.x, p.y * step_.y};
}

/// The thirds of an edge show an arch, and an S too, as more than two thirds of its height.
std::vector<double> Chart::bendsOf(std::span<const Edge> edges) const {
  std::vector<Point> points;
  points.reserve(4 * edges.size());
  for (const Edge& edge : edges) {
    points.insert(points.end(), {edge.from, edge.to, edge.at(1.0 / 3), edge.at(2.0 / 3)});
  }
  projectPoints(points);
  std::vector<double> bends;
  bends.reserve(edges.size());
  for (const Point* p = points.data(); p != points.data() + points.size(); p += 4) {
    const Edge chord{p[0], p[1]};
    bends.push_back(1.5 * std::max(lengthOf(p[2] - chord.nearestTo(p[2])),
                                   lengthOf(p[3] - chord.nearestTo(p[3]))));
  }
  return bends;
}

/// Points along the edges, without their far ends. `ends` count edges before, and points after.
std::vector<Point> Chart::follow(std::span<const Edge> edges,
                                 std::vector<std::uint32_t>& ends) const {
  const std::vector<double> bends = bendsOf(edges);
  std::vector<Point> points;
  for (std::size_t i = 0, ring = 0; i < edges.size(); ++i) {
    const double pieces = piecesFor(bends[i], clearance_);
    points.push_back(edges[i].from);
    for (int k = 1; k < pieces; ++k) points.push_back(edges[i].at(k / pieces));
    if (ring < ends.size() && ends[ring] == i + 1) ends[ring++] = points.size();
  }
  projectPoints(points);
  return points;
}

Region Chart::project(const Region& region, Pace& pace) const {
  if (!hasGrid()) return region;
  Region followed{{}, region.ends};
  followed.points = follow(edgesOf(region), followed.ends);
  Region moved;
  followed.rings().forEach([&](std::span<const Point> ring) {
    pace.step();
    // Vertices that were a few roundings apart may have met, or give no direction.
    const auto meet = [&](Point a, Point b) { return lengthOf(b - a) < 0x1p-20 * clearance_; };
    std::vector<Point> distinct(ring.begin(), ring.end());
    distinct.erase(std::unique(distinct.begin(), distinct.end(), meet), distinct.end());
    while (distinct.size() > 1 && meet(distinct.back(), distinct.front())) distinct.pop_back();
    if (isMirrored_) std::ranges::reverse(distinct);
    if (distinct.size() > 1) return moved.addRing(distinct);
    moved.addRing(meshing::cornersOf(Box::of(distinct[0]).reach(clearance_ / 4)));
  });
  return moved;
}

/// Both sides of a thin part are within half the clearance of its curve, and on the same side.
Region Chart::thicken(const Region& projected, Pace& pace) const {
  if (!hasGrid()) return projected;
  std::vector<Point> tips;
  Region offset = offsetRings(projected, clearance_ / 2, &tips);
  for (const Point p : tips) offset.addRing(meshing::cornersOf(Box::of(p).reach(clearance_ / 2)));
  return meshing::fillPositive(offset.rings(), pace);
}

std::vector<Point> Chart::projectPath(std::span<const Point> path) const {
  if (!hasGrid()) return {path.begin(), path.end()};
  std::vector<Edge> edges;
  edges.reserve(path.size());
  for (std::size_t i = 0; i < path.size(); ++i) {
    edges.push_back({path[i], path[std::min(i + 1, path.size() - 1)]});
  }
  std::vector<std::uint32_t> noEnds;
  return follow(edges, noEnds);
}

std::optional<Point> Chart::corner(const Edge& first, const Edge& second) const {
  const auto isOutside = [&](Point p) {
    return reaches(p) && orient(first.from, first.to, p) <= 0 &&
           orient(second.from, second.to, p) <= 0;
  };
  const Point crossing = crossingOf(first, second);
  if (!hasGrid() && isOutside(crossing)) return crossing;
  const Point mitre = mitreOf(first.outwards(), second.outwards());
  if (!hasGrid()) {
    const double rounding =
        0x1p-52 * (std::abs(crossing.x) + std::abs(crossing.y) + lengthOf(crossing - first.to));
    for (const double roundings : {1, 4, 32}) {
      if (const Point p = crossing + roundings * rounding * mitre; isOutside(p)) return p;
    }
    return std::nullopt;
  }
  for (const double steps : {0.0, 0.25, 0.5, 1.0}) {
    const Point cell = toGrid(crossing + steps * grain_ * mitre);
    std::optional<Point> best;
    for (const double x : {std::floor(cell.x), std::ceil(cell.x)}) {
      for (const double y : {std::floor(cell.y), std::ceil(cell.y)}) {
        const Point p{x * step_.x, y * step_.y};
        if (isOutside(p) && (!best || inner(p - *best, mitre) < 0)) best = p;
      }
    }
    if (best) return best;
  }
  return std::nullopt;
}

Point Chart::nearestOnGrid(Point p) const {
  if (!hasGrid()) return p;
  return {std::round(p.x / step_.x) * step_.x, std::round(p.y / step_.y) * step_.y};
}

/// Returns whether any moved.
bool Chart::roundCorners(Region& region) const {
  bool hasMoved = false;
  for (Point& p : region.points) {
    const Point rounded = nearestOnGrid(p);
    hasMoved = hasMoved || rounded != p;
    p = rounded;
  }
  return hasMoved;
}

/// Rounding makes edges cross, and a crossing is off the grid, so it takes some rounds to settle.
/// The result is then checked, and a wider offset tried if the rounds have eaten this one.
Region Chart::snapOutwards(const Region& region, Pace& pace) const {
  constexpr int kMostRounds = 12;
  constexpr int kMostOffsets = 16;
  double distance = 1.01 * clearance_ + lengthOf(step_) / 2;
  for (int attempt = 0; attempt < kMostOffsets; ++attempt, distance *= 1.5) {
    Region snapped = offsetRings(region, distance);
    roundCorners(snapped);
    for (int round = 0; round < kMostRounds; ++round) {
      snapped = meshing::fillPositive(snapped.rings(), pace);
      if (roundCorners(snapped)) continue;
      snapped = inSpatialOrder(snapped, pace);
      if (holdsWithClearance(snapped, region, clearance_, pace)) return snapped;
      break;
    }
  }
  throw OutlineConflict(OutlineConflict::Limit::kGrid, {});
}

}  // namespace convex_cover::detail::outlining
