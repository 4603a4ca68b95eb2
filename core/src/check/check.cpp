#include <convex_cover/check.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <stdexcept>

#include "boxes/box_ring.h"
#include "check/containment.h"
#include "check/meetings.h"
#include "check/tuned_check.h"
#include "hull/convex_hull.h"
#include "hull/queries.h"
#include "margin/margin.h"
#include "pipeline/pipeline.h"
#include "support/sorting.h"

namespace convex_cover {
namespace detail {
namespace {

std::uint32_t groupOf(std::span<const std::uint32_t> groups, std::size_t index) {
  return groups.empty() ? 0 : groups[index];
}

/// Some shapes or covers, by group.
struct Selection {
  /// `entries` has the index and the group of each; ringOf(index) gives its ring.
  template <class RingOf>
  Selection(Buffer<Keyed> entries, ThreadTeam& team, RingOf ringOf) : items(std::move(entries)) {
    std::uint32_t allBits = 0;
    for (const Keyed item : items) allBits |= item.key;
    sortByKey(items, std::bit_width(allBits), team);
    CancelPoller poller(team);
    rings.reserve(items.size());
    for (const Keyed item : items) {
      poller.tick();
      rings.push_back(ringOf(item.index));
    }
  }

  std::span<const Ring> ringsOfGroup(std::uint32_t group) const {
    const auto first = std::ranges::lower_bound(items, group, {}, &Keyed::key);
    const auto last = std::ranges::upper_bound(items, group, {}, &Keyed::key);
    return std::span(rings).subspan(first - items.begin(), last - first);
  }

  Buffer<Keyed> items;
  Buffer<Ring> rings;
};

/// Those of `inner` that lie whole in none of `outer` in their group.
std::vector<Fault> findUncontained(const Selection& inner, const Selection& outer,
                                   const Tuning& tuning, ThreadTeam& team) {
  std::vector<Fault> faults;
  for (std::size_t first = 0; first < inner.items.size();) {
    const std::uint32_t group = inner.items[first].key;
    const std::span<const Ring> rings = inner.ringsOfGroup(group);
    for (const Fault& fault : findUncontained(rings, outer.ringsOfGroup(group), tuning, team)) {
      faults.push_back({inner.items[first + fault.index].index, fault.where});
    }
    first += rings.size();
    team.advance(rings.size());
  }
  std::ranges::sort(faults, {}, &Fault::index);
  return faults;
}

/// The box of each cover. One that is not its own box is a fault.
Shapes boxesOf(const Shapes& claimed, std::vector<Fault>& faults) {
  Shapes boxes;
  RingStore store;
  for (std::uint32_t i = 0; i < claimed.size(); ++i) {
    store.clear();
    const Ring& ring = claimed.rings()[i];
    const std::span<const Point> corners = ringOf(Box::of(ring), store).corners();
    boxes.add(corners);
    const auto missing = std::ranges::find_if(
        corners, [&](Point corner) { return !contains(outlineOf(ring), corner); });
    if (missing != corners.end()) faults.push_back({i, *missing});
  }
  return boxes;
}

/// Sets the claims against the true covers. A claim that equals one needs no search, and neither
/// do that one's members.
class Comparison {
 public:
  Comparison(const Shapes& shapes, const Shapes& claimed, const CoverOptions& options,
             std::span<const std::uint32_t> claimedGroups, Covers truth)
      : shapes_(shapes),
        claimed_(claimed),
        options_(options),
        claimedGroups_(claimedGroups),
        truth_(std::move(truth)),
        isClaimed_(truth_.size()) {
    std::vector<std::pair<std::uint32_t, Point>> keys(truth_.size());
    for (std::size_t i = 0; i < keys.size(); ++i) keys[i] = {trueGroup(i), truth_.corners(i)[0]};
    for (std::uint32_t i = 0; i < claimed.size(); ++i) {
      const std::pair key(groupOf(claimedGroups, i), claimed.corners(i)[0]);
      const std::size_t match = std::lower_bound(keys.begin(), keys.end(), key) - keys.begin();
      if (match < keys.size() && keys[match] == key &&
          std::ranges::equal(truth_.corners(match), claimed.corners(i))) {
        isClaimed_[match] = true;
      } else {
        unmatched_.push_back({key.first, i});
      }
    }
  }

