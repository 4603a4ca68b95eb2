#include "ogr/postgres.h"

#include "ogr/postgres_swap.h"
#include "ogr/scratch_folder.h"
#include "support/message.h"

namespace convex_cover {
namespace {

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
      "The database refused a request: {}\nCheck the connection, your rights, and whether a view "
      "or a policy depends on the table.",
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

void ScratchTable::check(std::size_t rowCount) const {
  const std::vector<Strings> rows =
      run_("SELECT (SELECT count(*) FROM " + qualified(name_) + ")::text AS filled, " +
           "(SELECT count(*) FROM pg_inherits WHERE " + relationOf(target_) +
           " IN (inhrelid, inhparent))::text AS relatives");
  if (rows.empty() || rows[0].at(0) != std::to_string(rowCount)) failOnRefusal("rows went missing");
  if (rows[0].at(1) != "0") {
    fail("“{}” shares its rows with another table, as partitions do. Choose another name.",
         target_.table);
  }
  // A trial that is undone, so that no other output is in place when the swap is refused.
  swap("RAISE SQLSTATE 'CC000'; EXCEPTION WHEN SQLSTATE 'CC000' THEN NULL;");
}

void ScratchTable::swap(const std::string& ending) const {
  run_("DO " +
       postgresLiteral(
           say("DECLARE target text := {}; fresh text := {}; new_name text := {}; BEGIN {} {} END",
               postgresLiteral(qualified(target_.table)), postgresLiteral(qualified(name_)),
               postgresLiteral(target_.table), kSwapTables, ending)));
}

void ScratchTable::replaceTarget() {
  swap("");
  isInstalled_ = true;
}

std::string ScratchTable::qualified(const std::string& table) const {
  return quotedName(target_.schema) + '.' + quotedName(table);
}

}  // namespace convex_cover
