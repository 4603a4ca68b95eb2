#pragma once

#include "data/crs.h"
#include "ogr/gdal_api.h"

namespace convex_cover {

/// None for null, and for the placeholders that a GeoPackage has instead of no CRS.
Crs toCrs(OGRSpatialReferenceH reference);

/// Null for none.
SpatialReference toReference(const Crs& crs);

/// For a writer. Drivers guess a code for a CRS that has none, and take UTM in feet for UTM in
/// metres; where the guess would be wrong, this has a code of its own.
SpatialReference toStoredReference(const Crs& crs);

/// With the EPSG code that it equals, if it has or matches one; or else none.
Crs withEpsgCode(const Crs& crs);

/// By a PROJ string that takes and gives x before y. Empty if it is not valid.
Transform transformByOperation(const std::string& operation, bool isReversed);

class OgrProjections : public Projections {
 public:
  Crs parse(const std::string& text) const override;
  bool areSame(const Crs& a, const Crs& b) const override;
  Transform transform(const Crs& from, const Crs& to) const override;
  std::optional<Globe> globeOf(const Crs& crs) const override;
  Crs onGlobe(const Crs& map, const Globe& globe) const override;
  std::string doubtOfDatumShift(const Crs& from, const Crs& to, Point place) const override;
};

}  // namespace convex_cover
