#pragma once

#include "ids.h"
#include "reading/shape_reader.h"

namespace convex_cover {

/// A layer that claims to hold covers. Each part of a feature is one.
struct ClaimedCovers {
  struct Dent {
    std::uint32_t cover;
    Point where;
  };

  Shapes hulls;
  std::vector<Id> ids;
  std::vector<Dent> dents;  ///< One for each cover that is not convex, has a hole or is curved.
};

/// Takes the IDs from `idField`, or from the feature IDs if that is negative.
ClaimedCovers readCovers(const Input& input, int idField, ShapeRequest request, Progress& progress);

}  // namespace convex_cover
