#include "outline/draft.h"

#include <numeric>

namespace convex_cover::detail::outlining {

Draft::Draft(const Region& region, std::optional<Point> frameCorner, Pace& pace) : pace_(&pace) {
  const Walls walls(region);
  const Nesting nesting(region, walls, pace);
  nodes_.resize(walls.size());
  for (Id id = 0; id < walls.size(); ++id) {
    const Id ring = walls.ringOf(id);
    Node& node = nodes_[id];
    node.edge = walls[id];
    node.previous = walls.previous(id);
    node.polygon = nesting.shellOf(ring);
    node.isFrame = ringOf(region, ring)[0] == frameCorner;
    nodes_[node.previous].next = id;
    count_ += node.isFrame ? 0 : 1;
  }
  ranges_.resize(region.ends.size());
  polygons_.reset(ranges_.size(), [](std::size_t /*polygon*/) { return 1; });
  renumber(false);
}

void Draft::renumber(bool leavesRoom) {
  const Id stride = leavesRoom ? 2 : 1;
  std::vector<Node> sorted;
  sorted.reserve(stride * (count_ + 4));
  std::vector<Id> numbers(ranges_.size(), kNone);
  std::vector<std::pair<Id, Id>> ranges;
  for (Id first = 0; first < slotCount(); ++first) {
    if (!isLive(first)) continue;
    const Id begin = sorted.size();
    Id& number = numbers[polygon(first)];
    if (number == kNone) number = ranges.size();
    for (Id id = first; isLive(id); id = std::exchange(nodes_[id].next, kNone)) {
      pace_->step();
      const Id slot = sorted.size();
      sorted.push_back({edge(id), slot - stride, slot + stride, number, kNone, nodes_[id].isFrame});
      if (leavesRoom) sorted.push_back({{}, slot, kNone, number});
    }
    sorted[begin].previous = sorted.size() - stride;
    sorted[sorted.size() - stride].next = begin;
    if (number == ranges.size()) ranges.emplace_back(begin, sorted.size());
  }
  nodes_ = std::move(sorted);
  ranges_ = std::move(ranges);
  polygons_.reset(ranges_.size(), [](std::size_t /*polygon*/) { return 1; });
  tree_ = {};
  tree_.resize(slotCount());
  for (Id id = 0; id < slotCount(); ++id) tree_.set(id, isLive(id) ? edge(id).box() : Box::empty());
  tree_.seal();
}

Id Draft::polygon(Id id) {
  const Id root = polygons_.find(nodes_[id].polygon);
  return root == mark_.joined ? mark_.joinedTo : root;
}

std::vector<Point> Draft::ring(Id id, std::size_t most) const {
  std::vector<Point> corners{at(id)};
  for (Id other = next(id); other != id; other = next(other)) {
    if (corners.size() == most) return {};
    corners.push_back(at(other));
  }
  return corners;
}

Region Draft::region() const {
  Region region;
  forEachRing([&](Id id) { region.addRing(ring(id)); });
  return region;
}

Draft::Node& Draft::write(Id id) {
  Node& node = nodes_[id];
  records_.push_back({id, node});
  if (node.firstRecord == kNone) node.firstRecord = mark_.records;
  ++mark_.records;
  return node;
}

const Draft::Node& Draft::original(Id id) const {
  return nodes_[id].firstRecord == kNone ? nodes_[id] : records_[nodes_[id].firstRecord].node;
}

bool Draft::isNew(Id id) const {
  const Node& old = original(id);
  return old.next == kNone || old.edge != edge(id);
}

double Draft::oldSharpness(Id id) const {
  const Node& old = original(id);
  if (old.next == kNone || old.edge.from != at(id)) return -1;
  return sharpness(original(old.previous).edge.from, old.edge.from, old.edge.to);
}

void Draft::link(Id from, Id to) {
  Node& node = write(from);
  node.next = to;
  node.edge.to = at(to);
  if (nodes_[to].previous != from) write(to).previous = from;
}

/// Notes a triangle that the edit takes, or gives up if it runs clockwise.
void Draft::sweep(Point a, Point b, Point c) {
  mark_.addedArea += triangleArea(a, b, c);
  mark_.hasShrunk = mark_.hasShrunk || orient(a, b, c) < 0;
}

void Draft::move(Id id, Point to) {
  sweep(before(id), to, at(id));
  sweep(to, after(id), at(id));
  write(id).edge.from = to;
  link(previous(id), id);
}

void Draft::remove(Id id) {
  sweep(before(id), after(id), at(id));
  link(previous(id), next(id));
  write(id).next = kNone;
  ++mark_.savedCorners;
}

void Draft::removeRing(Id id) {
  const std::vector<Point> corners = ring(id);
  mark_.addedArea -= ringArea(corners);
  mark_.savedCorners += std::ssize(corners);
  mark_.hasShrunk = true;
  while (isLive(id)) id = std::exchange(write(id).next, kNone);
}

void Draft::collapse(Id id, Point to) {
  const Id second = next(id);
  sweep(before(id), to, at(id));
  sweep(at(id), to, at(second));
  sweep(to, after(second), at(second));
  write(id).edge.from = to;
  link(previous(id), id);
  link(id, next(second));
  write(second).next = kNone;
  ++mark_.savedCorners;
}

Id Draft::insertAfter(Id id, Point at) {
  const Id added = id + 1;
  if (added == slotCount() || isLive(added) || polygon(added) != polygon(id)) return kNone;
  sweep(edge(id).from, at, after(id));
  write(added).edge.from = at;
  link(added, next(id));
  link(id, added);
  --mark_.savedCorners;
  return added;
}

void Draft::splice(Id first, Id second) {
  const auto [a, b] = edge(first);
  const auto [c, d] = edge(second);
  if (orient(a, d, c) >= 0 && orient(a, c, b) >= 0) {
    sweep(a, d, c);
    sweep(a, c, b);
  } else {
    sweep(a, d, b);
    sweep(d, c, b);
  }
  const Id afterFirst = next(first);
  link(first, next(second));
  link(second, afterFirst);
  if (const Id own = polygon(first), other = polygon(second); own != other) {
    mark_.joined = other;
    mark_.joinedTo = own;
  }
}

void Draft::undoTo(const Mark& mark) {
  for (; records_.size() > mark.records; records_.pop_back()) {
    nodes_[records_.back().id] = records_.back().node;
  }
  mark_ = mark;
}

void Draft::keep() {
  forEachEdited([&](Id id, const Edge* /*old*/) {
    if (isLive(id)) tree_.widen(id, edge(id).box());
    nodes_[id].firstRecord = kNone;
  });
  if (mark_.joined != kNone) polygons_.unite(mark_.joinedTo, mark_.joined);
  count_ -= mark_.savedCorners;
  records_.clear();
  mark_ = {};
}

}  // namespace convex_cover::detail::outlining
