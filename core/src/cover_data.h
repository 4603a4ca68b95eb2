#pragma once

#include <convex_cover/cover.h>

#include "merging/merge_forest.h"
#include "merging/pieces.h"
#include "support/crew.h"

namespace convex_cover::detail {

struct CoverData {
  RingStore store;
  std::shared_ptr<const void> shapeCorners;
  Buffer<Ring> rings;
  Buffer<std::uint32_t> memberStarts;  ///< One more than there are covers.
  Buffer<std::uint32_t> members;
  std::vector<Merge> merges;
};

/// Puts the covers, whose corners are in `store` or in the shapes, in their final order and lists
/// their members.
Covers assemble(Pieces covers, RingStore store, MergeForest& forest, const Shapes& shapes,
                const CoverOptions& options, Crew& crew);

}  // namespace convex_cover::detail
