#pragma once

#include <convex_cover/shapes.h>

#include "tools/crs/map_scale.h"
#include "tools/run.h"

namespace convex_cover {

/// The CRS that a run works in, and what its distances come to there, as UNITS asks.
class Workspace {
 public:
  /// `given` may be none. `distances` names the parameters that UNITS applies to. For metres it
  /// reads the source once, has its edges followed if it chooses another CRS, and fails if no CRS
  /// is true to within 10%.
  Workspace(Source& source, const Crs& given, std::vector<std::string> distances, Run& run);

  /// That of an earlier run on the same source.
  Workspace(const Workspace& earlier, Run& run)
      : run_(run),
        sourceCrs_(earlier.sourceCrs_),
        crs_(earlier.crs_),
        distances_(earlier.distances_),
        isInMetres_(earlier.isInMetres_) {}

  const Crs& crs() const { return crs_; }

  /// In the units of crs().
  double distance(const std::string& parameter) const;
  double inCrsUnits(double given) const { return given / (isInMetres_ ? crs_.unitSize : 1); }

  /// In crs(), if it was given. One that names no CRS is in that of the source.
  std::optional<Point> point(const std::string& parameter) const;

  /// Warns if distances in the CRS's own units are not those on the ground, where the shapes lie.
  void warnOfScale(const Shapes& shapes) const;

  Progress& progress() const { return run_.progress; }

 private:
  void fitToGround(Source& source, bool mayMove);
  Region regionOf(Source& source) const;
  void noteAntimeridian(const Region& region) const;
  void logDistances(const Source& source) const;
  bool usesDistances() const;

  Run& run_;
  Crs sourceCrs_;
  Crs crs_;
  std::vector<std::string> distances_;
  bool isInMetres_;
};

/// Says that the work is planar, if the CRS is geographic.
void noteDegrees(const Crs& crs, Progress& progress);

}  // namespace convex_cover
