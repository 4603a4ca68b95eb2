#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "spatial/slab.h"
#include "support/thread_team.h"

namespace convex_cover::detail::spatial {

/// A view of a few edges in a row: from `before` to the first point, and on through the others.
struct Chain {
  const Point* before;
  const Point* points;
  std::uint32_t size;
  std::uint32_t tag;  ///< For the caller.
  double reach = 0;   ///< How far round the edges matters.
};

/// A static tree over chains, which stays selective where they are long and lie side by side.
class ChainTree {
 public:
  struct Bounds {
    Box box = Box::empty();
    double reach = 0;  ///< The greatest of its chains.
  };

  ChainTree() = default;
  ChainTree(std::vector<Chain> chains, ThreadTeam& team);

  bool isEmpty() const { return chains_.empty(); }
  const Bounds& bounds() const { return bounds_.back()[0]; }

  /// Works outwards from the chain at `finger`, which is fast if that is near. The seeker has:
  ///   rank(bounds, slab)  lower for what to try first; the slab may be null
  ///   wants(rank, bounds) whether to look inside
  ///   visit(chain, place) true to stop, which is then returned; a place can serve as a finger
  template <class Seeker>
  bool search(std::size_t finger, Seeker& seeker) const {
    if (isEmpty()) return false;
    if (searchAmong(0, finger, finger + 1, SIZE_MAX, seeker)) return true;
    for (std::size_t level = 0; level + 1 < bounds_.size(); ++level, finger /= kFan) {
      if (searchUnder(level + 1, finger / kFan, finger, seeker)) return true;
    }
    return false;
  }

 private:
  static constexpr std::size_t kFan = 4;

  template <class Seeker>
  bool searchUnder(std::size_t level, std::size_t node, std::size_t skipped, Seeker& seeker) const {
    const std::size_t end = std::min((node + 1) * kFan, bounds_[level - 1].size());
    return searchAmong(level - 1, node * kFan, end, skipped, seeker);
  }

  template <class Seeker>
  bool searchAmong(std::size_t level, std::size_t begin, std::size_t end, std::size_t skipped,
                   Seeker& seeker) const {
    countSteps();
    const Bounds* bounds = bounds_[level].data();
    const Slab* slabs = slabs_[level].empty() ? nullptr : slabs_[level].data();
    std::array<std::pair<double, std::size_t>, kFan> wanted;
    std::size_t count = 0;
    for (std::size_t node = begin; node < end; ++node) {
      if (node == skipped) continue;
      const Slab* slab = slabs != nullptr && slabs[node].exists() ? &slabs[node] : nullptr;
      const double rank = seeker.rank(bounds[node], slab);
      if (!seeker.wants(rank, bounds[node])) continue;
      std::size_t at = count++;
      for (; at > 0 && rank < wanted[at - 1].first; --at) wanted[at] = wanted[at - 1];
      wanted[at] = {rank, node};
    }
    for (std::size_t i = 0; i < count; ++i) {
      const auto [rank, node] = wanted[i];
      if (i > 0 && !seeker.wants(rank, bounds[node])) continue;
      if (level == 0 ? seeker.visit(chains_[node], node)
                     : searchUnder(level, node, SIZE_MAX, seeker)) {
        return true;
      }
    }
    return false;
  }

  void addSlab(std::size_t level, std::size_t node, std::size_t span, double scale);

  std::vector<Chain> chains_;
  std::vector<std::vector<Bounds>> bounds_;  ///< By level: the chains' first, the root's last.
  std::vector<std::vector<Slab>> slabs_;     ///< Likewise, where boxes are crowded.
};

}  // namespace convex_cover::detail::spatial
