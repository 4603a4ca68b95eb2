#pragma once

#include <convex_cover/point.h>

#include <cmath>
#include <functional>
#include <optional>
#include <span>
#include <string>

namespace convex_cover {

/// A coordinate reference system. Its x is always the easting or the longitude.
struct Crs {
  std::string wkt;   ///< Empty for none.
  std::string name;  ///< For messages.
  double epoch = 0;
  bool isGeographic = false;
  std::string unit;
  double unitSize = 1;  ///< In metres; in degrees if it is geographic.

  explicit operator bool() const { return !wkt.empty(); }
};

/// The longitudes and latitudes, in degrees, that a CRS is drawn from.
struct Globe {
  Crs crs;
  double semiMajorAxis;
  double semiMinorAxis;
  double centralMeridian;  ///< Of the projection.
};

/// Moves points in place. One that cannot be moved gets a coordinate that is not finite.
using Transform = std::function<void(std::span<Point>)>;

inline bool isFinite(Point p) {
  return std::isfinite(p.x) && std::isfinite(p.y);
}

/// `crs` is geographic. Files put a pole a rounding error past 90 degrees.
inline bool isBeyondPole(Point p, const Crs& crs) {
  return std::abs(p.y * crs.unitSize) > 90.000001;
}

/// What the tools need of PROJ. A host provides it, so that its own choices of datum apply.
class Projections {
 public:
  virtual ~Projections() = default;

  /// From a code such as EPSG:3035, WKT or a PROJ string. None if it is not known.
  virtual Crs parse(const std::string& text) const = 0;
  virtual bool areSame(const Crs& a, const Crs& b) const = 0;

  /// Empty if there is no way.
  virtual Transform transform(const Crs& from, const Crs& to) const = 0;

  /// Nothing for a local grid, which is tied to no place.
  virtual std::optional<Globe> globeOf(const Crs& crs) const = 0;

  /// The projection of `map`, which is on WGS 84, drawn from another globe.
  virtual Crs onGlobe(const Crs& map, const Globe& globe) const = 0;

  /// A sentence that names the datums, if the shift between them is only a guess at that place in
  /// `from`; or else nothing.
  virtual std::string doubtOfDatumShift(const Crs& from, const Crs& to, Point place) const = 0;
};

}  // namespace convex_cover
