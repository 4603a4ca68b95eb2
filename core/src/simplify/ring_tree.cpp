#include "simplify/ring_tree.h"

#include <array>

#include "hull/convex_hull.h"
#include "hull/distance.h"
#include "spatial/tree_order.h"

namespace convex_cover::detail::simplifying {
namespace {

bool isEmpty(const Box& box) {
  return box.minX > box.maxX;
}

/// With no branch.
double atLeastZero(double value) {
  return (value + std::abs(value)) / 2;
}

double squareToSegment(Point p, Point from, Point to) {
  const Point edge = to - from;
  const double run = inner(p - from, edge) / (inner(edge, edge) + DBL_MIN);
  const Point across = p - from - std::clamp(run, 0.0, 1.0) * edge;
  return inner(across, across);
}

/// The corner that lies furthest in a direction, between the corners beside it.
std::array<Point, 3> tipOf(const Ring& ring, Point direction, double scale) {
  std::size_t tip = 0;
  double furthest = -HUGE_VAL;
  for (std::size_t i = 0; i < ring.size; ++i) {
    const double reach = inner(direction, scale * ring.points[i]);
    tip = reach > furthest ? i : tip;
    furthest = std::max(furthest, reach);
  }
  return {scale * ring.points[(tip == 0 ? ring.size : tip) - 1], scale * ring.points[tip],
          scale * ring.points[tip + 1]};
}

/// Looks only where the rings face each other, so it may be too large. Linear.
double roughSquareBetween(const Ring& a, const Ring& b, double scale) {
  const auto twiceMiddle = [&](const Ring& ring) {
    return scale * ring.points[0] + scale * ring.points[ring.greatest];
  };
  const Point direction = twiceMiddle(b) - twiceMiddle(a);
  const std::array tips{tipOf(a, direction, scale), tipOf(b, -1 * direction, scale)};
  double least = DBL_MAX;
  for (std::size_t i = 0; i < 2; ++i) {
    const auto& [before, tip, after] = tips[1 - i];
    for (const Point p : tips[i]) {
      least = std::min({least, squareToSegment(p, before, tip), squareToSegment(p, tip, after)});
    }
  }
  return least;
}

}  // namespace

/// The ring that a search is about. Its box may hold many others that are far from it, so once a
/// search has run long, the ring itself is set against the boxes of the nodes.
class RingTree::Probe {
 public:
  Probe(const Ring& ring, double scale) : ring(ring), box(boxOf(outlineOf(ring))), scale_(scale) {}

  bool mayReach(const Box& other, double distance) {
    return !hasRunLong() || areWithin(outlineOf(ring), outlineOfBox(other), distance);
  }

  // These are squared.

  double squared(double distance) const {
    const double scaled = std::clamp(scale_ * distance, 0.0, 16.0);
    return scaled * scaled;
  }

  double distanceBetweenBoxes(const Box& other) const {
    const auto apart = [&](double low, double high) { return low * scale_ - high * scale_; };
    const Point offset{
        atLeastZero(apart(other.minX, box.maxX)) + atLeastZero(apart(box.minX, other.maxX)),
        atLeastZero(apart(other.minY, box.maxY)) + atLeastZero(apart(box.minY, other.maxY))};
    return inner(offset, offset);
  }

  double distanceTo(const FlatOutline& other) const {
    double least = DBL_MAX;
    const auto consider = [&](Point p, Point from, Point to) {
      least = std::min(least, squareToSegment(scale_ * p, scale_ * from, scale_ * to));
      return false;
    };
    const FlatOutline own = outlineOf(ring);
    own.size <= other.size ? anyApproach(own, other, HUGE_VAL, consider)
                           : anyApproach(other, own, HUGE_VAL, consider);
    return least;
  }

  double distanceTo(const Ring& other, bool areBoxesApart) const {
    constexpr std::size_t kFewCorners = 24;
    const bool mayBeRough = areBoxesApart && ring.size + other.size <= kFewCorners;
    return mayBeRough ? roughSquareBetween(ring, other, scale_) : distanceTo(outlineOf(other));
  }

  double leastDistanceTo(const Box& other) {
    if (!hasRunLong()) return 0;
    const FlatOutline outline = outlineOfBox(other);
    return meets(outlineOf(ring), outline) ? 0 : distanceTo(outline);
  }

  const Ring& ring;
  const Box box;

 private:
  bool hasRunLong() {
    constexpr std::size_t kManyNodes = 48;
    return ++nodes_ > kManyNodes;
  }

  FlatOutline outlineOfBox(const Box& b) {
    const std::array<Point, 4> corners{
        {{b.minX, b.minY}, {b.maxX, b.minY}, {b.maxX, b.maxY}, {b.minX, b.maxY}}};
    scratch_.clear();
    return outlineOf(convexHullOfRing(corners, scratch_));
  }

