#pragma once

#include <convex_cover/cover.h>

#include "tools/arguments.h"

namespace convex_cover {

inline CoverShape coverShapeOf(const Arguments& arguments) {
  return arguments.text("SHAPE") == "box" ? CoverShape::kBox : CoverShape::kHull;
}

}  // namespace convex_cover
