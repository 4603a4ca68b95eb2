#pragma once

#include "merging/partition.h"
#include "support/scene.h"
#include "support/thread_team.h"

namespace convex_cover::testing {

/// A partition that has just started on a scene, with all that a stage needs.
struct Started {
  explicit Started(const Scene& scene, std::size_t flatChain = 128)
      : shapes(shapesOf(scene)), forest(scene.size()), partition(log, flatChain) {
    atoms.resize(shapes.size());
    for (std::uint32_t i = 0; i < shapes.size(); ++i) {
      atoms.setRing(i, shapes.rings()[i]);
      atoms.leaves[i] = i;
      forest.plant(i, i);
    }
    partition.start(atoms);
  }

  bool areMerged(std::uint32_t a, std::uint32_t b) {
    return partition.coverOf(a) == partition.coverOf(b);
  }

  Shapes shapes;
  detail::ThreadTeam team{{}};
  detail::MergeForest forest;
  detail::MergeLog log{forest, false};
  detail::Atoms atoms;
  detail::Partition partition;
};

}  // namespace convex_cover::testing