  double scale_;
  std::size_t nodes_ = 0;
  RingStore scratch_;
};

Box RingTree::boundsOfChildren(std::size_t level, std::size_t node) const {
  Box bounds = Box::empty();
  const auto [begin, end] = childrenOf(level, node);
  for (std::size_t child = begin; child < end; ++child) bounds.include(boxes_[level - 1][child]);
  return bounds;
}

/// Runs along the ring with the largest box.
Slab RingTree::slabRound(std::size_t begin, std::size_t end) const {
  const std::span boxes = std::span(boxes_[0]).subspan(begin, end - begin);
  const auto largest =
      std::ranges::max_element(boxes, {}, [&](const Box& box) { return scaledArea(box, scale_); });
  Slab slab = Slab::alongSpineOf(rings_[begin + (largest - boxes.begin())]);
  for (std::size_t i = begin; slab.exists() && i < end; ++i) {
    if (rings_[i].size > 0) slab.include(rings_[i]);
  }
  return slab;
}

void RingTree::reset(std::span<const Ring> rings, double scale, ThreadTeam& team) {
  rings_ = rings;
  scale_ = scale;
  boxes_.resize(1);
  boxes_[0].resize(rings.size());
  slabs_.assign(1, {});
  Buffer<double> areas(rings.size());
  team.forSlices(rings.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      boxes_[0][i] = rings[i].size > 0 ? Box::of(rings[i]) : Box::empty();
      areas[i] = scaledArea(boxes_[0][i], scale);
    }
  });
  for (std::size_t level = 1, span = kFan; level == 1 || boxes_.back().size() > 1; ++level) {
    const std::size_t nodes = std::max<std::size_t>(1, (boxes_.back().size() + kFan - 1) / kFan);
    boxes_.emplace_back(nodes);
    slabs_.emplace_back(nodes);
    Buffer<double> sums(nodes, 0.0);
    for (std::size_t child = 0; child < areas.size(); ++child) sums[child / kFan] += areas[child];
    for (std::size_t node = 0; node < nodes; ++node) {
      const Box bounds = boxes_[level][node] = boundsOfChildren(level, node);
      if (!areCrowded(sums[node], scaledArea(bounds, scale))) continue;
      slabs_[level][node] = slabRound(node * span, std::min(rings.size(), (node + 1) * span));
    }
    areas = std::move(sums);
    span *= kFan;
  }
}

void RingTree::update(std::uint32_t index) {
  hide(index);
  show(index, Box::of(rings_[index]));
  for (std::size_t level = 1, node = index / kFan; level < boxes_.size(); ++level, node /= kFan) {
    if (slabs_[level][node].exists()) slabs_[level][node].include(rings_[index]);
  }
}

Box RingTree::hide(std::uint32_t index) {
  const Box box = std::exchange(boxes_[0][index], Box::empty());
  for (std::size_t level = 1, node = index / kFan; level < boxes_.size(); ++level, node /= kFan) {
    Box& bounds = boxes_[level][node];
    if (bounds.minX < box.minX && bounds.minY < box.minY && bounds.maxX > box.maxX &&
        bounds.maxY > box.maxY) {
      break;
    }
    bounds = boundsOfChildren(level, node);
  }
  return box;
}

void RingTree::show(std::uint32_t index, const Box& box) {
  for (Buffer<Box>& level : boxes_) {
    level[index].include(box);
    index /= kFan;
  }
}

void RingTree::findCandidatesUnder(std::size_t level, std::size_t node, Probe& probe,
                                   double distance, std::vector<std::uint32_t>& found) const {
  countSteps();
  const Box zone = probe.box.reach(distance);
  const auto [begin, end] = childrenOf(level, node);
  for (std::size_t child = begin; child < end; ++child) {
    const Box& box = boxes_[level - 1][child];
    if (!box.meets(zone) || isEmpty(box)) continue;
    if (level == 1) {
      found.push_back(child);
      continue;
    }
    const Slab& slab = slabs_[level - 1][child];
    if (slab.exists() && slab.distanceTo(probe.ring) > distance) continue;
    if (probe.mayReach(box, distance))
      findCandidatesUnder(level - 1, child, probe, distance, found);
  }
}

void RingTree::findCandidates(const Ring& ring, double distance,
                              std::vector<std::uint32_t>& found) const {
  Probe probe(ring, scale_);
  findCandidatesUnder(boxes_.size() - 1, 0, probe, distance, found);
}

void RingTree::findNearestUnder(std::size_t level, std::size_t node, Probe& probe,
                                std::size_t count, std::vector<Neighbour>& found) const {
  countSteps();
  const auto farthest = [&] { return found.size() < count ? HUGE_VAL : found.back().distance; };
  std::array<Neighbour, kFan> children;
  std::size_t size = 0;
  const std::size_t own =
      static_cast<std::size_t>(&probe.ring - rings_.data()) >> (kFanBits * (level - 1));
  const auto [begin, end] = childrenOf(level, node);
  for (std::uint32_t child = begin; child < end; ++child) {
    const Box& box = boxes_[level - 1][child];
    if (isEmpty(box) || (level == 1 && child == own)) continue;
    double least = probe.distanceBetweenBoxes(box);
    if (least >= farthest()) continue;
    if (level > 1) {
      const Slab& slab = slabs_[level - 1][child];
      if (slab.exists()) least = std::max(least, probe.squared(slab.distanceTo(probe.ring)));
    }
    // The rings beside it in the order are likely to be near, and so to cut the search short.
    if (child == own) least = -1;
    std::size_t place = size++;
    for (; place > 0 && least < children[place - 1].distance; --place) {
      children[place] = children[place - 1];
    }
    children[place] = {least, child};
  }
  for (std::size_t i = 0; i < size && children[i].distance < farthest(); ++i) {
    const std::uint32_t child = children[i].index;
    if (level > 1) {
      if (probe.leastDistanceTo(boxes_[level - 1][child]) < farthest())
        findNearestUnder(level - 1, child, probe, count, found);
      continue;
    }
    const Neighbour neighbour{probe.distanceTo(rings_[child], children[i].distance > 0), child};
    found.insert(std::ranges::upper_bound(found, neighbour), neighbour);
    if (found.size() > count) found.pop_back();
  }
}

void RingTree::findNearest(std::uint32_t index, std::size_t count,
                           std::vector<Neighbour>& found) const {
  found.clear();
  Probe probe(rings_[index], scale_);
  findNearestUnder(boxes_.size() - 1, 0, probe, count, found);
}

}  // namespace convex_cover::detail::simplifying
