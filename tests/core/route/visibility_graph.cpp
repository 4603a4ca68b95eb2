#include "core/route/visibility_graph.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "support/oracle.h"

namespace convex_cover::testing {
namespace {

/// Leaves only the doubtful cases to the slow oracle.
int turnOf(Point a, Point b, Point p) {
  const double l = (b.x - a.x) * (p.y - a.y);
  const double r = (b.y - a.y) * (p.x - a.x);
  if (std::abs(l - r) > 1e-12 * (std::abs(l) + std::abs(r)) + 1e-200) return l > r ? 1 : -1;
  return a == p || b == p || a == b ? 0 : oracle::cross(a, b, a, p);
}

bool liesBetween(Point a, Point p, Point b) {
  return ((a < p && p < b) || (b < p && p < a)) && turnOf(a, b, p) == 0;
}

void sortAndThin(Vertices& points) {
  std::sort(points.begin(), points.end());
  points.erase(std::unique(points.begin(), points.end()), points.end());
}

}  // namespace

VisibilityGraph::VisibilityGraph(std::vector<Figure> obstacles, const Figure* boundary)
    : figures_(std::move(obstacles)), hasBoundary_(boundary != nullptr) {
  if (hasBoundary_) figures_.push_back(*boundary);
  for (std::size_t figure = 0; figure < figures_.size(); ++figure) {
    for (const Vertices& ring : figures_[figure].rings) {
      vertices_.insert(vertices_.end(), ring.begin(), ring.end());
      for (std::size_t i = figures_[figure].isPolygon ? 0 : 1; i < ring.size(); ++i) {
        const Point from = ring[(i + ring.size() - 1) % ring.size()];
        if (from != ring[i]) walls_.push_back({from, ring[i], figure});
      }
    }
  }
  sortAndThin(vertices_);
}

Vertices VisibilityGraph::verticesBetween(Point p, Point q) const {
  Vertices found;
  for (const Point vertex : vertices_) {
    if (liesBetween(p, vertex, q)) found.push_back(vertex);
  }
  if (q < p) std::reverse(found.begin(), found.end());
  return found;
}

int VisibilityGraph::sectorAt(Point p, Point towards, int side) const {
  int rays = 0;
  int before = 0;
  for (const Wall& wall : walls_) {
    if (wall.from != p && wall.to != p && !liesBetween(wall.from, p, wall.to)) continue;
    for (const Point end : {wall.from, wall.to}) {
      if (end == p) continue;
      ++rays;
      const int order = (p < end) != (p < towards) ? (p < end ? 1 : -1) : turnOf(p, end, towards);
      before += order > 0 || (order == 0 && side > 0) ? 1 : 0;
    }
  }
  return rays == 0 ? 0 : before % rays;
}

/// Counts the walls that cross the line behind q, just to that side of it.
bool VisibilityGraph::isFreeBeside(Point p, Point q, int side) const {
  std::vector<char> isFilled(figures_.size());
  if (hasBoundary_) isFilled.back() = 1;
  for (const Wall& wall : walls_) {
    const bool startsBeside = turnOf(p, q, wall.from) == side;
    if (!figures_[wall.figure].isPolygon || startsBeside == (turnOf(p, q, wall.to) == side))
      continue;
    if (turnOf(wall.from, wall.to, q) == (startsBeside ? side : -side)) isFilled[wall.figure] ^= 1;
  }
  return std::count(isFilled.begin(), isFilled.end(), 1) == 0;
}

std::vector<std::pair<int, int>> VisibilityGraph::stepsBetween(Point p, Point q) const {
  for (const Wall& wall : walls_) {
    if (turnOf(p, q, wall.from) * turnOf(p, q, wall.to) < 0 &&
        turnOf(wall.from, wall.to, p) * turnOf(wall.from, wall.to, q) < 0) {
      return {};
    }
  }
  std::vector<std::pair<int, int>> steps;
  for (const int side : {1, -1}) {
    if (isFreeBeside(p, q, side)) steps.emplace_back(sectorAt(p, q, side), sectorAt(q, p, -side));
  }
  return steps;
}

bool VisibilityGraph::allows(const Vertices& line) const {
  std::set<int> sectors;  // Empty at the start, where any will do.
  Point at = line.at(0);
  for (const Point waypoint : line) {
    if (waypoint == at) continue;
    Vertices stops = verticesBetween(at, waypoint);
    stops.push_back(waypoint);
    for (const Point stop : stops) {
      std::set<int> reached;
      for (const auto& [here, there] : stepsBetween(at, stop)) {
        if (sectors.empty() || sectors.contains(here)) reached.insert(there);
      }
      if (reached.empty()) return false;
      sectors = reached;
      at = stop;
    }
  }
  return true;
}

std::vector<std::vector<double>> VisibilityGraph::lengthsBetween(const Vertices& places) const {
  Vertices nodes = vertices_;
  nodes.insert(nodes.end(), places.begin(), places.end());
  sortAndThin(nodes);
  std::map<std::pair<Point, int>, std::size_t> numbers;
  std::vector<Point> points;
  std::vector<std::vector<std::size_t>> neighbours;
  const auto numberOf = [&](Point p, int sector) {
    const auto [entry, isNew] = numbers.insert({{p, sector}, points.size()});
    if (isNew) points.push_back(p);
    neighbours.resize(points.size());
    return entry->second;
  };
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    for (std::size_t k = 0; k < i; ++k) {
      const auto steps = stepsBetween(nodes[i], nodes[k]);
      if (steps.empty() || !verticesBetween(nodes[i], nodes[k]).empty()) continue;
      for (const auto& [here, there] : steps) {
        const std::size_t a = numberOf(nodes[i], here);
        const std::size_t b = numberOf(nodes[k], there);
        neighbours[a].push_back(b);
        neighbours[b].push_back(a);
      }
    }
  }

  std::vector<std::vector<double>> table;
  for (const Point source : places) {
    std::set<std::pair<double, std::size_t>> open;
    std::vector<double> lengths(points.size(), HUGE_VAL);
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (points[i] == source) open.emplace(lengths[i] = 0, i);
    }
    while (!open.empty()) {
      const auto [length, i] = open.extract(open.begin()).value();
      for (const std::size_t k : neighbours[i]) {
        const double further =
            length + std::hypot(points[k].x - points[i].x, points[k].y - points[i].y);
        if (further < lengths[k]) open.emplace(lengths[k] = further, k);
      }
    }
    std::vector<double>& row = table.emplace_back(places.size(), HUGE_VAL);
    for (std::size_t k = 0; k < places.size(); ++k) {
      for (std::size_t i = 0; i < points.size(); ++i) {
        if (points[i] == places[k]) row[k] = std::min(row[k], lengths[i]);
      }
    }
  }
  return table;
}

double VisibilityGraph::clearanceOf(Point p) const {
  double least = HUGE_VAL;
  for (const auto& [a, b, figure] : walls_) {
    const double length = std::hypot(b.x - a.x, b.y - a.y);
    const Point way{(b.x - a.x) / length, (b.y - a.y) / length};
    const double along = std::clamp((p.x - a.x) * way.x + (p.y - a.y) * way.y, 0.0, length);
    least = std::min(least, std::hypot(a.x + along * way.x - p.x, a.y + along * way.y - p.y));
  }
  return least;
}

}  // namespace convex_cover::testing
