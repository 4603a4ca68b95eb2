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

}  // namespace

/// The ring that a search is about. Its box may hold many others that are far from it, so once a
/// search has run long, the ring itself is set against the boxes of the nodes.
class RingTree::Probe {
 public:
  Probe(const Ring& ring, double scale) : ring(ring), box(boxOf(outlineOf(ring))), scale_(scale) {}

  bool mayReach(const Box& other, double distance) {
    return !hasRunLong() || areWithin(outlineOf(ring), outlineOfBox(other), distance);
  }

  /// A long ring may cross each slab and the box, yet nowhere all at once. So this follows its
  /// spine through them, widened by the ring's width, and by far more than rounding can lose.
  bool mayReach(const Box& other, const Slabs& slabs, double distance) {
    if (!slabs.first.exists() || ring.size > kFewCorners) return true;
    const Point from = scale_ * ring.points[0];
    const Point to = scale_ * ring.points[ring.greatest];
    for (std::size_t i = 0; !isMeasured_ && i < ring.size; ++i) {
      const Point p = scale_ * ring.points[i];
      width_ = std::max(width_, std::sqrt(squareToSegment(p, from, to)));
      size_ += std::abs(p.x) + std::abs(p.y);
    }
    isMeasured_ = true;
    const double pad = width_ + scale_ * distance + 0x1p-40 * (size_ + scale_ * distance);
    double enter = 0;
    double leave = 1;
    const auto clip = [&](double start, double end, double low, double high) {
      const double first = (low - pad - start) / (end - start);
      const double second = (high + pad - start) / (end - start);
      enter = std::max(enter, end < start ? second : first);
      leave = std::min(leave, end < start ? first : second);
    };
    if (!(pad < 1)) return true;
    clip(from.x, to.x, scale_ * other.minX, scale_ * other.maxX);
    clip(from.y, to.y, scale_ * other.minY, scale_ * other.maxY);
    for (const Slab& slab : {slabs.first, slabs.second}) {
      if (!slab.exists()) continue;
      clip(4 * wedge(slab.along, from), 4 * wedge(slab.along, to), 4 * (scale_ * slab.low),
           4 * (scale_ * slab.high));
    }
    return enter <= leave;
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

  double leastDistanceTo(const Box& other) {
    if (!hasRunLong()) return 0;
    const FlatOutline outline = outlineOfBox(other);
    return meets(outlineOf(ring), outline) ? 0 : distanceTo(outline);
  }

  const Ring& ring;
  const Box box;

 private:
  static constexpr std::size_t kFewCorners = 32;
  static constexpr std::size_t kManyNodes = 48;

  bool hasRunLong() { return ++nodes_ > kManyNodes; }

  FlatOutline outlineOfBox(const Box& b) {
    const std::array<Point, 4> corners{
        {{b.minX, b.minY}, {b.maxX, b.minY}, {b.maxX, b.maxY}, {b.minX, b.maxY}}};
    scratch_.clear();
    return outlineOf(convexHullOfRing(corners, scratch_));
  }

  double scale_;
  std::size_t nodes_ = 0;
  bool isMeasured_ = false;
  double width_ = 0;
  double size_ = 1;  ///< Above any scaled coordinate.
  RingStore scratch_;
};

Box RingTree::boundsOfChildren(std::size_t level, std::size_t node) const {
  Box bounds = Box::empty();
  const auto [begin, end] = childrenOf(level, node);
  for (std::size_t child = begin; child < end; ++child) bounds.include(boxes_[level - 1][child]);
  return bounds;
}

/// They run along the first ring and the last, so as to bound a fan as well as a bundle.
RingTree::Slabs RingTree::slabsRound(std::span<const Ring> rings) {
  const auto isShown = [](const Ring& ring) { return ring.size > 0; };
  Slabs slabs{Slab::alongSpineOf(*std::find_if(rings.begin(), rings.end(), isShown)),
              Slab::alongSpineOf(*std::find_if(rings.rbegin(), rings.rend(), isShown))};
  for (const Ring& ring : rings) {
    if (isShown(ring)) slabs.include(ring);
  }
  return slabs;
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
      slabs_[level][node] =
          slabsRound(rings.first(std::min(rings.size(), (node + 1) * span)).subspan(node * span));
    }
    areas = std::move(sums);
    span *= kFan;
  }
}

void RingTree::update(std::uint32_t index) {
  hide(index);
  show(index, Box::of(rings_[index]));
  for (std::size_t level = 1, node = index / kFan; level < boxes_.size(); ++level, node /= kFan) {
    slabs_[level][node].include(rings_[index]);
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

bool RingTree::anyUnder(std::size_t level, std::size_t node, Probe& probe, double distance,
                        std::uint32_t first, const Test& test) const {
  countSteps();
  const Box zone = probe.box.reach(distance);
  const auto [begin, end] = childrenOf(level, node);
  const std::size_t nearest =
      std::clamp<std::size_t>(first >> (kFanBits * (level - 1)), begin, end - 1);
  for (std::size_t i = 0; i < kFan; ++i) {
    const std::size_t child = nearest ^ i;
    if (child >= end) continue;
    const Box& box = boxes_[level - 1][child];
    if (!box.meets(zone) || isEmpty(box)) continue;
    if (level == 1) {
      if (test(child)) return true;
      continue;
    }
    const Slabs& slabs = slabs_[level - 1][child];
    if (slabs.distanceTo(probe.ring) <= distance && probe.mayReach(box, slabs, distance) &&
        probe.mayReach(box, distance) && anyUnder(level - 1, child, probe, distance, first, test)) {
      return true;
    }
  }
  return false;
}

bool RingTree::any(const Ring& ring, double distance, std::uint32_t first, const Test& test) const {
  Probe probe(ring, scale_);
  return anyUnder(boxes_.size() - 1, 0, probe, distance, first, test);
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
      least = std::max(least, probe.squared(slabs_[level - 1][child].distanceTo(probe.ring)));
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
    const Neighbour neighbour{probe.distanceTo(outlineOf(rings_[child])), child};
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
