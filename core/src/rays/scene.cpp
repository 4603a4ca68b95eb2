#include "rays/scene.h"

namespace convex_cover::detail {

void Scene::build(std::int64_t budget) {
  budget_ = budget;
  tree_ = &partition_.boxes();
  tree_->seal();
  isUniform_.assign(tree_->entryCount(), 0);
}

std::optional<std::uint32_t> Scene::touchedMember(std::uint32_t cover, std::uint32_t atom) {
  std::int64_t allowance = 48;
  std::optional<std::uint32_t> member;
  const FlatOutline probe = outlineOf(partition_.atom(atom));
  tree_->any(partition_.boxOfAtom(atom).reach(gap_), 0, allowance, [&](std::uint32_t other) {
    if (partition_.coverOf(other) != cover) return --allowance < 0;
    if (areWithin(probe, outlineOf(partition_.atom(other)), gap_)) member = other;
    return member || (allowance -= Tuning::kTestCost) < 0;
  });
  return member;
}

bool Scene::learnIfMember(unsigned level, std::size_t entry, std::uint32_t cover) {
  const auto firstAtom = [](unsigned ofLevel, std::size_t ofEntry) {
    return ofEntry << (BoxTree::kFanBits * ofLevel);
  };
  countSteps();
  if (partition_.coverOf(firstAtom(level, entry)) != cover) return false;
  if (level == 0 || isUniform_[tree_->entryNumber(level, entry)] != 0) return true;
  budget_ -= 2;
  for (std::size_t child = entry * BoxTree::kFan; child < (entry + 1) * BoxTree::kFan; ++child) {
    if (firstAtom(level - 1, child) >= partition_.size()) break;
    if (!learnIfMember(level - 1, child, cover)) return false;
  }
  isUniform_[tree_->entryNumber(level, entry)] = 1;
  return true;
}

}  // namespace convex_cover::detail
