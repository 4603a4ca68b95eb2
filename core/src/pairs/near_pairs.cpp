#include "pairs/near_pairs.h"

#include <array>
#include <bit>
#include <stdexcept>

#include "analysis/ring_index.h"
#include "check/disjoint_layer.h"
#include "pairs/key_corners.h"
#include "pairs/window_sweep.h"

namespace convex_cover::detail {
namespace {

[[noreturn]] void failOnMeeting() {
  throw std::invalid_argument("two of the shapes meet");
}

/// Nothing if the budget, which the threads share, runs out.
std::optional<std::vector<Keyed>> pairsByBoxes(std::span<const Ring> rings, double distance,
                                               const Tuning& tuning, ThreadTeam& team) {
  const RingIndex index(rings, team);
  std::atomic<std::int64_t> shared = tuning.budgetFor(rings.size());
  std::atomic<bool> isSpent = false;
  std::vector<Keyed> pairs =
      team.collect<Keyed>(rings.size(), [&](std::size_t begin, std::size_t end, auto& found) {
        constexpr std::size_t kBatch = 256;
        PairList list(rings, distance, team);
        CancelPoller poller(team);
        for (std::size_t place = begin; place < end && !isSpent;) {
          const std::int64_t before = shared;
          std::int64_t budget = before;
          for (const std::size_t stop = std::min(end, place + kBatch); place < stop; ++place) {
            const std::uint32_t a = index.ringAt(place);
            const Box zone = index.boxAt(place).reach(distance);
            index.search(zone, place + 1, budget, poller, [&](std::uint32_t b) {
              if (!list.addIfNear(a, b)) return false;
              if (meets(outlineOf(rings[a]), outlineOf(rings[b]))) failOnMeeting();
              budget += tuning.budgetEarned;
              return false;
            });
            if (budget < 0) return void(isSpent = true);
            budget += tuning.budgetEarned;
          }
          shared += budget - before;
        }
        found = std::move(list.pairs);
        team.advance(end - begin);
      });
  if (isSpent) return std::nullopt;
  return pairs;
}

std::vector<Keyed> pairsBySweeps(std::span<const Ring> rings, double distance, ThreadTeam& team) {
  thinToLayer(rings, 0, team,
              [](std::uint32_t, std::uint32_t) -> std::uint32_t { failOnMeeting(); });
  if (distance == 0) return {};
  std::vector<PairList> lists(3, PairList(rings, distance, team));
  team.forEach(lists.size(), [&](std::size_t task, unsigned /*worker*/) {
    PairList list = std::move(lists[task]);  // Keeps the threads off each other's cache lines.
    if (task == 2) {
      pairKeyCorners(list, team);
    } else {
      sweepWindow(task == 0 ? Axis::kX : Axis::kY, list, team);
    }
    lists[task] = std::move(list);
  });
  std::vector<Keyed> pairs;
  for (const PairList& list : lists)
    pairs.insert(pairs.end(), list.pairs.begin(), list.pairs.end());
  return pairs;
}

}  // namespace

std::vector<Keyed> nearPairs(std::span<const Ring> rings, double distance, const Tuning& tuning,
                             ThreadTeam& team) {
  std::optional<std::vector<Keyed>> quick = pairsByBoxes(rings, distance, tuning, team);
  std::vector<Keyed> pairs = quick ? std::move(*quick) : pairsBySweeps(rings, distance, team);
  sortByKey(pairs, std::bit_width(rings.size()), team);
  for (Keyed& pair : pairs) std::swap(pair.key, pair.index);
  sortByKey(pairs, std::bit_width(rings.size()), team);
  const auto areSame = [](Keyed a, Keyed b) { return a.key == b.key && a.index == b.index; };
  pairs.erase(std::unique(pairs.begin(), pairs.end(), areSame), pairs.end());
  return pairs;
}

}  // namespace convex_cover::detail
