#include "ogr/writing/format_geometry.h"

#include <algorithm>

#include "geometry/wkb_reader.h"
#include "ogr/projections.h"
#include "support/message.h"

namespace convex_cover {
namespace {

std::string wktOfWkb(std::string_view wkb) {
  const OgrGeometry geometry = geometryOfWkb(wkb);
  if (!geometry) fail("GDAL does not take one of the geometries. Write a GeoPackage.");
  char* text = nullptr;
  OGR_G_ExportToIsoWkt(geometry.get(), &text);
  // GDAL rounds, so each x and y is written again, with the digits that read back the same.
  std::string bytes(wkb);
  std::vector<Point> points;
  movePoints(bytes, [&](std::span<Point> all) {
    std::ranges::copy_if(all, std::back_inserter(points), isFinite);
  });
  const std::string rounded = takeText(text);
  std::string exact;
  auto point = points.begin();
  for (std::size_t at = 0; at < rounded.size();) {
    const bool startsPoint = at > 0 && (rounded[at - 1] == '(' || rounded[at - 1] == ',') &&
                             std::string_view("-0123456789").find(rounded[at]) != rounded.npos;
    if (!startsPoint || point == points.end()) {
      exact += rounded[at++];
      continue;
    }
    exact += shortestDigits(point->x) + ' ' + shortestDigits(point->y);
    ++point;
    at = rounded.find_first_of(" ,)", rounded.find(' ', at) + 1);
  }
  return exact;
}

/// With the fewest digits that read back as the same doubles.
Value wktOf(const Row& row) {
  if (row.corners.empty()) return row.wkb.empty() ? Value() : wktOfWkb(row.wkb);
  Strings points;
  for (const Point p : row.corners)
    points.push_back(shortestDigits(p.x) + ' ' + shortestDigits(p.y));
  if (points.size() == 1) return "POINT (" + points[0] + ')';
  if (points.size() == 2) return "LINESTRING (" + join(points, ",") + ')';
  return "POLYGON ((" + join(points, ",") + ',' + points[0] + "))";
}

Table withWktColumn(Table table) {
  for (Field& field : table.fields) {
    if (equalsIgnoringCase(field.name, "WKT")) field.name = unusedName(table.fields, "old_WKT");
  }
  table.addField({"WKT"});
  table.geometryType = kNoGeometry;
  table.forEachRow = [rows = table.forEachRow](const RowHandler& handle) {
    std::vector<Value> values;
    rows([&](const Row& row) {
      values.assign(row.values.begin(), row.values.end());
      values.push_back(wktOf(row));
      handle({values});
    });
  };
  return table;
}

void warnOfGuessedDatum(const Table& table, const Crs& wgs84, const Destination& destination,
                        Progress& progress) {
  Parts first;
  std::string buffer;
  table.forEachRow([&](const Row& row) {
    progress.tick();
    if (first.list.empty() && !row.anyWkb(buffer).empty())
      readWkb(unsignedBytes(row.anyWkb(buffer)), first);
  });
  if (first.list.empty()) return;
  const std::string doubt = OgrProjections().doubtOfDatumShift(table.crs, wgs84, first.vertices[0]);
  if (doubt.empty()) return;
  progress.warn(say("{} is in WGS 84. {} Write a GeoPackage.", destination.shownName, doubt));
}

Table inDegrees(Table table, const Crs& wgs84, const Destination& destination) {
  const Transform transform = OgrProjections().transform(table.crs, wgs84);
  const auto refuse = [format = destination.driver, from = table.crs.name] {
    fail(
        "{} holds only longitudes and latitudes, and there are none for these in {}. Write a "
        "GeoPackage.",
        format, from);
  };
  if (!transform) refuse();
  table.crs = wgs84;
  table.forEachRow = [rows = table.forEachRow, transform, refuse](const RowHandler& handle) {
    std::string moved;
    rows([&](const Row& row) {
      moved = std::string(row.anyWkb(moved));
      if (moved.empty()) return handle(row);
      movePoints(moved, [&](std::span<Point> points) {
        transform(points);
        if (!std::ranges::all_of(points, isFinite)) refuse();
      });
      handle({row.values, {}, moved});
    });
  };
  return table;
}

}  // namespace

Handover handoverOf(const Format& format, const Crs& crs) {
  // With no CRS, GeoJSON means degrees. GML claims nothing, and keeps the coordinates.
  return {.forcesDegrees = crs && (format.is(Format::kDegreesOnly) ||
                                   (format.is(Format::kJson) && !withEpsgCode(crs))),
          .roundsDigits = !format.is(Format::kExactReals | Format::kDbase),
          .step = format.is(Format::kIntegerGrid) ? (crs.isGeographic ? 1e-6 : 0.03) : 0};
}

Table fitGeometryToFormat(Table table, const Destination& destination, Progress& progress) {
  const Format& format = destination.format();
  if (table.geometryType == kNoGeometry) return table;
  if (format.is(Format::kText) && !optionValue(destination.layerOptions, "GEOMETRY")) {
    return withWktColumn(std::move(table));
  }
  const bool needsDegrees = format.is(Format::kDegreesOnly);
  if (!table.crs || !format.is(Format::kDegreesOnly | Format::kCrsByCode)) return table;
  const Crs wgs84 = OgrProjections().parse("EPSG:4326");
  const Crs coded = needsDegrees ? Crs() : withEpsgCode(table.crs);
  if (coded || OgrProjections().areSame(table.crs, wgs84)) {
    table.crs = coded ? coded : wgs84;
    return table;
  }
  if (!handoverOf(format, table.crs).forcesDegrees) return table;
  if (table.rowCount > 0) warnOfRounding(destination, progress);
  if (table.crs.wkt.find("World Geodetic System 1984") == std::string::npos) {
    warnOfGuessedDatum(table, wgs84, destination, progress);
  }
  table.isRounded = true;
  return inDegrees(std::move(table), wgs84, destination);
}

void warnOfRounding(const Destination& destination, Progress& progress) {
  progress.warn(
      say("The format of {} rounds or transforms coordinates, so shapes read from it may "
          "no longer be exact. Write a GeoPackage to keep them exact.",
          destination.shownName));
}

}  // namespace convex_cover
