#pragma once

#include "ogr/writing/outputs.h"

namespace convex_cover {

/// The destination is a connection, and its layer is TABLE or SCHEMA.TABLE. It connects at once.
Output postgresOutput(Destination destination);

}  // namespace convex_cover
