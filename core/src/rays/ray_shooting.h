#pragma once

#include "rays/scene.h"

namespace convex_cover::detail {

/// Appends the atoms of other covers that an edge of `cover` reaches. The ray runs the whole
/// length of the edge, through any atom of its own cover.
void shootRay(Scene& scene, std::uint32_t cover, const Edge& edge, std::vector<Hit>& hits);

}  // namespace convex_cover::detail
