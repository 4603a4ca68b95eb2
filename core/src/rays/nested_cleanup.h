#pragma once

#include "rays/scene.h"

namespace convex_cover::detail {

/// Appends every atom of another cover that the hull of `cover` reaches. After its edges have
/// been shot, these are the atoms nested in it, which no ray meets.
void findNested(Scene& scene, std::uint32_t cover, std::vector<Hit>& hits);

}  // namespace convex_cover::detail
