#include "ogr/reading/window_filter.h"

#include <algorithm>

#include "geometry/rings.h"
#include "ogr/gdal_api.h"

namespace convex_cover {

bool meetsWindow(std::span<const unsigned char> wkb, const Window& window, bool fillsClosedLines) {
  Parts parts;
  try {
    if (!wkb.empty()) readWkb(wkb, parts);
  } catch (const BadGeometry&) {
    return true;  // Whoever reads it next names the feature.
  }
  const auto areAll = [&](auto isOutside) {
    return std::ranges::all_of(parts.vertices, isOutside);
  };
  if (areAll([&](Point p) { return p.x < window.low.x; }) ||
      areAll([&](Point p) { return p.x > window.high.x; }) ||
      areAll([&](Point p) { return p.y < window.low.y; }) ||
      areAll([&](Point p) { return p.y > window.high.y; })) {
    return false;
  }
  if (!areAll([&](Point p) { return !window.holds(p); })) return true;

  std::vector<Point> corners{
      window.low, {window.high.x, window.low.y}, window.high, {window.low.x, window.high.y}};
  if (window.low.x == window.high.x || window.low.y == window.high.y)
    corners = {window.low, window.high};
  if (window.low == window.high) corners.pop_back();
  std::string boxWkb;
  wkb::appendConvex(boxWkb, corners);
  const GdalErrors errors;
  const OgrGeometry box = geometryOfWkb(boxWkb);
  if (fillsClosedLines) fillClosedLines(parts);
  mendRings(parts);
  const OgrGeometry geometry = geometryOfWkb(wkbOfParts(parts));
  if (geometry) OGR_G_CloseRings(geometry.get());
  return !geometry || OGR_G_Intersects(geometry.get(), box.get()) != 0 || errors.any();
}

}  // namespace convex_cover
