#include "simplify/layout.h"

#include <convex_cover/detail/prefetch.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "hull/convex_hull.h"
#include "hull/distance.h"
#include "result/cover_storage.h"
#include "simplify/vectors.h"
#include "support/sorting.h"

namespace convex_cover::detail::simplifying {

namespace {

/// A view of a cover's corners where they lie. They are stored as a ring, so the first follows.
Ring ringOf(const Covers& covers, std::size_t cover) {
  const std::span<const Point> corners = covers.corners(cover);
  const auto greatest = std::max_element(corners.begin(), corners.end()) - corners.begin();
  return {corners.data(), static_cast<std::uint32_t>(corners.size()),
          static_cast<std::uint32_t>(greatest)};
}

}  // namespace

Layout::Layout(Covers covers, double gap, ThreadTeam& team)
    : start_(std::move(covers)), gap_(gap), team_(team) {
  const std::size_t count = start_.size();
  Buffer<Point> places(count);
  team.forSlices(count, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) places[i] = start_.corners(i)[0];
  });
  const Buffer<Keyed> order = sortedByPlace(places, team);
  startCovers_.resize(count);
  hulls_.resize(count);
  Buffer<Box> boxes(count);
  team.forSlices(count, [&](std::size_t begin, std::size_t end) {
    for (std::size_t slot = begin; slot < end; ++slot) {
      const auto ahead = start_.corners(order[std::min(slot + 8, end - 1)].index);
      CONVEX_COVER_PREFETCH(&ahead.front());
      CONVEX_COVER_PREFETCH(&ahead.back());
      startCovers_[slot] = order[slot].index;
      hulls_[slot] = ringOf(start_, order[slot].index);
      boxes[slot] = Box::of(hulls_[slot]);
    }
  });
  outlines_ = hulls_;
  boxes_.reset(std::move(boxes));
  mergedInto_.resize(count);
  std::iota(mergedInto_.begin(), mergedInto_.end(), Slot{0});
  if (count == 0) return;
  const Box& all = boxes_.bounds();
  scale_ = std::min(scaleFor(all.minX, all.maxX), scaleFor(all.minY, all.maxY));
}

void Layout::setOutlines(std::span<const Ring> outlines, std::span<RingStore> stores) {
  for (RingStore& store : stores) store_.adopt(std::move(store));
  Buffer<Box> boxes = boxes_.release();
  team_.forSlices(size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t slot = begin; slot < end; ++slot) {
      if (outlines[slot].points == outlines_[slot].points) continue;
      outlines_[slot] = outlines[slot];
      boxes[slot] = Box::of(outlines[slot]);
    }
  });
  boxes_.reset(std::move(boxes));
}

void Layout::setOutline(Slot slot, const Ring& kept) {
  outlines_[slot] = kept;
  boxes_.set(slot, Box::of(kept));
}

Slot Layout::ownerOf(Slot slot) {
  while (isMergedAway(slot)) slot = mergedInto_[slot] = mergedInto_[mergedInto_[slot]];
  return slot;
}

double Layout::area(const Ring& ring) const {
  const Point origin = scale_ * ring.points[0];
  double twice = 0;
  for (std::size_t i = 2; i < ring.size; ++i) {
    twice += wedge(scale_ * ring.points[i - 1] - origin, scale_ * ring.points[i] - origin);
  }
  return twice / 2;
}

double Layout::squaredDiagonal(const Ring& ring) const {
  const Box box = Box::of(ring);
  const Point diagonal = scale_ * Point{box.maxX, box.maxY} - scale_ * Point{box.minX, box.minY};
  return inner(diagonal, diagonal);
}

