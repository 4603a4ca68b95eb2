#pragma once

#include <convex_cover/detail/ring_store.h>

#include <functional>

#include "support/thread_team.h"

namespace convex_cover::detail {

/// Drops rings until no two of the rest are within the gap (Shamos and Hoey). For each such pair
/// that it finds, loser(a, b) says which of the two goes. O(n) tests of distance.
void thinToLayer(std::span<const Ring> rings, double gap, ThreadTeam& team,
                 const std::function<std::uint32_t(std::uint32_t, std::uint32_t)>& loser);

inline constexpr std::uint32_t kNoHolder = UINT32_MAX;

/// For each point, the ring that holds it, or kNoHolder. Needs disjoint rings. O(log N) for each
/// ring and point.
Buffer<std::uint32_t> locateInLayer(std::span<const Ring> rings, std::span<const Point> points,
                                    ThreadTeam& team);

/// The rings with these indices.
Buffer<Ring> pick(std::span<const Ring> rings, std::span<const std::uint32_t> indices);

}  // namespace convex_cover::detail
