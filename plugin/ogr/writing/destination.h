#pragma once

#include "ogr/formats.h"
#include "ogr/place.h"

namespace convex_cover {

/// What an output asks for, of a file or of a database that GDAL writes.
struct Destination {
  /// From a name such as out.shp or data.gpkg|layername=covers.
  static Destination parse(const std::string& parameter, const std::string& text);

  /// Sets `file`, and the driver and the layer's name if they are not given. Fails for a place that
  /// cannot be written safely. It changes nothing there.
  void resolve();

  /// The same for a file of no format.
  void resolveFile();

  const Format& format() const { return formatOf(driver); }
  bool isDatabaseFile() const { return format().is(Format::kSqlite); }
  Place place() const { return {file, isDatabaseFile() && namesLayer ? layerName : ""}; }

  std::string parameter;
  std::string uri;  ///< The path or the connection, as given.
  std::string layerName = {};
  bool namesLayer = false;
  std::string driver = {};
  std::string geometryColumn = {};
  Strings datasetOptions = {};
  Strings layerOptions = {};
  bool mayReplace = true;
  std::string shownName = {};  ///< For messages: the path, unless it is set.
  std::string file = {};       ///< With every link followed.
};

/// Empty if no format that GDAL can write has the path's suffix.
std::string driverForPath(const std::string& path);

/// Whether QGIS, SQLite, GeoPackage or SpatiaLite keeps that name for itself.
bool isReservedTableName(const std::string& table);

/// Fails with the standard words for an output that could not be written.
[[noreturn]] void failWriting(const std::string& parameter, const std::string& cause);

/// Fails unless the destination may replace what exists, which is `what`.
void requireLeaveToReplace(const Destination& destination, const std::string& what);

}  // namespace convex_cover
