#pragma once

#include <convex_cover/route.h>

#include "route/free_mesh.h"

namespace convex_cover::detail::routing {

/// When the searches of one call share a TangentGraph. Tests force each way.
struct GraphPolicy {
  /// To build it costs about as much as to leave each corner this often without it.
  double cost = 3;
  std::size_t mostEdges = std::size_t{1} << 27;  ///< Some 3 GB, while it is built.
};

/// Router::findRoutes(): it splits the pairs into searches, and runs those on the team.
void survey(const FreeMesh& mesh, std::span<const Point> from, std::span<const Point> to,
            const RouteOptions& options, const std::function<void(const Routes&)>& take,
            ThreadTeam& team, const GraphPolicy& policy = {});

}  // namespace convex_cover::detail::routing
