#pragma once

#include <convex_cover/check.h>

#include "tools/run.h"

namespace convex_cover {

/// A message for each likely cause of the faults, with its remedy. There may be none.
/// `wereMoved` says that some of the covers were transformed.
std::vector<std::string> likelyCauses(const Faults& faults, const Shapes& claimed, bool wereMoved,
                                      const Run& run);

}  // namespace convex_cover
