#include "writing/geopackage.h"

#include <QFile>
#include <QFileInfo>
#include <algorithm>
#include <cmath>

#include "sql_names.h"
#include "writing/packed_rtree.h"

namespace convex_cover {
namespace {

struct Bounds {
  Point low{HUGE_VAL, HUGE_VAL};
  Point high{-HUGE_VAL, -HUGE_VAL};

  void include(Point p) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y)};
  }
};

void bindValue(sqlite::Statement& statement, const QVariant& value, QMetaType::Type type) {
  if (compat::isNull(value)) return statement.bind(nullptr);
  if (type == QMetaType::Double) return statement.bind(value.toDouble());
  if (type == QMetaType::QString) return statement.bind(value.toString());
  statement.bind(value.toLongLong());
}

}  // namespace

bool canFillGeoPackage(const Table& table) {
  const QList<QgsField> fields = table.fields.toList();
  return table.usesOnlyCorners &&
         std::all_of(fields.begin(), fields.end(), [](const QgsField& field) {
           const QMetaType::Type type = compat::typeOf(field);
           return type == QMetaType::Int || type == QMetaType::LongLong ||
                  type == QMetaType::Double || type == QMetaType::QString;
         });
}

void fillGeoPackage(const QString& path, const QString& layer, const QString& geometryColumn,
                    const Table& table, Progress& progress) {
  const sqlite::Database database(path, SQLITE_OPEN_READWRITE);
  // The triggers keep the index and the count row by row; both are written at the end instead.
  database.run("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN");
  const QString triggers = "SELECT %1 FROM sqlite_master WHERE type = 'trigger' AND tbl_name = ?";
  const QString dropTriggers =
      sqlite::Statement(
          database,
          triggers.arg(R"(group_concat('DROP TRIGGER "' || replace(name, '"', '""') || '"', ';'))"))
          .text(layer);
  const QString createTriggers =
      sqlite::Statement(database, triggers.arg("group_concat(sql, ';')")).text(layer);
  database.run(qUtf8Printable(dropTriggers));

  const bool hasGeometry = table.geometryType != compat::WkbType::NoGeometry;
  QStringList columns;
  std::vector<QMetaType::Type> types;
  for (const QgsField& field : table.fields) {
    columns << quotedName(field.name());
    types.push_back(compat::typeOf(field));
  }
  if (hasGeometry) columns << quotedName(geometryColumn);
  sqlite::Statement insert(database, "INSERT INTO " + quotedName(layer) + " (" + columns.join(',') +
                                         ") VALUES (?" +
                                         QString(",?").repeated(columns.size() - 1) + ")");
  const auto crsId = static_cast<std::int32_t>(
      sqlite::Statement(database, "SELECT srs_id FROM gpkg_contents WHERE table_name = ?")
          .run(layer));

  PackedRTree index;
  Bounds extent;
  qint64 count = 0;
  std::string blob;
  table.write(
      progress,
      [&](const Row& row) {
        for (std::size_t i = 0; i < types.size(); ++i)
          bindValue(insert, row.values.at(i), types[i]);
        if (hasGeometry) {
          Bounds box;
          for (const Point corner : row.corners) box.include(corner);
          extent.include(box.low);
          extent.include(box.high);
          index.addRow(box.low, box.high);
          constexpr std::uint8_t kHasEnvelope = 2;
          blob.clear();
          wkb::append(blob, 'G', 'P', '\0',
                      static_cast<std::uint8_t>(kHasEnvelope | wkb::kNativeOrder), crsId, box.low.x,
                      box.high.x, box.low.y, box.high.y);
          wkb::appendConvex(blob, row.corners);
          insert.bind(std::string_view(blob));
        }
        insert.run();
        ++count;
      },
      0.85);

  if (hasGeometry && count > 0) {
    index.write(database, "rtree_" + layer + '_' + geometryColumn, [&] { progress.tick(); });
    sqlite::Statement(database,
                      "UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ? "
                      "WHERE table_name = ?")
        .run(extent.low.x, extent.low.y, extent.high.x, extent.high.y, layer);
  }
  sqlite::Statement(database, "UPDATE gpkg_ogr_contents SET feature_count = ? WHERE table_name = ?")
      .run(count, layer);
  database.run(qUtf8Printable(createTriggers));
  database.run("COMMIT");
}

bool isSharedGeoPackage(const QString& path, const QString& layer) {
  if (QFileInfo::exists(path + "-wal") || QFileInfo::exists(path + "-journal")) return true;
  try {
    const sqlite::Database database(path, SQLITE_OPEN_READWRITE);
    return sqlite::Statement(database,
                             "SELECT count(*) FROM sqlite_master WHERE type IN ('table', 'view') "
                             "AND name NOT GLOB 'gpkg_*' AND name NOT GLOB 'rtree_*' "
                             "AND name NOT GLOB 'sqlite_*' AND lower(name) != lower(?)")
               .run(layer) > 0;
  } catch (const sqlite::Error&) {
    // Locked or damaged, it may still hold tables; any other file is an ordinary earlier output.
    QFile file(path);
    return !file.open(QIODevice::ReadOnly) || file.read(6) == "SQLite";
  }
}

}  // namespace convex_cover
