#pragma once

#include <convex_cover/outline.h>

#include "tools/crs/workspace.h"
#include "tools/outline/page.h"

namespace convex_cover {

/// Says which limits conflict, and gives a value that works.
[[noreturn]] void failOnConflict(const OutlineConflict& conflict, const Workspace& workspace,
                                 const Page& page);

}  // namespace convex_cover