void Layout::findNear(const Ring& ring, Boundary boundary, Slot self, Slots& found) const {
  found.clear();
  const FlatOutline own = outlineOf(ring);
  // A large ring's box may hold many covers that are far from it. Then test whole nodes first.
  constexpr std::size_t kManyMisses = 32;
  std::size_t tests = 0;
  RingStore scratch;
  const auto mayHold = [&](const Box& box) {
    if (tests - found.size() < kManyMisses) return true;
    const std::array<Point, 4> corners{
        {{box.minX, box.minY}, {box.maxX, box.minY}, {box.maxX, box.maxY}, {box.minX, box.maxY}}};
    scratch.clear();
    return areWithin(own, outlineOf(convexHullOfRing(corners, scratch)), gap_);
  };
  boxes_.any(boxOf(own).reach(gap_), mayHold, [&](Slot other) {
    if (other == self) return false;
    ++tests;
    if (areWithin(own, outlineOf(this->ring(other, boundary)), gap_)) found.push_back(other);
    return false;
  });
}

Group Layout::lift(const Slots& seeds, Boundary boundary, std::size_t most) {
  Group group;
  std::vector<Point> corners;
  for (Slots joining = seeds; !joining.empty();) {
    team_.poll();
    corners.assign(group.hull.points, group.hull.points + group.hull.size);
    for (const Slot slot : joining) {
      group.slots.push_back(slot);
      boxes_.set(slot, Box::empty());
      corners.insert(corners.end(), hull(slot).points, hull(slot).points + hull(slot).size);
    }
    group.store.clear();
    group.hull = convexHull(corners, group.store);
    if (group.slots.size() > most) return group;
    findNear(group.hull, boundary, seeds.front(), joining);
  }
  group.isClosed = true;
  return group;
}

void Layout::putBack(const Group& group) {
  for (const Slot slot : group.slots) setOutline(slot, outline(slot));
}

void Layout::merge(const Group& group, const Ring& outline) {
  const Slot owner = group.slots.front();
  for (const Slot slot : group.slots) mergedInto_[slot] = owner;
  hulls_[owner] = keep(group.hull);
  setOutline(owner, keep(outline));
}

Covers Layout::finish() && {
  Slots owners;
  Buffer<Point> leastCorners;
  owners.reserve(size());
  leastCorners.reserve(size());
  for (Slot slot = 0; slot < size(); ++slot) {
    if (isMergedAway(slot)) continue;
    CONVEX_COVER_PREFETCH(outline(std::min<Slot>(slot + 16, size() - 1)).points);
    owners.push_back(slot);
    leastCorners.push_back(outline(slot).points[0]);
  }
  const auto result = std::make_shared<CoverStorage>();
  Buffer<std::uint32_t> coverOf(size());
  result->rings.reserve(owners.size());
  for (const Keyed item : sortedByPoint(leastCorners, team_)) {
    coverOf[owners[item.index]] = result->rings.size();
    result->rings.push_back(outline(owners[item.index]));
  }
  result->store = std::move(store_);

  // A counting sort of the shapes by cover leaves each cover's members rising.
  Buffer<std::uint32_t> coverOfStart(size());
  for (Slot slot = 0; slot < size(); ++slot)
    coverOfStart[startCovers_[slot]] = coverOf[ownerOf(slot)];
  Buffer<std::uint32_t>& starts = result->memberStarts;
  starts.assign(owners.size() + 1, 0);
  for (std::size_t i = 0; i < size(); ++i) starts[coverOfStart[i]] += start_.members(i).size();
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  Buffer<std::uint32_t> coverOfShape(starts.back());
  for (std::size_t i = 0; i < size(); ++i) {
    for (const std::uint32_t shape : start_.members(i)) coverOfShape[shape] = coverOfStart[i];
  }
  result->members.resize(starts.back());
  for (std::uint32_t shape = starts.back(); shape-- > 0;) {
    result->members[--starts[coverOfShape[shape]]] = shape;
  }
  result->shapeCorners = std::make_shared<const Covers>(std::move(start_));
  return Covers(result);
}

}  // namespace convex_cover::detail::simplifying
