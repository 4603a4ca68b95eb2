#pragma once

#include <cstdint>
#include <string>
#include <string_view>

// A geometry in a table's cell: WKT, GeoJSON, or WKB in hexadecimal, with PostGIS's SRID or none.
namespace convex_cover {

struct GeometryCell {
  std::string geometry;  ///< Without the SRID.
  bool isBinary = false;
  std::int64_t srid = 0;
};

GeometryCell splitGeometryCell(std::string_view cell);

/// Whether it is meant for one, unlike a word such as "Point".
bool isGeometryCell(std::string_view cell);

}  // namespace convex_cover
