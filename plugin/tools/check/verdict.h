#pragma once

#include "tools/run.h"

namespace convex_cover {

/// A feature of one of the inputs.
struct Origin {
  Value layer;
  Value featureId;
};

struct FaultRow {
  const char* kind;
  Point where;
  Origin origin;
  Origin other = {};
};

/// The faults of one kind must come together. `ifNone` is the summary if there are none, and
/// `checked` counts what was checked, such as "3 covers".
Results verdictOn(std::vector<FaultRow> faults, const std::string& checked,
                  const std::string& ifNone, const Crs& crs, const Run& run);

}  // namespace convex_cover
