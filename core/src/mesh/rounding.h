#pragma once

#include "mesh/mesh.h"
#include "mesh/pace.h"

namespace convex_cover::detail::meshing {

/// Rids the outline of the filled triangles of its implicit vertices, and returns how far at
/// most that moved it. Free space only shrinks, and so no edges come to cross. Afterwards only
/// outlineOf() may be asked of the mesh.
double roundCrossings(Mesh& mesh, Pace& pace);

}  // namespace convex_cover::detail::meshing
