#pragma once

#include <convex_cover/simplify.h>

#include "simplify/area_curve.h"
#include "simplify/layout.h"

namespace convex_cover::detail::simplifying {

/// A tree of merges that ends in one cover. The first nodes are the covers at the start, by slot,
/// and each node comes before its parent. Nodes of which none is above another have hulls that are
/// more than the gap apart, so any *cut* through the tree is a valid set of covers.
struct Hierarchy {
  struct Node {
    std::uint32_t parent;  ///< The root's is past all nodes.
    Slot slot;             ///< Of one of its covers.
    double bridges;        ///< The squares of the distances that its merges spanned.
    std::size_t firstEstimate;
    std::size_t endEstimate;
  };

  std::size_t leafCount = 0;
  std::vector<Node> nodes;
  std::vector<Estimate> estimates;  ///< For each node, by falling corners.

  std::span<Estimate> estimatesOf(std::uint32_t node) {
    return {estimates.data() + nodes[node].firstEstimate,
            estimates.data() + nodes[node].endEstimate};
  }
};

/// What makes one hierarchy over some covers differ from another.
struct Style {
  std::uint64_t variant = 0;  ///< Each but 0 upsets the prices of the last merges in its own way.
  std::vector<std::uint32_t> strips = {};  ///< None, or by slot. Each strip merges by itself first.
};

/// Merges neighbours until one cover is left, the cheapest first. A merge is priced by its whole
/// closure, so one that sets off an avalanche comes late. Advances the team by one for each cover.
Hierarchy buildHierarchy(Layout& layout, const SimplifyOptions& options, const Style& style,
                         ThreadTeam& team);

}  // namespace convex_cover::detail::simplifying
