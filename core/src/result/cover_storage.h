#pragma once

#include <convex_cover/cover.h>

namespace convex_cover::detail {

/// What copies of one Covers share.
struct CoverStorage {
  RingStore store;
  std::shared_ptr<const void> shapeCorners;
  Buffer<Ring> rings;
  Buffer<std::uint32_t> memberStarts;  ///< One more than there are covers.
  Buffer<std::uint32_t> members;
  std::vector<Merge> merges;
};

}  // namespace convex_cover::detail
