#include "decompose/fewest.h"

#include <gtest/gtest.h>

#include <algorithm>
#include "core/decompose/piece_scene.h"

namespace convex_cover::testing {
namespace {

bool isDiagonal(const Vertices& ring, std::size_t i, std::size_t k) {
  const auto parts = [&](std::size_t from, std::size_t to) {
    Vertices part{ring[from]};
    while (from != to) part.push_back(ring[from = (from + 1) % ring.size()]);
    return part;
  };
  for (const Vertices& part : {parts(i, k), parts(k, i)}) {
    double twiceArea = 0;
    for (std::size_t j = 0; j < part.size(); ++j) {
      const Point a = part[j];
      const Point b = part[(j + 1) % part.size()];
      twiceArea += a.x * b.y - a.y * b.x;
      if (j == 0 || j + 1 == part.size()) continue;
      const bool isAcross =
          detail::orient(ring[i], ring[k], a) * detail::orient(ring[i], ring[k], b) < 0;
      if (isAcross && detail::orient(a, b, ring[i]) != detail::orient(a, b, ring[k])) return false;
    }
    if (twiceArea <= 0) return false;
  }
  return true;
}

/// Tries every diagonal from one reflex corner, as some diagonal must end there.
std::size_t fewestByTrial(const Vertices& ring) {
  const std::size_t n = ring.size();
  for (std::size_t i = 0; i < n; ++i) {
    if (detail::orient(ring[(i + n - 1) % n], ring[i], ring[(i + 1) % n]) >= 0) continue;
    Vertices turned = ring;
    std::rotate(turned.begin(), turned.begin() + i, turned.end());
    std::size_t fewest = n;
    for (std::size_t k = 2; k + 1 < n; ++k) {
      if (!isDiagonal(turned, 0, k)) continue;
      Vertices rest(turned.begin() + k, turned.end());
      rest.push_back(turned[0]);
      fewest = std::min(
          fewest, fewestByTrial({turned.begin(), turned.begin() + k + 1}) + fewestByTrial(rest));
    }
    return fewest;
  }
  return 1;
}

TEST(FewestParts, AreAsFewAsTrialFindsAndSoAreThePieces) {
  Random random(testSeed());
  for (int round = 0; round < 200; ++round) {
    Vertices star(random.integer(4, 10));
    for (std::size_t i = 0; i < star.size(); ++i) {
      const double angle = (i + random.real(0, 0.9)) * 6.28 / star.size();
      const double radius = random.real(0.1, 1);
      star[i] = {radius * std::cos(angle), radius * std::sin(angle)};
    }
    const std::size_t fewest = fewestByTrial(star);
    const PieceScene scene{{{{star}}}};
    ASSERT_EQ(detail::decomposing::FewestParts().solve(star, SIZE_MAX), fewest) << scene.text();
    ASSERT_EQ(scene.decompose().pieces.size(), fewest) << scene.text();
  }
}

}  // namespace
}  // namespace convex_cover::testing
