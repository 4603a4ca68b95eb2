#pragma once

#include "command/hosted/channel.h"
#include "ogr/writing/outputs.h"

namespace convex_cover {

/// A file, which is written here; or a layer, whose rows go to the host. Either is staged, checked
/// and installed with the others. Fails for a place that cannot be written safely. `output` must
/// outlive the result.
Output hostedOutput(const Json& output, Channel& channel);

}  // namespace convex_cover
