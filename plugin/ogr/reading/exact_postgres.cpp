#include "ogr/reading/exact_postgres.h"

#include <algorithm>

#include "data/source.h"
#include "ogr/fields.h"
#include "ogr/postgres.h"
#include "support/message.h"

namespace convex_cover {

std::string exactPostgresQuery(GDALDatasetH dataset, OGRLayerH layer, int geometryColumn,
                               const std::string& where, const std::string& parameter) {
  const SqlRunner run = sqlRunnerOf(dataset);
  const Place place = postgresPlaceOfLayer(run, OGR_L_GetName(layer));
  if (!place.fields) return {};
  const Strings geometries = geometryColumnsOf(layer);
  const std::string geometry = geometries.empty() ? "" : geometries[geometryColumn];
  const std::string rows = " FROM " + quotedName(place.schema) + '.' + quotedName(place.table) +
                           " WHERE (" + (where.empty() ? "true" : where) + ')';
  const auto ask = [&](const std::string& sql) {
    const GdalErrors errors;
    std::vector<Strings> found = runSql(dataset, sql);
    if (errors.any()) failReading(parameter, errors.first());
    return found;
  };
  Strings columns;
  bool isNeeded = false;
  for (const Strings& column :
       ask("SELECT attname::text AS name, format_type(atttypid, atttypmod) AS type "
           "FROM pg_attribute WHERE attnum > 0 AND NOT attisdropped AND attrelid = " +
           relationOf(place) + " ORDER BY attnum")) {
    const std::string name = quotedName(column.at(0));
    const std::string& type = column.at(1);
    if (column[0] == geometry && type.find("geometry") != type.npos &&
        type.find(',') == type.npos) {
      const std::vector<Strings> codes = ask(
          say("SELECT DISTINCT ST_SRID({})::text AS code{} AND {} IS NOT NULL ORDER BY 1 LIMIT 2",
              name, rows, name));
      if (codes.size() > 1) {
        fail(
            "{} has geometries in several CRSs, such as SRID {} and {}. Transform them to one, in "
            "a view.",
            named(parameter), codes[0].at(0), codes[1].at(0));
      }
    }
    std::string isRounded;
    if (type.starts_with("numeric")) isRounded = say("{}::float8::text::numeric <> {}", name, name);
    if (type.starts_with("time"))
      isRounded = "extract(microseconds FROM " + name + ")::numeric % 1000 <> 0";
    const bool isText =
        !isRounded.empty() && !type.ends_with("[]") &&
        !ask(say("SELECT 'yes'::text AS found{} AND {} LIMIT 1", rows, isRounded)).empty();
    isNeeded |= isText;
    if (column[0] != geometry && std::ranges::count(geometries, column[0]) > 0) continue;
    columns.push_back(isText ? say("to_json({}) #>> ARRAY[]::text[] AS {}", name, name) : name);
  }
  return isNeeded ? "SELECT " + join(columns, ", ") + rows : "";
}

}  // namespace convex_cover
