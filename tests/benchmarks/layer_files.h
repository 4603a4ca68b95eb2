#pragma once

#include <string>

#include "support/scene.h"

namespace convex_cover::testing {

/// One shape for each part in the file's first layer, without its holes.
Scene readScene(const std::string& path);

void writeGeoPackage(const Scene& scene, const std::string& path);

}  // namespace convex_cover::testing
