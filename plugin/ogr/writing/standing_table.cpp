#include "ogr/writing/standing_table.h"

#include <algorithm>

#include "ogr/column_changes.h"
#include "ogr/fields.h"
#include "ogr/writing/read_back.h"
#include "support/message.h"

namespace convex_cover {
namespace {

bool hasTable(GDALDatasetH dataset, const std::string& name) {
  return hasRows(dataset, "sqlite_master WHERE name = " + quotedText(name));
}

/// Whether GDAL or SpatiaLite makes a trigger, a view or a table of that name by itself.
bool isFormatsOwn(const std::string& name) {
  return std::ranges::any_of(
      split("rtree_ trigger_insert_feature_count_ trigger_delete_feature_count_ fgti_ fgtu_ fgsi_ "
            "fgsu_ ggi_ ggu_ gii_ giu_ gid_ gci_ gcu_ gcd_ tmi_ tmu_ tmd_ vector_layers "
            "geom_cols_ref_sys geometry_columns_ views_geometry_ virts_geometry_ ISO_metadata",
            ' '),
      [&](const std::string& start) { return name.starts_with(start); });
}

/// The tables, this one among them, that have a foreign key from it or to it.
Strings tablesLinkedTo(GDALDatasetH dataset, const std::string& table) {
  Strings names;
  for (const Strings& row :
       runSql(dataset, say("SELECT DISTINCT m.name || '' AS n FROM sqlite_master m, "
                           "pragma_foreign_key_list(m.name) k WHERE m.type = 'table' AND "
                           "lower({}) IN (lower(m.name), lower(k.\"table\"))",
                           quotedText(table)))) {
    names.push_back(row.at(0));
  }
  return names;
}

std::size_t brokenKeysIn(GDALDatasetH dataset, const Strings& tables) {
  std::size_t count = 0;
  for (const std::string& table : tables) {
    count += runSql(dataset, "PRAGMA foreign_key_check(" + quotedName(table) + ')').size();
  }
  return count;
}

/// Whether a column of the first type gives back each value of the second.
bool holds(FieldType column, FieldType values) {
  using enum FieldType;
  const auto isText = [](FieldType type) { return type == kText || type == kJson; };
  return column == values || (isText(column) && isText(values)) ||
         (column <= kReal && values < column && values != kInteger64);
}

/// Where a database has no spatial tables, a geometry is a column of WKB.
Table withWkbColumn(Table table, const std::string& name) {
  table.addField({name, FieldType::kBinary});
  table.geometryType = kNoGeometry;
  table.forEachRow = [rows = table.forEachRow](const RowHandler& handle) {
    std::vector<Value> values;
    std::string buffer;
    rows([&](const Row& row) {
      values.assign(row.values.begin(), row.values.end());
      const std::string_view wkb = row.anyWkb(buffer);
      values.push_back(wkb.empty() ? Value() : std::string(wkb));
      handle({values});
    });
  };
  return table;
}

[[noreturn]] void failToHold(const Destination& destination, const std::string& cause) {
  fail(
      "The table “{}” in {} has indexes, triggers, constraints, views or notes, so only its rows "
      "are replaced. But {}. Choose another name for {}, or delete that table first.",
      destination.layerName, destination.uri, cause, named(destination.parameter));
}

/// The table with its geometry as the layer holds it.
Table fitGeometry(OGRLayerH layer, Table table, const Destination& destination) {
  if (table.geometryType == kNoGeometry) return table;
  const GeometryType declared = toGeometryType(OGR_L_GetGeomType(layer));
  const Fields columns = fieldsOf(layer);
  const int blob =
      findField(columns, destination.geometryColumn.empty() ? destination.format().geometryColumn
                                                            : destination.geometryColumn);
  if (declared == kNoGeometry && blob >= 0 && !destination.format().is(Format::kGeoPackage))
    return withWkbColumn(std::move(table), columns[blob].name);
  if (declared != table.geometryType && declared != kMixedGeometry)
    failToHold(destination, "it is not for this type of geometry");
  if (!isCrsOf(layer, table.crs)) failToHold(destination, "it is in another CRS");
  return table;
}

void fitColumns(OGRLayerH layer, const Table& table, const Destination& destination,
                Progress& progress) {
  const GdalErrors errors;
  const Fields columns = fieldsOf(layer);
  ColumnChanges changes;
  for (const Field& field : table.fields) {
    const int column = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer), field.name.c_str());
    if (column >= 0) {
      if (holds(columns[column].type, field.type)) continue;
      failToHold(destination, say("its column “{}” is for values of another type", field.name));
    }
    if (OGR_L_CreateField(layer, toDefinition(field).get(), TRUE) != OGRERR_NONE || errors.any())
      failToHold(destination, say("it takes no column “{}” ({})", field.name, errors.first()));
    changes.added.push_back(field.name);
  }
  for (const Field& column : columns) {
    if (findField(table.fields, column.name) < 0) changes.unfilled.push_back(column.name);
  }
  if (table.geometryType == kNoGeometry) {
    std::ranges::copy(geometryColumnsOf(layer), std::back_inserter(changes.unfilled));
  }
  changes.report(destination.layerName, progress);
}

}  // namespace

