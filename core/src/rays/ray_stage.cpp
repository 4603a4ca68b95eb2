#include "rays/ray_stage.h"

#include "rays/nested_cleanup.h"
#include "rays/ray_shooting.h"

namespace convex_cover::detail {

bool RayStage::run(std::span<const std::uint8_t> isSuspect) {
  const std::uint32_t count = partition_.size();
  if (count < 2) return true;
  scene_.build(tuning_.budgetFor(count));
  // Its cover may swallow much that would be costly to settle atom by atom.
  if (count > tuning_.tileSize) grow(widestSuspect(isSuspect), 0);
  UnionFind& sets = partition_.sets();
  for (std::uint32_t seed = 0; seed < count && !scene_.isSpent(); ++seed) {
    const bool alone = sets.isRoot(seed) && sets.weight(seed) == partition_.atom(seed).size;
    if (!alone) continue;
    scene_.earn(tuning_.budgetEarned);
    // An earlier atom that reached the seed would have taken it.
    if (isSuspect.empty() || isSuspect[seed] != 0) grow(seed, seed + 1);
  }
  return !scene_.isSpent();
}

std::uint32_t RayStage::widestSuspect(std::span<const std::uint8_t> isSuspect) const {
  std::uint32_t widest = 0;
  double most = 0;
  for (std::uint32_t atom = 0; atom < isSuspect.size(); ++atom) {
    if (isSuspect[atom] == 0) continue;
    const Box box = partition_.boxOfAtom(atom);
    const double width = (box.maxX - box.minX) + (box.maxY - box.minY);
    if (width > most) widest = atom;
    most = std::max(most, width);
  }
  return widest;
}

void RayStage::grow(std::uint32_t seed, std::uint32_t firstOther) {
  hits_.clear();
  scene_.anyNear(partition_.boxOfAtom(seed), firstOther, [&](std::uint32_t atom) {
    if (atom != seed && scene_.reaches(outlineOf(partition_.atom(seed)), atom))
      hits_.push_back({atom, false});
    return false;
  });
  queue_.clear();
  newest_ = seed;
  while (!hits_.empty() && !scene_.isSpent()) {
    absorbHits(newest_);
    std::uint32_t cover = partition_.coverOf(seed);
    if (partition_.sets().weight(cover) <= tuning_.smallCover) {
      queue_.clear();
      findAround(cover, hits_);
      continue;
    }
    while (!scene_.isSpent()) {
      const auto ray = partition_.visit(cover, [&](const auto& hull) { return queue_.pop(hull); });
      if (!ray) break;
      shootRay(scene_, cover, ray->edge, hits_);
      absorbHits(ray->origin);
      cover = partition_.coverOf(seed);
    }
    findNested(scene_, cover, hits_);
    // Atoms from inside leave the hull as it is, so there is nothing new to ask about.
    const bool allAlone = std::all_of(hits_.begin(), hits_.end(), [&](const Hit& hit) {
      return hit.inside && partition_.isLone(hit.atom);
    });
    if (allAlone) absorbHits(newest_);
  }
}

void RayStage::findAround(std::uint32_t cover, std::vector<Hit>& hits) {
  partition_.visit(cover, [&](const auto& hull) {
    scene_.anyNear(boxOf(hull), 0, [&](std::uint32_t atom) {
      if (partition_.coverOf(atom) != cover && scene_.reaches(hull, atom)) {
        hits.push_back({atom, false});
      }
      return false;
    });
  });
}

void RayStage::absorbHits(std::uint32_t origin) {
  absorbInBulk(origin);
  for (const Hit& hit : hits_) {
    if (partition_.coverOf(origin) == partition_.coverOf(hit.atom)) continue;
    const std::uint32_t member = admit(origin, hit.atom);
    if (hit.inside) {
      partition_.swallow(member, hit.atom);
    } else {
      partition_.merge(member, hit.atom);
    }
    queueNewEdges(hit.atom);
  }
  hits_.clear();
}

/// An atom is lone only once, and these pay for the cover's own corners.
void RayStage::absorbInBulk(std::uint32_t origin) {
  lone_.clear();
  std::size_t corners = 0;
  for (const Hit& hit : hits_) {
    if (hit.inside || !partition_.isLone(hit.atom)) continue;
    lone_.push_back(hit.atom);
    corners += partition_.atom(hit.atom).size;
  }
  if (lone_.size() < 2 || corners < tuning_.bulkCorners) return;
  const std::uint32_t cover = partition_.coverOf(origin);
  if (corners < partition_.visit(
                    cover, [](const auto& hull) { return hull.size; }))
    return;
  partition_.mergeInBulk(cover, lone_, [&](std::uint32_t atom) { return admit(origin, atom); });
  queue_.clear();
  queueNewEdges(lone_.back());
}

std::uint32_t RayStage::admit(std::uint32_t origin, std::uint32_t atom) {
  poller_.tick();
  // Half as much, as the sweep is quick where covers grow.
  scene_.earn(tuning_.budgetEarned / 2);
  if (!partition_.keepsHistory()) return origin;
  return scene_.touchedMember(partition_.coverOf(origin), atom).value_or(origin);
}

void RayStage::queueNewEdges(std::uint32_t atom) {
  queue_.push(partition_.newEdges(), atom);
  if (!partition_.newEdges().empty()) newest_ = atom;
}

}  // namespace convex_cover::detail
