#include "qgis/project_projections.h"

#include <qgscoordinatetransform.h>
#include <qgsexception.h>

#include "qgis/conversions.h"

namespace convex_cover {

Transform ProjectProjections::transform(const Crs& from, const Crs& to) const {
  if (choices_.coordinateOperations().isEmpty() ||
      !choices_.hasTransform(toQgis(from), toQgis(to))) {
    return OgrProjections::transform(from, to);
  }
  const QgsCoordinateTransform chosen(toQgis(from), toQgis(to), choices_);
  if (!chosen.isValid()) return {};
  return [chosen](std::span<Point> points) {
    for (Point& point : points) {
      try {
        double z = 0;
        chosen.transformInPlace(point.x, point.y, z);
      } catch (const QgsCsException&) {
        point = {HUGE_VAL, HUGE_VAL};
      }
    }
  };
}

}  // namespace convex_cover
