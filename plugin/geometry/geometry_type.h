#pragma once

#include <cstdint>

#include "geometry/wkb_writer.h"

namespace convex_cover {

/// A code of ISO WKB: a wkb::Type, plus 1000 for Z, 2000 for M or 3000 for both. Or one of:
using GeometryType = std::uint32_t;
inline constexpr GeometryType kMixedGeometry = 0;
inline constexpr GeometryType kNoGeometry = 100;

inline GeometryType flatType(GeometryType type) {
  return type % 1000;
}

/// The collection that holds geometries of this type; for any other, the type itself.
inline GeometryType multiType(GeometryType type) {
  const GeometryType dimensions = type - flatType(type);
  switch (flatType(type)) {
    case wkb::kPoint:
      return dimensions + wkb::kMultiPoint;
    case wkb::kLineString:
      return dimensions + wkb::kMultiLineString;
    case wkb::kPolygon:
      return dimensions + wkb::kMultiPolygon;
    case wkb::kCircularString:
    case wkb::kCompoundCurve:
      return dimensions + wkb::kMultiCurve;
    case wkb::kCurvePolygon:
      return dimensions + wkb::kMultiSurface;
    default:
      return type;
  }
}

}  // namespace convex_cover
