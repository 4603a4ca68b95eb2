#pragma once

#include <convex_cover/cover.h>

#include "support/tuning.h"

namespace convex_cover::detail {

/// cover(), with the thresholds in the caller's hands.
Covers runPipeline(const Shapes& shapes, const CoverOptions& options, const Execution& execution,
                   const Tuning& tuning);

/// coverInPlace(), likewise.
Covers runPipelineInPlace(Shapes shapes, const CoverOptions& options, const Execution& execution,
                          const Tuning& tuning);

}  // namespace convex_cover::detail
