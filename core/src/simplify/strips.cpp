#include "simplify/strips.h"

#include "hull/convex_hull.h"

namespace convex_cover::detail::simplifying {
namespace {

std::vector<Slab> directionsOf(const Layout& layout) {
  constexpr std::size_t kMostEdges = 3;
  std::vector<Point> corners;
  for (Slot slot = 0; slot < layout.size(); ++slot) {
    std::ranges::copy(layout.hull(slot).corners(), std::back_inserter(corners));
  }
  RingStore store;
  const Ring hull = convexHull(corners, store);
  std::vector<std::pair<double, Point>> edges;
  for (std::size_t i = 0; i < hull.size; ++i) {
    const Point edge = layout.scale() * hull.points[i + 1] - layout.scale() * hull.points[i];
    edges.emplace_back(-inner(edge, edge), edge);
  }
  std::sort(edges.begin(), edges.end());
  edges.resize(std::min(edges.size(), kMostEdges));
  edges.emplace_back(0, Point{1, 0});
  std::vector<Slab> directions;
  for (const auto& [length, edge] : edges) {
    directions.insert(directions.end(),
                      {Slab::parallelTo(edge), Slab::parallelTo({-edge.y, edge.x})});
  }
  return directions;
}

Strips stripsAlong(const Slab& direction, const Layout& layout) {
  std::vector<std::pair<double, Slot>> order(layout.size());
  for (Slot slot = 0; slot < layout.size(); ++slot) {
    order[slot] = {direction.round(layout.hull(slot)).low, slot};
  }
  std::ranges::sort(order);
  Strips strips{std::vector<std::uint32_t>(layout.size()), 0};
  std::uint32_t count = 0;
  Slab passed = direction;
  std::vector<Point> corners;
  RingStore store;
  for (std::size_t i = 0; i < order.size(); ++i) {
    const Ring& hull = layout.hull(order[i].second);
    strips.ofSlot[order[i].second] = count;
    passed.include(hull);
    std::ranges::copy(hull.corners(), std::back_inserter(corners));
    const bool isLast = i + 1 == order.size();
    if (!isLast && !(passed.distanceTo(layout.hull(order[i + 1].second)) > layout.gap())) continue;
    if (isLast && count == 0) return {};
    store.clear();
    strips.area += layout.area(convexHull(corners, store));
    corners.clear();
    ++count;
  }
  return strips;
}

}  // namespace

Strips findStrips(const Layout& layout, ThreadTeam& team) {
  Strips best;
  for (const Slab& direction : directionsOf(layout)) {
    team.poll();
    Strips strips = direction.exists() ? stripsAlong(direction, layout) : Strips();
    if (strips.area < best.area) best = std::move(strips);
  }
  return best;
}

}  // namespace convex_cover::detail::simplifying