std::string quotedText(const std::string& text) {
  return '\'' + replaced(text, "'", "''") + '\'';
}

bool hasRows(GDALDatasetH dataset, const std::string& rows) {
  return !runSql(dataset, "SELECT 'yes' AS found FROM " + rows).empty();
}

bool isBuiltOn(GDALDatasetH dataset, const std::string& table) {
  for (const Strings& row : runSql(dataset,
                                   "SELECT type || '' AS a, name || '' AS b, tbl_name || '' AS c, "
                                   "coalesce(sql, '') || '' AS d FROM sqlite_master")) {
    const std::string& type = row.at(0);
    const std::string& sql = row.at(3);
    const bool isOnIt = equalsIgnoringCase(row.at(2), table);
    if (type == "table") {
      const auto isSaid = [&](const std::string& word) { return mentions(sql, word); };
      if (isOnIt && std::ranges::any_of(split("check collate as strict", ' '), isSaid)) return true;
    } else if (!isFormatsOwn(row.at(1)) &&
               (isOnIt || (type != "index" && !isFormatsOwn(row.at(2)) &&
                           !isReservedTableName(row.at(2)) && mentions(sql, table)))) {
      return true;
    }
  }
  const std::string name = quotedText(table);
  const auto isNoted = [&](const std::string& notes, const std::string& condition) {
    return hasTable(dataset, notes) &&
           hasRows(dataset,
                   say("{} WHERE lower(table_name) = lower({}) AND ({})", notes, name, condition));
  };
  return !tablesLinkedTo(dataset, table).empty() ||
         hasRows(dataset, say("pragma_table_info({}) WHERE (\"notnull\" AND NOT pk) OR dflt_value "
                              "IS NOT NULL",
                              name)) ||
         isNoted("gpkg_contents", "identifier <> table_name OR description <> ''") ||
         isNoted("gpkg_data_columns",
                 "coalesce(name, title, description, constraint_name) <> ''") ||
         // GDAL's own metadata are about the rows, such as the date of the file that they came
         // from.
         isNoted("gpkg_metadata_reference",
                 "md_file_id IN (SELECT id FROM gpkg_metadata WHERE md_standard_uri NOT LIKE "
                 "'%gdal.org')");
}

void refillLayer(GDALDatasetH dataset, OGRLayerH layer, Table table, const Destination& destination,
                 Progress& progress) {
  const GdalErrors errors;
  const auto run = [&](const std::string& sql) {
    runSql(dataset, sql);
    if (errors.any()) failWriting(destination.parameter, errors.first());
  };
  const std::string name = OGR_L_GetName(layer);
  table = fitGeometry(layer, std::move(table), destination);
  const Strings linked = tablesLinkedTo(dataset, name);
  const std::size_t brokenBefore = brokenKeysIn(dataset, linked);
  run("DELETE FROM " + quotedName(name));
  if (hasTable(dataset, "sqlite_sequence"))
    run("DELETE FROM sqlite_sequence WHERE name = " + quotedText(name));
  fitColumns(layer, table, destination, progress);
  if (!destination.layerOptions.empty()) {
    progress.warn(
        say("“{}” keeps its definition, so the layer creation options do not apply.", name));
  }

  const WrittenLayer written = writeRows(layer, table, destination, progress);
  if (OGR_L_SyncToDisk(layer) != OGRERR_NONE) failWriting(destination.parameter, errors.first());
  if (destination.format().is(Format::kGeoPackage) && OGR_L_GetGeomType(layer) != wkbNone) {
    // GDAL would only widen the old extent.
    const std::string extent =
        replaced("min(ST_MinX(@)), min(ST_MinY(@)), max(ST_MaxX(@)), max(ST_MaxY(@))", "@",
                 quotedName(OGR_L_GetGeometryColumn(layer)));
    run(
        say("UPDATE gpkg_contents SET (min_x, min_y, max_x, max_y) = (SELECT {} FROM {}) WHERE "
            "lower(table_name) = lower({})",
            extent, quotedName(name), quotedText(name)));
  }
  if (brokenKeysIn(dataset, linked) > brokenBefore)
    failToHold(destination, "the new rows would break a foreign key");
  checkLayer(layer, written, destination, progress);
}

}  // namespace convex_cover
