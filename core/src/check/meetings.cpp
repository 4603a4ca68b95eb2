#include "check/meetings.h"

#include <numeric>

#include "analysis/approach.h"
#include "analysis/ring_index.h"
#include "check/disjoint_layer.h"
#include "hull/constructions.h"
#include "hull/distance.h"
#include "pipeline/pipeline.h"

namespace convex_cover {
namespace detail {
namespace {

/// Names the meetings among some shapes. Boxes and a sweep take turns; each sweep settles a layer.
/// A ring that is yet to be named can meet only `partners_`.
class MeetingNamer {
 public:
  MeetingNamer(std::span<const Ring> all, std::span<const std::uint32_t> shapes, double gap,
               ThreadTeam& team, std::vector<Meeting>& meetings)
      : shapes_(shapes),
        rings_(pick(all, shapes)),
        gap_(gap),
        team_(team),
        meetings_(meetings),
        isNamed_(shapes.size()),
        open_(shapes.size()) {
    std::iota(open_.begin(), open_.end(), 0U);
    partners_ = open_;
  }

  void run(const Tuning& tuning) {
    while (!open_.empty() && !partners_.empty()) {
      askBoxes(tuning);
      if (!open_.empty()) peelLayer();
    }
  }

 private:
  void askBoxes(const Tuning& tuning) {
    const RingIndex index(pick(rings_, partners_), team_);
    CancelPoller poller(team_);
    std::int64_t budget = tuning.budgetFor(open_.size() + partners_.size());
    for (; !open_.empty(); open_.pop_back()) {
      const std::uint32_t a = open_.back();
      if (isNamed_[a]) continue;
      index.search(Box::of(rings_[a]).reach(gap_), 0, budget, poller, [&](std::uint32_t found) {
        const std::uint32_t b = partners_[found];
        if (a != b && areWithin(outlineOf(rings_[a]), outlineOf(rings_[b]), gap_)) name(a, b);
        return static_cast<bool>(isNamed_[a]);
      });
      if (budget < 0) return;
      budget += tuning.budgetEarned;
    }
  }

  /// The partners that outlast the sweep meet none of the rings that it leaves unnamed.
  void peelLayer() {
    std::vector<std::uint32_t> swept = std::exchange(partners_, {});
    const std::size_t partnerCount = swept.size();
    if (std::exchange(hasPeeled_, true)) swept.insert(swept.end(), open_.begin(), open_.end());
    thinToLayer(pick(rings_, swept), gap_, team_, [&](std::uint32_t a, std::uint32_t b) {
      if (!isNamed_[swept[a]] || !isNamed_[swept[b]]) name(swept[a], swept[b]);
      const std::uint32_t loser = std::max(a, b);
      if (loser < partnerCount) partners_.push_back(swept[loser]);
      return loser;
    });
    std::erase_if(open_, [&](std::uint32_t ring) { return isNamed_[ring]; });
  }

  void name(std::uint32_t a, std::uint32_t b) {
    if (b < a) std::swap(a, b);
    isNamed_[a] = isNamed_[b] = true;
    const FlatOutline first = outlineOf(rings_[a]);
    const FlatOutline second = outlineOf(rings_[b]);
    const std::optional<Point> common = commonPoint(first, second);
    meetings_.push_back(
        {shapes_[a], shapes_[b], common ? *common : closestApproach(first, second, gap_).middle});
  }

  std::span<const std::uint32_t> shapes_;
  Buffer<Ring> rings_;
  double gap_;
  ThreadTeam& team_;
  std::vector<Meeting>& meetings_;
  std::vector<bool> isNamed_;
  std::vector<std::uint32_t> open_;
  std::vector<std::uint32_t> partners_;
  bool hasPeeled_ = false;  ///< Until then all are partners, and after that no open ring is.
};

}  // namespace

std::vector<Meeting> nameMeetings(const Shapes& shapes, double gap,
                                  std::span<const std::uint32_t> groups, const Execution& execution,
                                  const Tuning& tuning) {
  // Only shapes that share a cover can meet.
  const Covers covers =
      runPipeline(shapes, {.gap = gap, .groups = groups}, stepOf(execution, 0, 0.7), tuning);
  ThreadTeam team(stepOf(execution, 0.7, 1));
  team.beginPhase(1, covers.size());
  std::vector<Meeting> meetings =
      team.collect<Meeting>(covers.size(), [&](std::size_t begin, std::size_t end, auto& found) {
        for (std::size_t i = begin; i < end; ++i) {
          if (covers.members(i).size() == 1) continue;
          MeetingNamer(shapes.rings(), covers.members(i), gap, team, found).run(tuning);
        }
        team.advance(end - begin);
      });
  std::ranges::sort(meetings, {}, [](const Meeting& m) { return std::pair(m.first, m.second); });
  return meetings;
}

}  // namespace detail

std::vector<Meeting> findMeetings(const Shapes& shapes, const Execution& execution) {
  return detail::nameMeetings(shapes, 0, {}, execution, {});
}

}  // namespace convex_cover
