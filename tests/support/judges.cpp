#include "support/judges.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "check/tuned_check.h"
#include "margin/margin.h"
#include "pairs/tuned_separators.h"
#include "pipeline/pipeline.h"
#include "support/oracle.h"

namespace convex_cover::testing {
namespace {

using Groups = std::span<const std::uint32_t>;
using Faulty = std::vector<std::pair<std::uint32_t, Point>>;

std::uint32_t groupOf(Groups groups, std::size_t index) {
  return groups.empty() ? 0 : groups[index];
}

Scene grownHulls(const Scene& scene, const CoverOptions& options) {
  Scene result;
  for (const Vertices& shape : scene) result.push_back(oracle::hull(shape));
  if (options.margin == 0 && options.margins.empty()) return result;
  detail::RingStore store;
  const Shapes shapes = shapesOf(scene);
  for (std::size_t i = 0; i < scene.size(); ++i) {
    const double radius = options.margin + (options.margins.empty() ? 0 : options.margins[i]);
    detail::Margin margin(options.segments);
    result[i] = copyOf(margin.grow(shapes.rings()[i], radius, store).corners());
  }
  return result;
}

template <class Judge>
std::string underEachTuning(Random& random, Judge judge) {
  int index = 0;
  for (const detail::Tuning& tuning : tunings(random)) {
    const std::string complaint = judge(tuning);
    if (!complaint.empty()) return complaint + " under tuning " + std::to_string(index);
    ++index;
  }
  return {};
}

bool isEachJustified(std::span<const Merge> merges, Scene held, const CoverOptions& options) {
  std::vector<std::uint32_t> holder(held.size());
  std::iota(holder.begin(), holder.end(), 0U);
  for (Vertices& shape : held) shape = oracle::enclosure(shape, options.shape);
  for (const Merge merge : merges) {
    const std::uint32_t a = holder[merge.first];
    const std::uint32_t b = holder[merge.second];
    if (a == b || !oracle::areWithin(held[a], held[b], options.gap)) return false;
    std::ranges::copy(held[b], std::back_inserter(held[a]));
    held[a] = oracle::enclosure(held[a], options.shape);
    std::ranges::replace(holder, b, a);
  }
  return true;
}

Faulty uncontained(const Scene& inner, Groups innerGroups, const Scene& outer, Groups outerGroups) {
  Faulty faults;
  for (std::uint32_t i = 0; i < inner.size(); ++i) {
    const auto areHeld = [&](std::span<const Point> corners) {
      for (std::size_t k = 0; k < outer.size(); ++k) {
        if (groupOf(outerGroups, k) == groupOf(innerGroups, i) &&
            std::ranges::all_of(corners, [&](Point p) { return oracle::contains(outer[k], p); })) {
          return true;
        }
      }
      return false;
    };
    if (areHeld(inner[i])) continue;
    const auto outside = std::ranges::find_if(inner[i], [&](const Point& p) {
      return !areHeld({&p, 1});
    });
    faults.emplace_back(i, outside != inner[i].end() ? *outside : inner[i][0]);
  }
  return faults;
}

Faulty listOf(const std::vector<Fault>& faults) {
  Faulty list;
  for (const Fault& fault : faults) list.emplace_back(fault.index, fault.where);
  return list;
}

using Pairs = std::set<std::pair<std::uint32_t, std::uint32_t>>;

Pairs pairsWithin(const Scene& hulls, Groups groups, double gap) {
  Pairs pairs;
  for (std::uint32_t a = 0; a < hulls.size(); ++a) {
    for (std::uint32_t b = a + 1; b < hulls.size(); ++b) {
      if (groupOf(groups, a) == groupOf(groups, b) && oracle::areWithin(hulls[a], hulls[b], gap)) {
        pairs.emplace(a, b);
      }
    }
  }
  return pairs;
}

bool namesEveryCover(const Faults& faults, const Pairs& meeting, const Pairs& close) {
  std::set<std::uint32_t> named;
  for (const auto* list : {&faults.meetings, &faults.tooClose}) {
    for (const Meeting& pair : *list) {
      if (!close.contains({pair.first, pair.second}) ||
          meeting.contains({pair.first, pair.second}) != (list == &faults.meetings)) {
        return false;
      }
      named.insert({pair.first, pair.second});
    }
  }
  return (named.empty() || faults.meetings.size() + faults.tooClose.size() < named.size()) &&
         std::ranges::all_of(close, [&](const auto& pair) {
           return named.contains(pair.first) && named.contains(pair.second);
         });
}

}  // namespace

std::vector<PlainCover> expectedCovers(const Scene& scene, const CoverOptions& options) {
  return oracle::cover(grownHulls(scene, options), options.gap, options.groups, options.shape);
}

Scene trueCovers(const Scene& scene, const CoverOptions& options) {
  Scene covers;
  for (const PlainCover& each : expectedCovers(scene, options)) covers.push_back(each.corners);
  return covers;
}

std::string judgeCover(const Scene& scene, const CoverOptions& options, Random& random) {
  const std::vector<PlainCover> expected = expectedCovers(scene, options);
  const Shapes shapes = shapesOf(scene);
  return underEachTuning(random, [&](const detail::Tuning& tuning) {
    const Covers covers = detail::runPipeline(shapes, options, {}, tuning);
    if (plain(covers) != expected) return "wrong covers";
    if (plain(detail::runPipelineInPlace(shapesOf(scene), options, {}, tuning)) != expected)
      return "wrong covers in place";
    if (!options.recordMerges) return "";
    if (covers.merges().size() != scene.size() - covers.size()) return "wrong number of merges";
    return isEachJustified(covers.merges(), grownHulls(scene, options), options) ? "" : "bad merge";
  });
}

std::string judgeNearPairs(const Scene& hulls, double distance, Random& random) {
  const Pairs expected = pairsWithin(hulls, {}, distance);
  const Shapes shapes = shapesOf(hulls);
  return underEachTuning(random, [&](const detail::Tuning& tuning) {
    const auto pairOf = [](const Separator& line) { return std::pair(line.first, line.second); };
    const auto found = detail::separators(shapes, distance, {}, tuning);
    return std::ranges::equal(found, expected, {}, pairOf) ? "" : "wrong pairs";
  });
}

std::string judgeCheck(const Scene& scene, const Scene& claimed, const CoverOptions& options,
                       Groups claimedGroups, Random& random) {
  Scene claims;
  std::vector<std::uint32_t> notBoxes;
  for (const Vertices& claim : claimed) {
    if (oracle::enclosure(claim, options.shape) != oracle::hull(claim)) {
      notBoxes.push_back(claims.size());
    }
    claims.push_back(oracle::enclosure(claim, options.shape));
  }
  Scene truth;
  std::vector<std::uint32_t> trueGroups;
  for (const PlainCover& cover : expectedCovers(scene, options)) {
    truth.push_back(cover.corners);
    trueGroups.push_back(groupOf(options.groups, cover.members[0]));
  }
  const Faulty uncovered =
      uncontained(grownHulls(scene, options), options.groups, claims, claimedGroups);
  const Faulty tooLarge = uncontained(claims, claimedGroups, truth, trueGroups);
  const Pairs meeting = pairsWithin(claims, claimedGroups, 0);
  const Pairs close = options.gap > 0 ? pairsWithin(claims, claimedGroups, options.gap) : meeting;
  if (uncovered.empty() && tooLarge.empty() && close.empty() &&
      !std::ranges::is_permutation(claims, truth)) {
    return "wrong covers with no fault";
  }
  const Shapes shapes = shapesOf(scene);
  const Shapes covers = shapesOf(claimed);
  return underEachTuning(random, [&](const detail::Tuning& tuning) {
    const Faults faults = detail::checkCovers(shapes, covers, options, claimedGroups, {}, tuning);
    if (listOf(faults.uncovered) != uncovered) return "wrong uncovered";
    if (listOf(faults.tooLarge) != tooLarge) return "wrong too large";
    if (!std::ranges::equal(faults.notBoxes, notBoxes, {}, &Fault::index)) return "wrong boxes";
    return namesEveryCover(faults, meeting, close) ? "" : "wrong meetings";
  });
}

}  // namespace convex_cover::testing
