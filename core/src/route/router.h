#pragma once

#include <convex_cover/route.h>

#include "route/free_mesh.h"

namespace convex_cover::detail::routing {

/// What a Router holds.
std::shared_ptr<const FreeMesh> freeMeshOf(const Geometries& obstacles,
                                           const RouterOptions& options, ThreadTeam& team);

}  // namespace convex_cover::detail::routing