  void findUncovered(Faults& faults, const Tuning& tuning, ThreadTeam& team) const {
    Buffer<Keyed> exposed;
    std::vector<std::uint8_t> coverSize(shapes_.size());
    for (std::size_t i = 0; i < truth_.size(); ++i) {
      if (isClaimed_[i]) continue;
      for (const std::uint32_t shape : truth_.members(i)) {
        exposed.push_back({trueGroup(i), shape});
        coverSize[shape] = std::min<std::size_t>(truth_.corners(i).size(), 3);
      }
    }
    team.beginPhase(0.5, exposed.size());
    if (exposed.empty()) return;
    std::optional<Margin> margin;
    if (hasMargin(options_)) margin.emplace(options_.segments);
    RingStore store;
    const Selection inner(std::move(exposed), team, [&](std::uint32_t shape) {
      const Ring& ring = shapes_.rings()[shape];
      return margin ? margin->grow(ring, marginOf(options_, shape), store) : ring;
    });
    Buffer<Keyed> claims(claimed_.size());
    for (std::uint32_t i = 0; i < claims.size(); ++i) claims[i] = {groupOf(claimedGroups_, i), i};
    faults.uncovered = findUncontained(inner, selectClaims(std::move(claims), team), tuning, team);
    for (const Fault& fault : faults.uncovered) {
      faults.uncoveredInPoints += coverSize[fault.index] == 1 ? 1 : 0;
      faults.uncoveredInSegments += coverSize[fault.index] == 2 ? 1 : 0;
    }
  }

  void findTooLarge(Faults& faults, const Tuning& tuning, ThreadTeam& team) const {
    team.beginPhase(1, unmatched_.size());
    if (unmatched_.empty()) return;
    Buffer<Keyed> covers(truth_.size());
    for (std::uint32_t i = 0; i < covers.size(); ++i) covers[i] = {trueGroup(i), i};
    RingStore store;
    const Selection outer(std::move(covers), team, [&](std::uint32_t cover) {
      return convexHullOfRing(truth_.corners(cover), store);
    });
    faults.tooLarge = findUncontained(selectClaims(unmatched_, team), outer, tuning, team);
  }

 private:
  std::uint32_t trueGroup(std::size_t cover) const {
    return groupOf(options_.groups, truth_.members(cover)[0]);
  }

  Selection selectClaims(Buffer<Keyed> claims, ThreadTeam& team) const {
    return {std::move(claims), team, [&](std::uint32_t i) { return claimed_.rings()[i]; }};
  }

  const Shapes& shapes_;
  const Shapes& claimed_;
  const CoverOptions& options_;
  std::span<const std::uint32_t> claimedGroups_;
  Covers truth_;
  std::vector<bool> isClaimed_;
  Buffer<Keyed> unmatched_;
};

}  // namespace

Faults checkCovers(const Shapes& shapes, const Shapes& claimed, const CoverOptions& options,
                   std::span<const std::uint32_t> claimedGroups, const Execution& execution,
                   const Tuning& tuning) {
  if (claimedGroups.empty() ? !options.groups.empty() && claimed.size() > 0
                            : claimedGroups.size() != claimed.size()) {
    throw std::invalid_argument("there must be one group number for each claimed cover");
  }
  CoverOptions plain = options;
  plain.recordMerges = false;
  Covers truth = runPipeline(shapes, plain, stepOf(execution, 0, 0.4), tuning);

  Faults faults;
  const bool wantsBoxes = options.shape == CoverShape::kBox;
  const Shapes boxes = wantsBoxes ? boxesOf(claimed, faults.notBoxes) : Shapes();
  const Shapes& claims = wantsBoxes ? boxes : claimed;
  for (const Meeting& pair :
       nameMeetings(claims, options.gap, claimedGroups, stepOf(execution, 0.4, 0.7), tuning)) {
    const bool touches =
        meets(outlineOf(claims.rings()[pair.first]), outlineOf(claims.rings()[pair.second]));
    (touches ? faults.meetings : faults.tooClose).push_back(pair);
  }
  ThreadTeam team(stepOf(execution, 0.7, 1));
  const Comparison comparison(shapes, claims, options, claimedGroups, std::move(truth));
  comparison.findUncovered(faults, tuning, team);
  comparison.findTooLarge(faults, tuning, team);
  return faults;
}

}  // namespace detail

Faults checkCovers(const Shapes& shapes, const Shapes& claimed, const CoverOptions& options,
                   std::span<const std::uint32_t> claimedGroups, const Execution& execution) {
  return detail::checkCovers(shapes, claimed, options, claimedGroups, execution, {});
}

Faults checkCovers(const Shapes& shapes, const Shapes& claimed, const Execution& execution) {
  return checkCovers(shapes, claimed, {}, {}, execution);
}

}  // namespace convex_cover
