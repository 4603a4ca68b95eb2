#pragma once

#include "tools/reading/ids.h"
#include "tools/reading/shape_reader.h"

namespace convex_cover {

/// A layer that claims to hold covers. Each part of a feature is one.
struct ClaimedCovers {
  struct Dent {
    std::uint32_t cover;
    Point where;
  };

  Shapes hulls;
  IdColumn ids;
  std::vector<Dent> dents;  ///< One for each cover that is not convex, has a hole or is curved.
};

/// Takes the IDs from `idField`, or from the feature IDs if that is negative. `crs` is as in
/// ShapeRequest.
ClaimedCovers readCovers(Source& source, int idField, const Crs& crs, Run& run);

/// The field that names covers: ID_FIELD, or else cover_id. Negative if there is neither.
int namingField(const Source& source, const Arguments& arguments);

}  // namespace convex_cover
