#pragma once

#include "core/outline/outline_scene.h"

namespace convex_cover::testing {

/// Says which guarantee the result breaks, or nothing. Exact, and slow: for small scenes.
std::string judgeOutlines(const OutlineScene& scene, const Fence& result);

/// judgeOutlines() on the scene's answer, which must be the same in another order of the shapes.
/// After a conflict it eases the scene as the conflict says, and that must end it.
std::string judgeOutlineScene(OutlineScene& scene, Random& random);

}  // namespace convex_cover::testing
