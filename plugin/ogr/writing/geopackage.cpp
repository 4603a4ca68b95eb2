#include "ogr/writing/geopackage.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "geometry/wkb_reader.h"
#include "ogr/writing/packed_rtree.h"
#include "support/relay.h"
#include "support/text.h"

namespace convex_cover {
namespace {

struct Bounds {
  Point low{HUGE_VAL, HUGE_VAL};
  Point high{-HUGE_VAL, -HUGE_VAL};

  bool isEmpty() const { return low.x > high.x; }
  void include(Point p) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y)};
  }
};

/// Makes the geometry blobs of a table, and gathers their index and extent.
class GeometryColumn {
 public:
  explicit GeometryColumn(std::int32_t crsId) : crsId_(crsId) {}

  void add(const Row& row, std::uint32_t id, sqlite::Rows& rows) {
    if (row.corners.empty() && row.wkb.empty()) return rows.addNull();
    parts_.clear();
    if (row.corners.empty()) readWkb(unsignedBytes(row.wkb), parts_);
    Bounds box;
    for (const Point p : row.corners.empty() ? parts_.vertices : row.corners) box.include(p);
    constexpr std::uint8_t kHasEnvelope = 2;
    constexpr std::uint8_t kIsEmpty = 16;
    const std::uint8_t flags = (box.isEmpty() ? kIsEmpty : kHasEnvelope) | wkb::kNativeOrder;
    rows.addBlob([&](std::string& blob) {
      wkb::append(blob, 'G', 'P', '\0', flags, crsId_);
      if (!box.isEmpty()) wkb::append(blob, box.low.x, box.high.x, box.low.y, box.high.y);
      row.corners.empty() ? void(blob += row.wkb) : wkb::appendConvex(blob, row.corners);
    });
    if (box.isEmpty()) return;
    extent.include(box.low);
    extent.include(box.high);
    index.addRow(id, box.low, box.high);
  }

  PackedRTree index;
  Bounds extent;

 private:
  std::int32_t crsId_;
  Parts parts_;
};

sqlite::Inserter inserterFor(sqlite3* database, OGRLayerH layer, const Table& table) {
  Strings columns;
  for (const Field& field : table.fields) columns.push_back(quotedName(field.name));
  if (table.geometryType != kNoGeometry)
    columns.push_back(quotedName(OGR_L_GetGeometryColumn(layer)));
  return {database, quotedName(OGR_L_GetName(layer)) + " (" + join(columns, ",") + ')',
          columns.size()};
}

}  // namespace

bool canFillGeoPackage(const Table& table) {
  const GeometryType type = flatType(table.geometryType);
  return type == kNoGeometry || (type >= wkb::kPoint && type <= wkb::kMultiPolygon);
}

Strings fillGeoPackage(sqlite3* database, OGRLayerH layer, const Table& table, Progress& progress) {
  const auto ask = [&](const std::string& sql, const auto&... values) {
    return sqlite::Statement(database, sql).run(values...);
  };
  const std::string name = OGR_L_GetName(layer);
  // The triggers keep the index and the count row by row; both are written at the end instead.
  const std::string triggers = " FROM sqlite_master WHERE type = 'trigger' AND tbl_name = ?";
  const std::string createTriggers = ask("SELECT group_concat(sql, ';')" + triggers, name);
  sqlite::run(
      database,
      ask(R"(SELECT group_concat('DROP TRIGGER "' || replace(name, '"', '""') || '"', ';'))" +
              triggers,
          name));

  const std::string crsId = ask("SELECT srs_id FROM gpkg_contents WHERE table_name = ?", name);
  GeometryColumn geometries(static_cast<std::int32_t>(parseInteger(crsId).value_or(0)));
  const bool hasGeometry = table.geometryType != kNoGeometry;
  if (hasGeometry) geometries.index.reserve(table.rowCount);
  const double shareOfRows = hasGeometry ? 0.8 : 1;
  sqlite::Inserter inserter = inserterFor(database, layer, table);
  std::int64_t count = 0;
  std::set<std::string> withNan;
  relay<sqlite::Rows>(
      progress,
      [&](sqlite::Rows& rows, auto pass) {
        std::uint32_t id = 0;
        table.forEachRow([&](const Row& row) {
          for (std::size_t i = 0; i < table.fields.size(); ++i) {
            rows.add(row.values[i], table.fields[i].type);
            const auto* real = std::get_if<double>(&row.values[i]);
            if (real != nullptr && std::isnan(*real)) withNan.insert(table.fields[i].name);
          }
          if (hasGeometry) geometries.add(row, ++id, rows);
          if (rows.isFull()) pass();
        });
      },
      [&](sqlite::Rows& rows) {
        count += static_cast<std::int64_t>(inserter.insert(rows));
        progress.report(shareOfRows * std::min(1.0, count / (table.rowCount + 1.0)));
      });

  const auto hasTable = [&](const std::string& wanted) {
    return !ask("SELECT 1 FROM sqlite_master WHERE name = ?", wanted).empty();
  };
  if (const Bounds& extent = geometries.extent; !extent.isEmpty()) {
    const std::string index = "rtree_" + name + '_' + OGR_L_GetGeometryColumn(layer);
    if (hasTable(index)) geometries.index.write(database, index, progress, shareOfRows);
    ask("UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ? WHERE table_name = ?",
        extent.low.x, extent.low.y, extent.high.x, extent.high.y, name);
  }
  if (hasTable("gpkg_ogr_contents")) {
    ask("UPDATE gpkg_ogr_contents SET feature_count = ? WHERE table_name = ?", count, name);
  }
  sqlite::run(database, createTriggers);
  return {withNan.begin(), withNan.end()};
}

}  // namespace convex_cover
