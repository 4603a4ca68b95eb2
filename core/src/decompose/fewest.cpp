#include "decompose/fewest.h"

#include <algorithm>
#include <bit>

// No chord is tested against the edges. Triangles that all turn left, and whose sides add up to the
// ring, can only tile the polygon; so a chord that leaves it is in no complete solution.
namespace convex_cover::detail::decomposing {

std::size_t FewestParts::solve(std::span<const Point> ring, std::size_t maxCorners) {
  ring_ = ring;
  maxCorners_ = maxCorners;
  const std::size_t count = ring.size();
  if (chords_.size() < count * count) chords_.resize(count * count);
  tops_.clear();
  std::array<std::uint8_t, kMostCorners> reflex;  // Falling.
  std::size_t reflexCount = 0;
  for (std::size_t i = 0; i < count; ++i) {
    isReflex_[i] =
        orient(ring[i == 0 ? count - 1 : i - 1], ring[i], ring[i + 1 < count ? i + 1 : 0]) <= 0;
    later_[i] = earlier_[i] = {};
  }
  if (std::count(isReflex_.begin(), isReflex_.begin() + count, true) == 0) isReflex_[0] = true;
  chord(0, count - 1) = {0, 0, UINT16_MAX};
  // Each part has a reflex corner to fan out from, so other chords are not needed.
  for (std::size_t i = count - 1; i-- > 0;) {
    addChord(i, i + 1, {0, 0, 0});
    if (isReflex_[i]) {
      for (std::size_t k = i + 2; k + 1 < count; ++k) solveChord(i, k);
    } else {
      for (std::size_t at = reflexCount; at-- > 0;) solveChord(i, reflex[at]);
    }
    if (i + 2 < count && (i == 0 || isReflex_[i] || isReflex_[count - 1])) solveChord(i, count - 1);
    if (isReflex_[i + 1] && i + 2 < count) reflex[reflexCount++] = i + 1;
  }
  return chord(0, count - 1).parts;
}

void FewestParts::addChord(std::size_t i, std::size_t k, Chord own) {
  chord(i, k) = own;
  later_[i][k / 64] |= std::uint64_t{1} << k % 64;
  earlier_[k][i / 64] |= std::uint64_t{1} << i % 64;
}

bool FewestParts::leadsInside(std::size_t from, std::size_t to) const {
  const Point before = ring_[from == 0 ? ring_.size() - 1 : from - 1];
  const Point after = ring_[from + 1 < ring_.size() ? from + 1 : 0];
  if (orient(ring_[from], after, ring_[to]) > 0) {
    return isReflex_[from] || orient(before, ring_[from], ring_[to]) > 0;
  }
  return isReflex_[from] && orient(before, ring_[from], ring_[to]) > 0;
}

void FewestParts::solveChord(std::size_t i, std::size_t k) {
  CornerSet apexes;
  std::uint64_t any = 0;
  for (std::size_t word = 0; word < apexes.size(); ++word) {
    any |= apexes[word] = later_[i][word] & earlier_[k][word];
  }
  if (any == 0 || (k - i + 1 < ring_.size() && !(leadsInside(i, k) && leadsInside(k, i)))) return;
  Chord own{static_cast<std::uint32_t>(tops_.size()), 0, UINT16_MAX};
  for (std::size_t word = 0; word < apexes.size(); ++word) {
    for (std::uint64_t bits = apexes[word]; bits != 0; bits &= bits - 1) {
      tryApex(i, 64 * word + std::countr_zero(bits), k, own);
    }
  }
  own.count = tops_.size() - own.first;
  if (own.count > 0) addChord(i, k, own);
}

/// On each side the triangle is either cut off, or joined to one of the best parts there.
void FewestParts::tryApex(std::size_t i, std::size_t j, std::size_t k, Chord& own) {
  const Chord left = chord(i, j);
  const Chord right = chord(j, k);
  const std::size_t apart = left.parts + right.parts + 1;
  const auto turn = [&](std::size_t a, std::size_t b, std::size_t c) {
    return orient(ring_[a], ring_[b], ring_[c]);
  };
  if (apart > own.parts + 2U || turn(i, j, k) <= 0) return;
  const auto narrow = [](std::size_t corner) { return static_cast<std::uint8_t>(corner); };
  for (std::uint32_t l = left.first; l <= left.first + left.count; ++l) {
    Top half{narrow(j),
             narrow(j),
             narrow(j),
             3,
             {l < left.first + left.count, false},
             {left.first, right.first}};
    std::size_t beforeApex = i;
    std::size_t parts = apart;
    if (half.isJoined[0]) {
      const Top part = tops_[l];
      if (part.corners >= maxCorners_ || (isReflex_[i] && turn(k, i, part.second) < 0)) continue;
      half.second = part.second;
      half.corners = part.corners + 1;
      half.beyond[0] = l;
      beforeApex = part.lastButOne;
      if (isReflex_[j] && turn(beforeApex, j, k) < 0) continue;
      --parts;
    }
    for (std::uint32_t r = right.first; r < right.first + right.count && parts <= own.parts + 1U;
         ++r) {
      const Top part = tops_[r];
      if (half.corners + part.corners - 2U > maxCorners_ ||
          (isReflex_[k] && turn(part.lastButOne, k, i) < 0) ||
          (isReflex_[j] && turn(beforeApex, j, part.second) < 0)) {
        continue;
      }
      offer({half.apex,
             half.second,
             part.lastButOne,
             narrow(half.corners + part.corners - 2),
             {half.isJoined[0], true},
             {half.beyond[0], r}},
            parts - 1, own);
    }
    offer(half, parts, own);
  }
}

void FewestParts::offer(const Top& top, std::size_t parts, Chord& own) {
  if (parts > own.parts) return;
  if (parts < own.parts) tops_.resize(own.first);
  own.parts = parts;
  const auto isAsNarrow = [](const Top& a, const Top& b) {
    return a.second >= b.second && a.lastButOne <= b.lastButOne;
  };
  const auto begin = tops_.begin() + own.first;
  if (std::any_of(begin, tops_.end(), [&](const Top& other) { return isAsNarrow(other, top); })) {
    return;
  }
  tops_.erase(
      std::remove_if(begin, tops_.end(), [&](const Top& other) { return isAsNarrow(top, other); }),
      tops_.end());
  tops_.push_back(top);
}

}  // namespace convex_cover::detail::decomposing
