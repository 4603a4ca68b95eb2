#pragma once

#include <convex_cover/detail/ring_store.h>

namespace convex_cover::detail {

/// What a stage takes and what it gives: convex sets, each standing for one tree of the merge
/// forest. Any justified merge is safe, so one stage's covers are the next one's pieces.
struct Pieces {
  Buffer<Ring> rings;
  Buffer<std::uint32_t> shapes;  ///< For each ring, one shape that it holds.

  std::size_t size() const { return rings.size(); }

  void add(const Ring& ring, std::uint32_t shape) {
    rings.push_back(ring);
    shapes.push_back(shape);
  }

  void resize(std::size_t count) {
    rings.resize(count);
    shapes.resize(count);
  }
};

}  // namespace convex_cover::detail
