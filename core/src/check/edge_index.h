#pragma once

#include <optional>

#include "mesh/pace.h"
#include "mesh/region.h"
#include "spatial/chain_tree.h"

namespace convex_cover::detail::meshing {

/// Calls action(from, to) for each edge. A shape with no rings is a line. A point is an edge too.
template <class Action>
void forEachEdgeIn(Rings shape, Action action) {
  const auto along = [&](const Point* from, std::span<const Point> points) {
    for (const Point& to : points) action(*std::exchange(from, &to), to);
  };
  if (shape.ends.empty()) along(shape.points.data(), shape.points);
  shape.forEach([&](std::span<const Point> ring) { along(&ring.back(), ring); });
}

/// Finds an edge that comes near to another.
class EdgeIndex {
 public:
  struct Approach {
    std::uint32_t shape;
    Point where;  ///< An end of one of the two edges.
  };
  using NearTest = bool (*)(Point p, Point a, Point b, double distance);

  /// The shapes' points must outlive it.
  EdgeIndex(std::span<const Rings> shapes, Pace& pace) : pace_(pace) {
    std::vector<spatial::Chain> edges;
    for (std::uint32_t i = 0; i < shapes.size(); ++i) {
      forEachEdgeIn(shapes[i], [&](const Point& a, const Point& b) {
        edges.push_back({&a, &b, 1, i});
      });
    }
    tree_ = spatial::ChainTree(std::move(edges), pace.team());
  }

  /// An edge of a shape other than `skipped` that crosses ab, or where isNear() holds for an end of
  /// either.
  std::optional<Approach> find(Point a, Point b, double distance, NearTest isNear,
                               std::uint32_t skipped = UINT32_MAX) {
    Seeker seeker{*this, {a, b, a}, distance, isNear, skipped};
    tree_.search(finger_, seeker);
    return seeker.found;
  }

 private:
  struct Seeker {
    EdgeIndex& index;
    std::array<Point, 3> edge;  ///< As the points of a Ring.
    double distance;
    NearTest isNear;
    std::uint32_t skipped;
    Box zone = Box::of(edge).reach(distance);
    std::optional<Approach> found = {};

    double rank(const spatial::ChainTree::Bounds& bounds, const spatial::Slab* slab) const {
      if (!bounds.box.meets(zone)) return 1;
      return slab != nullptr && slab->distanceTo({edge.data(), 2, 1}) > distance ? 1 : 0;
    }
    static bool wants(double rank, const spatial::ChainTree::Bounds& /*bounds*/) {
      return rank == 0;
    }

    bool visit(const spatial::Chain& chain, std::size_t place) {
      index.pace_.step();
      index.finger_ = place;
      if (chain.tag == skipped) return false;
      const auto [a, b, again] = edge;
      const Point c = *chain.before;
      const Point d = *chain.points;
      for (const auto& [p, from, to] : {std::array{c, a, b}, {d, a, b}, {a, c, d}, {b, c, d}}) {
        if (!found && isNear(p, from, to, distance)) found = {chain.tag, p};
      }
      if (!found && orient(a, b, c) * orient(a, b, d) < 0 &&
          orient(c, d, a) * orient(c, d, b) < 0) {
        found = {chain.tag, a};
      }
      return found.has_value();
    }
  };

  Pace& pace_;
  spatial::ChainTree tree_;
  std::size_t finger_ = 0;
};

}  // namespace convex_cover::detail::meshing
