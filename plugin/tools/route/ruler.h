#pragma once

#include <convex_cover/route.h>

#include <array>

#include "tools/run.h"

namespace convex_cover {

/// Measures in the unit of the run: for metres on the ellipsoid, and else in the plane.
class Ruler {
 public:
  /// A point, made ready to be measured from.
  struct Mark {
    std::array<double, 3> position;
    std::array<double, 3> up = {};
  };

  /// Routes stay in the hull of `outermost`. Logs what the map's scale there may cost them, and
  /// fails if that is too much.
  Ruler(const Crs& crs, std::vector<Point> outermost, Run& run);

  /// What no route of that length exceeds in the units of the CRS.
  double onMap(double length) const { return length * mostUnits_; }

  /// For the log, with its unit.
  std::string text(double length) const;

  std::vector<Mark> marksOf(std::vector<Point> points) const;

  /// Along the geodesic, to 2 cm at 1,000 km and 5 m at 3,000 km.
  static double between(const Mark& a, const Mark& b);

  /// Sets the length of each route. The waypoints' numbers must hold until forget().
  void measure(const Routes& routes, std::vector<double>& lengths);
  void forget() { markOfNumber_.clear(); }

 private:
  std::string unit_;
  double unitSize_ = 1;
  double mostUnits_ = 1;
  std::optional<Globe> globe_;
  Transform toGlobe_;
  std::vector<Mark> marks_;
  std::vector<std::uint32_t> markOfNumber_;
};

}  // namespace convex_cover
