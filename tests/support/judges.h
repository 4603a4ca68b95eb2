#pragma once

#include <string>

#include "support/random_scenes.h"

// Each runs the core under all tunings(), which force on every stage, and compares it with the
// oracle. It returns what is wrong, or nothing.
namespace convex_cover::testing {

/// The covers, and that each recorded merge is justified by those before it.
std::string judgeCover(const Scene& scene, const CoverOptions& options, Random& random);

/// The pairs that get a separator. Needs disjoint hulls.
std::string judgeNearPairs(const Scene& hulls, double distance, Random& random);

/// Every list of faults.
std::string judgeCheck(const Scene& scene, const Scene& claimed, const CoverOptions& options,
                       std::span<const std::uint32_t> claimedGroups, Random& random);

/// By the oracle, but for the margin, which margin_test.cpp judges. Needs margins whose sums
/// are exact.
std::vector<PlainCover> expectedCovers(const Scene& scene, const CoverOptions& options);

/// Their corners.
Scene trueCovers(const Scene& scene, const CoverOptions& options = {});

}  // namespace convex_cover::testing
