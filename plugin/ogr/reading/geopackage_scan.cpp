#include "ogr/reading/geopackage_scan.h"

#include <algorithm>
#include <array>

#include "geometry/plain_wkb.h"
#include "geometry/wkb_reader.h"
#include "ogr/fields.h"
#include "support/message.h"

namespace convex_cover {
namespace {

/// Empty for a blob of any other kind.
std::string_view plainWkbIn(std::string_view blob) {
  // "GP", a version, flags, the CRS, and an envelope of the kind that the flags give.
  constexpr std::size_t kHeaderBytes = 8;
  constexpr std::array<std::size_t, 5> kEnvelopeBytes{0, 32, 48, 48, 64};
  if (blob.size() < kHeaderBytes || !blob.starts_with(std::string_view("GP\0", 3))) return {};
  const std::size_t envelope = static_cast<unsigned char>(blob[3]) >> 1;
  if (envelope >= kEnvelopeBytes.size()) return {};
  blob.remove_prefix(std::min(blob.size(), kHeaderBytes + kEnvelopeBytes[envelope]));
  return isPlainWkb(blob) ? blob : std::string_view();
}

bool isPlainDate(std::string_view text) {
  return hasForm(text, "9999-19-39") && text.substr(5, 2) != "00" && text.substr(5, 2) <= "12" &&
         text.substr(8) != "00" && text.substr(8) <= "31";
}

/// Whether GDAL would give the same text, but for cutting it at a NUL or at the millisecond.
bool isPlainText(std::string_view text, FieldType type) {
  if (type == FieldType::kText || type == FieldType::kJson) return true;
  if (type == FieldType::kDate) return isPlainDate(text);
  constexpr std::string_view kMoment = "9999-19-39T29:59:59.999";
  if (type != FieldType::kDateTime || !hasForm(text.substr(0, kMoment.size()), kMoment) ||
      !isPlainDate(text.substr(0, 10)) || text.substr(11, 2) > "23") {
    return false;
  }
  const std::string_view zone =
      text.substr(std::min(text.find_first_not_of("0123456789", kMoment.size()), text.size()));
  return zone.empty() || zone == "Z" ||
         ((hasForm(zone, "+19:59") || hasForm(zone, "-19:59")) && !zone.ends_with("00:00"));
}

/// SQLite lets any column hold a value of any type, and GDAL has its own ways with those.
bool readPlainValue(const sqlite::Statement& row, int column, FieldType type, Value& value) {
  const int stored = row.typeAt(column);
  if (stored == SQLITE_NULL) {
    value = {};
    return true;
  }
  if (stored == SQLITE_FLOAT) {
    value = row.realAt(column);
    return type == FieldType::kReal;
  }
  if (stored == SQLITE_INTEGER) {
    const std::int64_t integer = row.integerAt(column);
    value = integer;
    return type == FieldType::kInteger64 ||
           (type == FieldType::kInteger && integer == static_cast<std::int32_t>(integer)) ||
           (type == FieldType::kBoolean && (integer == 0 || integer == 1));
  }
  const std::string_view bytes = row.bytesAt(column);
  auto* text = std::get_if<std::string>(&value);
  (text != nullptr ? *text : value.emplace<std::string>()) = bytes;
  return stored == SQLITE_BLOB ? type == FieldType::kBinary : isPlainText(bytes, type);
}

}  // namespace

std::unique_ptr<GeoPackageScan> GeoPackageScan::of(GDALDatasetH dataset, OGRLayerH layer,
                                                   const Request& request,
                                                   const std::string& condition) {
  sqlite3* database = sqlite::connectionOf(dataset);
  const std::string table = OGR_L_GetName(layer);
  const std::string key = orEmpty(OGR_L_GetFIDColumn(layer));
  const std::string geometry = orEmpty(OGR_L_GetGeometryColumn(layer));
  if (database == nullptr || key.empty()) return nullptr;
  // GDAL too calls the table "m". Without that, SQLite takes a name that is no column for a string.
  std::string query = "SELECT m." + quotedName(key) + ',';
  query += geometry.empty() ? "NULL" : "m." + quotedName(geometry);
  const Fields fields = fieldsOf(layer);
  for (const Column& column : request.columns) {
    query += ",m." + quotedName(column.index == kFeatureId ? key : fields[column.index].name);
  }
  query += " FROM " + quotedName(table) + " AS m" +
           (condition.empty() ? "" : " WHERE (" + condition + "\n)") + " ORDER BY 1";
  try {
    sqlite::Statement kindOf(database, "SELECT type FROM sqlite_master WHERE name = ?");
    if (kindOf.run(table) != "table") return nullptr;
    return std::make_unique<GeoPackageScan>(database, query, layer, request.columns);
  } catch (const sqlite::Error&) {
    return nullptr;  // GDAL may do better, or will say why not.
  }
}

std::string GeoPackageScan::conditionFor(const Window& window, OGRLayerH layer) {
  const std::string key = orEmpty(OGR_L_GetFIDColumn(layer));
  if (key.empty() || OGR_L_TestCapability(layer, OLCFastSpatialFilter) == 0) return {};
  // SQLite may read a number as its neighbour, so the box is a little larger.
  const auto past = [](double value, double side) {
    return std::clamp(value + side * std::abs(value) * 1e-12, -1e300, 1e300);
  };
  return say(
      "{} IN (SELECT id FROM {} WHERE maxx >= {} AND maxy >= {} AND minx <= {} AND miny <= {})",
      quotedName(key),
      quotedName(say("rtree_{}_{}", OGR_L_GetName(layer), OGR_L_GetGeometryColumn(layer))),
      past(window.low.x, -1), past(window.low.y, -1), past(window.high.x, 1),
      past(window.high.y, 1));
}

GeoPackageScan::GeoPackageScan(sqlite3* database, const std::string& query, OGRLayerH layer,
                               std::vector<Column> columns)
    : rows_(database, query), layer_(layer), columns_(std::move(columns)) {}

bool GeoPackageScan::next(Record& record) {
  try {
    if (!rows_.step()) return false;
  } catch (const sqlite::Error& error) {
    throw Failure(error.what());
  }
  record.featureId = rows_.integerAt(0);
  OgrFeature kept;
  const auto feature = [&] {
    if (!kept) kept.reset(OGR_L_GetFeature(layer_, record.featureId));
    if (!kept) throw Failure(say("GDAL cannot read feature {}", record.featureId));
    return kept.get();
  };
  const int stored = rows_.typeAt(1);
  std::string_view wkb = stored == SQLITE_BLOB ? plainWkbIn(rows_.bytesAt(1)) : "";
  if (wkb.empty() && stored != SQLITE_NULL) {
    exportWkb(OGR_F_GetGeometryRef(feature()), wkb_);
    wkb = wkb_;
  }
  record.wkb = unsignedBytes(wkb);
  for (int i = 0; i < std::ssize(columns_); ++i) {
    const auto [index, type] = columns_[i];
    if (readPlainValue(rows_, i + 2, type, record.values[i])) continue;
    if (index == kFeatureId) throw Failure("one of its keys is no integer");
    readValue(feature(), index, type, record.values[i]);
  }
  return true;
}

}  // namespace convex_cover
