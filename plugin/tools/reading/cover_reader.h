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
  std::vector<std::uint32_t> featureOf;  ///< As in LayerShapes.
  bool wereMoved = false;                ///< To another CRS.
};

/// Receives one more value of every feature.
struct FieldReader {
  int field = -1;  ///< Negative for the feature ID.
  std::function<void(const Value& value, std::int64_t featureId)> handle = {};
};

/// Takes the IDs from `idField`, or from the feature IDs if that is negative. `crs` is as in
/// ShapeRequest.
ClaimedCovers readCovers(Source& source, int idField, const Crs& crs, Run& run,
                         const FieldReader& extra = {});

/// The field that names covers: ID_FIELD, or else cover_id. Negative if there is neither.
int namingField(const Source& source, const Arguments& arguments);

/// With the IDs of namingField(). Fails, and names the features, unless all are convex.
ClaimedCovers readConvexCovers(Source& source, const Crs& crs, Run& run,
                               const FieldReader& extra = {});

/// Fails, and names the features, if any meet. Takes the current phase.
void requireDisjoint(const ClaimedCovers& covers, Progress& progress);

}  // namespace convex_cover
