#include <convex_cover/check.h>
#include <convex_cover/cover.h>

#include <algorithm>
#include <tuple>

#include "analysis/ring_index.h"
#include "hull/constructions.h"

namespace convex_cover {
namespace {

using namespace detail;

/// For each of `inner` that lies whole in none of `outer`, a fault at a corner that lies in none
/// if there is one, and otherwise at its first.
std::vector<Fault> findUncontained(std::span<const Ring> inner,
                                   const std::vector<std::uint32_t>& suspects,
                                   std::span<const Ring> outer, const Execution& execution) {
  std::vector<Fault> faults;
  if (suspects.empty()) return faults;
  ThreadTeam team(execution);
  CancelPoller poller(team);
  const RingIndex index(outer, team);
  team.beginPhase(1, suspects.size());
  const auto isHeld = [&](std::span<const Point> corners) {
    return index.any(Box::of(corners[0]), poller, [&](std::uint32_t holder) {
      return std::ranges::all_of(corners,
                                 [&](Point p) { return contains(outlineOf(outer[holder]), p); });
    });
  };
  for (const std::uint32_t suspect : suspects) {
    team.advance(1);
    poller.tick();
    const std::span<const Point> corners = inner[suspect].corners();
    if (isHeld(corners)) continue;
    const auto outside = std::ranges::find_if(corners, [&](const Point& p) {
      return !isHeld({&p, 1});
    });
    faults.push_back({suspect, outside == corners.end() ? corners[0] : *outside});
  }
  return faults;
}

}  // namespace

std::vector<Meeting> findMeetings(const Shapes& shapes, const Execution& execution) {
  // Only shapes that share a cover can meet, and finding the covers is near-linear.
  const Covers covers = cover(shapes, {}, stepOf(execution, 0, 0.7));
  std::vector<Meeting> meetings;
  if (covers.size() == shapes.size()) return meetings;

  const std::span<const Ring> rings = shapes.rings();
  ThreadTeam team(stepOf(execution, 0.7, 1));
  CancelPoller poller(team);
  const RingIndex index(rings, team);
  team.beginPhase(1, covers.size());
  std::vector<bool> isNamed(shapes.size());
  for (std::size_t i = 0; i < covers.size(); ++i) {
    team.advance(1);
    if (covers.members(i).size() == 1) continue;
    for (const std::uint32_t a : covers.members(i)) {
      if (isNamed[a]) continue;
      index.any(Box::of(rings[a]), poller, [&](std::uint32_t b) {
        const auto where = commonPoint(outlineOf(rings[a]), outlineOf(rings[b]));
        if (a == b || !where) return false;
        meetings.push_back({std::min(a, b), std::max(a, b), *where});
        isNamed[a] = isNamed[b] = true;
        return true;
      });
    }
  }
  std::ranges::sort(meetings, {}, [](const Meeting& m) { return std::pair(m.first, m.second); });
  return meetings;
}

Faults checkCovers(const Shapes& shapes, const Shapes& claimed, const Execution& execution) {
  Faults faults;
  faults.meetings = findMeetings(claimed, stepOf(execution, 0, 0.3));
  const Covers truth = cover(shapes, {}, stepOf(execution, 0.3, 0.7));
  Shapes trueCovers;
  std::vector<Point> leastCorners;
  for (std::size_t i = 0; i < truth.size(); ++i) leastCorners.push_back(truth.corners(i)[0]);

  // A claimed cover that equals a true one needs no search, and neither do that one's members.
  std::vector<bool> isClaimed(truth.size());
  std::vector<std::uint32_t> unmatched;
  for (std::uint32_t i = 0; i < claimed.size(); ++i) {
    const std::size_t match =
        std::lower_bound(leastCorners.begin(), leastCorners.end(), claimed.corners(i)[0]) -
        leastCorners.begin();
    if (match < truth.size() && std::ranges::equal(truth.corners(match), claimed.corners(i))) {
      isClaimed[match] = true;
    } else {
      unmatched.push_back(i);
    }
  }
  std::vector<std::uint32_t> exposed;
  for (std::size_t i = 0; i < truth.size(); ++i) {
    if (!unmatched.empty()) trueCovers.add(truth.corners(i));
    if (!isClaimed[i]) std::ranges::copy(truth.members(i), std::back_inserter(exposed));
  }
  std::ranges::sort(exposed);
  faults.uncovered =
      findUncontained(shapes.rings(), exposed, claimed.rings(), stepOf(execution, 0.7, 0.85));
  faults.tooLarge =
      findUncontained(claimed.rings(), unmatched, trueCovers.rings(), stepOf(execution, 0.85, 1));
  return faults;
}

}  // namespace convex_cover
