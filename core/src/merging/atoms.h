#pragma once

#include <convex_cover/detail/ring_store.h>

#include "support/box_tree.h"

namespace convex_cover::detail {

/// What a stage takes and what it gives: convex sets, each standing for one tree of the merge
/// forest. Any justified merge is safe, so one stage's covers are the next one's atoms.
struct Atoms {
  Buffer<Ring> rings;
  BoxTree boxes;                 ///< Of the rings. The ray stage seals it.
  Buffer<std::uint32_t> leaves;  ///< For each ring, one leaf of its tree.

  std::size_t size() const { return rings.size(); }

  void setRing(std::size_t index, const Ring& ring) {
    rings[index] = ring;
    boxes.set(index, Box::of(ring));
  }

  void append(const Atoms& other) {
    const std::size_t start = size();
    resize(start + other.size());
    std::ranges::copy(other.rings, rings.data() + start);
    for (std::size_t i = 0; i < other.size(); ++i) boxes.set(start + i, other.boxes[i]);
    std::ranges::copy(other.leaves, leaves.data() + start);
  }

  void resize(std::size_t count) {
    rings.resize(count);
    boxes.resize(count);
    leaves.resize(count);
  }
};

}  // namespace convex_cover::detail
