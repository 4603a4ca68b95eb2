#include "ogr/postgres.h"

#include "ogr/column_changes.h"
#include "ogr/postgres_refill.h"
#include "ogr/scratch_folder.h"
#include "support/message.h"

namespace convex_cover {
namespace {

/// For the key of a scratch table whose target has no such key.
constexpr const char* kSpareKey = "convex_cover_key";

std::string postgresLiteral(const std::string& text) {
  return "E'" + replaced(replaced(text, "\\", "\\\\"), "'", "''") + '\'';
}

}  // namespace

std::string relationOf(const Place& place) {
  return "to_regclass(" +
         postgresLiteral(quotedName(place.schema) + '.' + quotedName(place.table)) + ')';
}

void failOnRefusal(const std::string& cause) {
  fail(
      "The database refused a request: {}\nCheck the connection, your rights, and whether the "
      "table's constraints and views allow the new rows.",
      withoutPassword(cause));
}

SqlRunner sqlRunnerOf(GDALDatasetH dataset) {
  return [dataset](const std::string& sql) {
    const GdalErrors errors;
    std::vector<Strings> rows = runSql(dataset, sql);
    if (errors.any()) failOnRefusal(errors.first());
    return rows;
  };
}

bool isPostgres(const std::string& name) {
  return toUpper(name).starts_with("PG:") || name.starts_with("postgresql://");
}

Place postgresPlace(const SqlRunner& run, const std::string& schema, const std::string& table) {
  const std::vector<Strings> rows =
      run("SELECT extract(epoch FROM pg_postmaster_start_time())::text || '/' || "
          "current_database()::text AS server, coalesce(current_schema()::text, 'public') AS home");
  if (rows.empty()) failOnRefusal("it does not say which database it is");
  Place place{.file = {},
              .table = table,
              .query = table.starts_with('(') ? table : "",
              .database = rows[0].at(0),
              .schema = schema.empty() ? rows[0].at(1) : schema,
              .isOpaque = table.starts_with('(')};
  if (place.isOpaque) return place;
  for (const Strings& column : run("SELECT coalesce(attname::text, '') AS name, (relkind = 'r' AND "
                                   "NOT relhassubclass)::text AS plain "
                                   "FROM pg_class c LEFT JOIN pg_attribute ON attrelid = c.oid AND "
                                   "attnum > 0 WHERE c.oid = " +
                                   relationOf(place))) {
    (place.fields ? *place.fields : place.fields.emplace()).push_back(column.at(0));
    place.isOpaque = column.at(1) != "true";
  }
  return place;
}

Place postgresPlaceOfLayer(const SqlRunner& run, const std::string& layer) {
  for (const std::string& name : {layer, layer.substr(0, layer.rfind('('))}) {
    for (std::size_t dot = name.find('.');; dot = name.find('.', dot + 1)) {
      Place place =
          postgresPlace(run, name.substr(0, dot == name.npos ? 0 : dot), name.substr(dot + 1));
      if (place.fields) return place;
      if (dot == name.npos) break;
    }
  }
  return {.file = {}, .isOpaque = true};
}

ScratchTable::ScratchTable(SqlRunner run, Place target)
    : run_(std::move(run)), target_(std::move(target)), name_(scratchName()) {
  if (isHostTable(target_.table) ||
      isAmong(target_.schema, "pg_catalog information_schema topology")) {
    fail(
        "“{}” is a part of QGIS or of the database itself, and no table to replace. Choose another "
        "name.",
        target_.table);
  }
  constexpr std::size_t kLongestName = 63;
  if (target_.table.size() > kLongestName) {
    fail("PostgreSQL would cut the name “{}” to 63 bytes. Choose a shorter one.", target_.table);
  }
}

ScratchTable::~ScratchTable() {
  try {
    if (!isInstalled_) run_("DROP TABLE IF EXISTS " + qualified(name_));
  } catch (...) {
    // The server is out of reach, and the table's name says what it is.
  }
}

std::string ScratchTable::keyColumn(const Fields& fields) const {
  if (!target_.fields) return unusedName(fields, "id");
  const std::vector<Strings> keys = run_(
      "SELECT attname::text AS name FROM pg_constraint JOIN pg_attribute ON attrelid = conrelid "
      "AND conkey = ARRAY[attnum] WHERE contype = 'p' AND atttypid IN ('int4'::regtype, "
      "'int8'::regtype) AND conrelid = " +
      relationOf(target_));
  return keys.empty() || findField(fields, keys[0].at(0)) >= 0 ? kSpareKey : keys[0][0];
}

std::string ScratchTable::geometryColumn(const Fields& fields, const std::string& wish) const {
  auto own = columnsOf(target_.table);
  std::erase_if(own, [](const auto& column) {
    return !mentions(column.second, "geometry") && !mentions(column.second, "geography");
  });
  return unusedName(fields, own.size() == 1 ? own.begin()->first : wish);
}

void ScratchTable::check(std::size_t rowCount) {
  rowCount_ = rowCount;
  const std::vector<Strings> rows =
      run_(say("SELECT (SELECT count(*) FROM {})::text AS filled, (SELECT count(*) FROM pg_class "
               "WHERE oid = {} AND (relkind <> 'r' OR EXISTS (SELECT FROM pg_inherits WHERE "
               "pg_class.oid IN (inhrelid, inhparent))))::text AS shared",
               qualified(name_), relationOf(target_)));
  if (rows.empty() || rows[0].at(0) != std::to_string(rowCount)) failOnRefusal("rows went missing");
  if (rows[0].at(1) != "0") {
    fail(
        "“{}” shares its rows with another table, as views and partitions do. Choose another name.",
        target_.table);
  }
  // A trial that is undone, so that no other output is in place when the rows are refused.
  refill("RAISE SQLSTATE 'CC000'; EXCEPTION WHEN SQLSTATE 'CC000' THEN NULL;");
}

void ScratchTable::refill(const std::string& ending) const {
  run_("DO " +
       postgresLiteral(say("DECLARE target text := {}; fresh text := {}; new_name text := {}; "
                           "spare_key text := {}; row_total bigint := {}; BEGIN {} {} END",
                           postgresLiteral(qualified(target_.table)),
                           postgresLiteral(qualified(name_)), postgresLiteral(target_.table),
                           postgresLiteral(kSpareKey), rowCount_, kRefillTable, ending)));
}

void ScratchTable::replaceTarget(Progress& progress) {
  const auto before = columnsOf(target_.table);
  const auto fresh = columnsOf(name_);
  refill("");
  isInstalled_ = true;
  if (before.empty()) return;
  ColumnChanges changes;
  for (const auto& [name, type] : columnsOf(target_.table)) {
    if (!fresh.contains(name)) {
      changes.unfilled.push_back(name);
    } else if (!before.contains(name) || before.at(name) != type) {
      (before.contains(name) ? changes.retyped : changes.added).push_back(name);
    }
  }
  changes.report(target_.table, progress);
}

std::map<std::string, std::string> ScratchTable::columnsOf(const std::string& table) const {
  std::map<std::string, std::string> types;
  for (const Strings& column :
       run_("SELECT attname::text AS name, format_type(atttypid, atttypmod) AS type FROM "
            "pg_attribute WHERE attnum > 0 AND NOT attisdropped AND attrelid = " +
            relationOf({.file = {}, .table = table, .schema = target_.schema}))) {
    types[column.at(0)] = column.at(1);
  }
  return types;
}

std::string ScratchTable::qualified(const std::string& table) const {
  return quotedName(target_.schema) + '.' + quotedName(table);
}

}  // namespace convex_cover
