#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "support/box.h"
#include "support/steps.h"

#if defined(__SSE2__) || defined(_M_X64)
#include <emmintrin.h>
#define CONVEX_COVER_SSE2
#endif

namespace convex_cover::detail {

/// A static tree over boxes in the order given, which should be a spatial one. Entry e of level 0
/// is box e; entry e of a higher level bounds node e of the level below: its entries 8e to 8e + 7.
class BoxTree {
 public:
  static constexpr unsigned kFanBits = 3;
  static constexpr unsigned kFan = 1U << kFanBits;

  /// Makes room for `count` boxes, and keeps those it has. Then set() the rest, from any threads,
  /// and call seal() before a search.
  void resize(std::size_t count);
  Box operator[](std::size_t index) const { return boxIn(nodes_[index / kFan], index % kFan); }
  void set(std::size_t index, const Box& box) { setEntry(0, index, box); }
  void seal();

  /// Makes a box of a sealed tree, and those above it, hold another too.
  void widen(std::size_t index, Box other) {
    for (unsigned level = 0; level <= topLevel(); ++level, index /= kFan) {
      Box wider = box(level, index);
      wider.include(other);
      setEntry(level, index, wider);
    }
  }

  /// Its one node, number 0, is the root.
  unsigned topLevel() const { return levelStart_.size() - 1; }

  /// Entries of all levels, numbered together.
  std::size_t entryNumber(unsigned level, std::size_t entry) const {
    return levelStart_[level] * kFan + entry;
  }
  std::size_t entryCount() const { return nodes_.size() * kFan; }

  Box box(unsigned level, std::size_t entry) const {
    return boxIn(nodes_[levelStart_[level] + entry / kFan], entry % kFan);
  }

  /// Bit i is set if entry 8 * node + i meets the zone.
  unsigned overlaps(unsigned level, std::size_t node, const Box& zone) const {
    countSteps();
    const Node& boxes = nodes_[levelStart_[level] + node];
    unsigned mask = 0;
#ifdef CONVEX_COVER_SSE2
    for (unsigned i = 0; i < kFan; i += 2) {
      const __m128d x =
          _mm_and_pd(_mm_cmple_pd(_mm_load_pd(boxes.minX + i), _mm_set1_pd(zone.maxX)),
                     _mm_cmple_pd(_mm_set1_pd(zone.minX), _mm_load_pd(boxes.maxX + i)));
      const __m128d y =
          _mm_and_pd(_mm_cmple_pd(_mm_load_pd(boxes.minY + i), _mm_set1_pd(zone.maxY)),
                     _mm_cmple_pd(_mm_set1_pd(zone.minY), _mm_load_pd(boxes.maxY + i)));
      mask |= static_cast<unsigned>(_mm_movemask_pd(_mm_and_pd(x, y))) << i;
    }
#else
    for (unsigned i = 0; i < kFan; ++i) {
      const Box entry{boxes.minX[i], boxes.minY[i], boxes.maxX[i], boxes.maxY[i]};
      mask |= static_cast<unsigned>(entry.meets(zone)) << i;
    }
#endif
    return mask;
  }

  /// Calls found(index) for each box from `first` on that meets the zone, until it returns true.
  /// Counts `visits` down by one for each node, and gives up, returning true, when none are left.
  template <class Found>
  bool any(const Box& zone, std::size_t first, std::int64_t& visits, Found found) const {
    return anyUnder(topLevel(), 0, zone, first, visits, found);
  }

  template <class Found>
  bool any(const Box& zone, Found found) const {
    std::int64_t visits = INT64_MAX;
    return any(zone, 0, visits, found);
  }

 private:
  struct alignas(16) Node {
    double minX[kFan];
    double minY[kFan];
    double maxX[kFan];
    double maxY[kFan];
  };

  static Box boxIn(const Node& node, std::size_t slot) {
    return {node.minX[slot], node.minY[slot], node.maxX[slot], node.maxY[slot]};
  }

  void setEntry(unsigned level, std::size_t entry, const Box& box) {
    Node& node = nodes_[levelStart_[level] + entry / kFan];
    const std::size_t slot = entry % kFan;
    node.minX[slot] = box.minX;
    node.minY[slot] = box.minY;
    node.maxX[slot] = box.maxX;
    node.maxY[slot] = box.maxY;
  }

  template <class Found>
  bool anyUnder(unsigned level, std::size_t node, const Box& zone, std::size_t first,
                std::int64_t& visits, Found& found) const {
    if (--visits < 0) return true;
    unsigned mask = overlaps(level, node, zone);
    const std::size_t firstEntry = first >> (kFanBits * level);
    if (firstEntry >= (node + 1) * kFan) return false;
    if (firstEntry > node * kFan) mask &= ~0U << (firstEntry % kFan);
    for (; mask != 0; mask &= mask - 1) {
      const std::size_t entry = node * kFan + std::countr_zero(mask);
      if (level == 0 ? found(static_cast<std::uint32_t>(entry))
                     : anyUnder(level - 1, entry, zone, first, visits, found)) {
        return true;
      }
    }
    return false;
  }

  std::size_t count_ = 0;
  Buffer<Node> nodes_;
  std::vector<std::size_t> levelStart_;
};

}  // namespace convex_cover::detail
