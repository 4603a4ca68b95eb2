#include <convex_cover/check.h>
#include <convex_cover/separators.h>

#include <array>

#include "data/json.h"
#include "tools/catalogue.h"
#include "tools/crs/workspace.h"
#include "tools/reading/cover_reader.h"
#include "tools/reading/products.h"

namespace convex_cover {
namespace {

/// Fails, and names the features, unless all are convex and none meet.
ClaimedCovers readDisjointCovers(Source& source, const Crs& crs, Run& run) {
  const int idField = namingField(source, run.arguments);
  const bool moves = static_cast<bool>(transformFor(source, crs, run.projections));
  const auto refuse = [&](const char* fault, const Strings& features, const std::string& advice) {
    if (features.empty()) return;
    const bool isOurs = productOf(source) != nullptr && findField(source.fields, "over_cap") < 0;
    fail("{}. Run Convex cover on the layer first, without groups.{}",
         isOurs ? whatItHolds(source) + ", and not disjoint convex covers"
                : say("These features {}: {}", fault, listSome(features)),
         advice);
  };
  // Convexity is judged as the covers are written: a transform may put a corner just inside.
  ClaimedCovers covers = readCovers(source, idField, moves ? Crs() : crs, run);
  Strings features;
  for (const auto& dent : covers.dents) features.push_back(toJson(covers.ids[dent.cover]));
  refuse("are not convex", features, "");
  if (moves) covers = readCovers(source, idField, crs, run);

  run.progress.begin(40, "Separating…");
  for (const Meeting& pair : findMeetings(covers.hulls, run.progress.execution())) {
    features.push_back(
        say("{} and {}", toJson(covers.ids[pair.first]), toJson(covers.ids[pair.second])));
  }
  refuse("meet, so they are not disjoint", features,
         moves ? say(" Set {UNITS} to meters there too: edges are straight in one CRS only.") : "");
  return covers;
}

Results computeSeparators(Run& run) {
  Source& source = *run.source("INPUT");
  const Workspace workspace(source, {}, {"MAX_DISTANCE"}, run);
  run.progress.begin(30, "Reading…");
  ClaimedCovers covers = readDisjointCovers(source, workspace.crs(), run);
  workspace.warnOfScale(covers.hulls);
  run.progress.begin(60);
  const auto lines = std::make_shared<const std::vector<Separator>>(
      separators(covers.hulls, workspace.distance("MAX_DISTANCE"), run.progress.execution()));

  const auto ids = std::make_shared<const IdColumn>(std::move(covers.ids));
  const FieldType idType = ids->commonType();
  Table table;
  table.geometryType = wkb::kLineString;
  table.crs = workspace.crs();
  table.rowCount = lines->size();
  table.fields = {{"cover_a", idType, "First cover"},
                  {"cover_b", idType, "Second cover"},
                  {"gap", FieldType::kReal, "Gap"}};
  table.forEachRow = [lines, ids, idType](const RowHandler& handle) {
    for (const Separator& line : *lines) {
      handle({std::array<Value, 3>{toValue((*ids)[line.first], idType),
                                   toValue((*ids)[line.second], idType), line.gap},
              std::array{line.from, line.to}});
    }
  };
  return {
      .tables = {{"OUTPUT", table}},
      .summary = say("Drew {} separator{|s} between {} cover{|s}.", lines->size(), ids->size())};
}

}  // namespace

Tool separatorsTool() {
  return {
      .name = "separators",
      .title = "Separators between covers",
      .summary = "Draws the line that best separates each pair of nearby covers.",
      .help = {"For each pair of covers within a distance, draws a stretch of the line that "
               "separates them by the widest margin. It runs as far as the two face each other.",
               say("Each line in {OUTPUT} has the IDs of both covers, and their distance in the "
                   "field gap. The input must be convex and disjoint, as the result of Convex "
                   "cover is.")},
      .tags = {"convex", "separate", "line", "gap", "margin", "passage", "obstacles"},
      .example = "--max-distance 15 covers.gpkg separators.gpkg",
      .parameters = withReadingParameters({
          {"INPUT", Kind::kSource, "Covers", "Convex, disjoint polygons, segments or points."},
          {"MAX_DISTANCE", Kind::kDistance, "Maximum distance",
           "Pairs at most this far apart get a line.", 10.0},
          unitsParameter(),
          advanced(optional({"ID_FIELD", Kind::kField, "ID field",
                             "If left empty, cover_id is used, or else the feature IDs."})),
          output("OUTPUT", "Separators", "One line for each pair.",
                 {Geometry::kLines, "separators", "separators.qml"}),
      }),
      .scalars = {},
      .compute = computeSeparators,
      .group = Group::kObstacles,
      .takesCovers = true};
}

}  // namespace convex_cover
