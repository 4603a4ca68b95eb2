#pragma once

#include <array>

#include "data/source.h"
#include "tables/coordinate_text.h"

namespace convex_cover {

/// The fields that make up one coordinate. Any but the first may be -1, for none.
struct AxisColumns {
  int value;
  int minutes = -1;
  int seconds = -1;
  int hemisphere = -1;
  bool namesHemisphere = false;  ///< Or else that field merely comes next.
};

using CoordinateColumns = std::array<AxisColumns, 2>;

/// How a column's numbers become coordinates, as its name and its cell in the row of units say.
struct AxisUnit {
  double scale = 1;  ///< To the unit of the CRS.
  bool isSouthOrWest = false;
  bool hasMinutes = false;  ///< Such as DDMMSS or DD.MM, so a bare number is no decimal degree.
};

/// Fails if they name the other axis, or a unit of angles other than degrees.
AxisUnit unitOfAxis(const Source& table, int field, Axis axis);

/// By their names alone, so that the rows must still bear out all but the first of each axis.
/// Nothing if there are none. Fails if several may be meant.
std::optional<CoordinateColumns> findCoordinateColumns(const Source& table,
                                                       const ReadingHints& hints);

}  // namespace convex_cover
