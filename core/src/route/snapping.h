#pragma once

#include <optional>
#include <vector>

#include "route/places.h"

namespace convex_cover::detail::routing {

/// Router::snap().
std::vector<std::optional<Point>> snapPlaces(const FreeMesh& mesh, const Places& places,
                                             double limit, ThreadTeam& team);

}  // namespace convex_cover::detail::routing
