#include "tools/catalogue.h"
#include "tools/route/free_space_input.h"
#include "tools/route/route_run.h"

namespace convex_cover {
namespace {

/// `ends` are those that come before the layer TO.
std::vector<Parameter> routeParameters(std::vector<Parameter> ends, const Parameter& output) {
  const auto idField = [](const std::string& layer, const std::string& label) {
    return Parameter{.name = layer + "_ID_FIELD",
                     .kind = Kind::kField,
                     .label = label,
                     .help = say("The field that names each place of {}. If left empty, the "
                                 "feature IDs are used.",
                                 named(layer)),
                     .isOptional = true,
                     .source = layer};
  };
  ends.insert(
      ends.end(),
      {idField("FROM", "ID field of the starts"),
       optional({"TO", Kind::kSource, "Places to go to",
                 "Points, or a table of coordinates. If left empty, the places to start from serve "
                 "as both."}),
       idField("TO", "ID field of the ends"),
       {.name = "PAIRS",
        .kind = Kind::kChoice,
        .label = "Pairs",
        .help = "Each start goes to all the ends, to the one with the shortest route, or to those "
                "with the same ID.",
        .byDefault = "all",
        .isOptional = true,
        .choices = {{"all", "All"}, {"nearest", "The nearest"}, {"matching", "Matching IDs"}}},
       optional({"MAX_LENGTH", Kind::kDistance, "Longest route",
                 "Longer routes are neither sought nor written."}),
       optional({"MAX_SNAP", Kind::kDistance, "Longest move of a place",
                 "A place in an obstacle or its margin moves to free space, if that is within this "
                 "distance. If left empty, there is no limit."})});
  return withFreeSpaceParameters(ends, {output});
}

Parameter fromParameter() {
  return {"FROM", Kind::kSource, "Places to start from",
          "Points in any CRS, or a table of coordinates."};
}

}  // namespace

Tool routeTool() {
  return {
      .name = "route",
      .title = "Shortest routes",
      .summary = "Draws the shortest routes between places, round obstacles.",
      .help = {say("Draws the shortest route from {START} to {END}, or between the places of "
                   "{FROM} and {TO}. A route may graze an obstacle, but never enters it or its "
                   "margin, never passes where two touch, and never leaves {BOUNDARY}."),
               say("A place in an obstacle, such as a port on land, first moves to free space. "
                   "from_snap and to_snap say how far. With no route, length is NULL, and the log "
                   "says why."),
               say("{MARGIN} keeps a clearance. With {UNITS} set to meters, lengths are measured "
                   "on the ellipsoid.")},
      .tags = {"route", "shortest", "path", "path planning", "obstacle", "obstacles", "avoid",
               "visibility", "navigation", "sea", "ferry", "drone", "barrier"},
      .example =
          "--from depot.gpkg --to doors.gpkg --margin 2 --units meters town.gpkg routes.gpkg",
      .parameters = routeParameters(
          {optional({"START", Kind::kPoint, "Start", "One place to start from, as x,y."}),
           optional({"END", Kind::kPoint, "End", "One place to go to, as x,y."}),
           optional(fromParameter())},
          output("OUTPUT", "Routes", "A line for each pair, with its length.",
                 {Geometry::kLines, "routes", "routes.qml"})),
      .scalars = {{"ROUTE_COUNT", "Number of routes"},
                  {"NO_ROUTE_COUNT", "Number of pairs with no route"}},
      .compute = computeRoutes,
      .group = Group::kRoutes};
}

Tool distancesTool() {
  Tool tool = routeTool();
  tool.name = "distances";
  tool.title = "Distances round obstacles";
  tool.summary = "Makes a table of the shortest distances between places, round obstacles.";
  tool.help[0] = say(
      "Gives the length of the shortest route from each place of {FROM} to each of {TO}, such as "
      "the distances by sea between ports. The routes are those of Shortest routes: they stay out "
      "of the obstacles and their margin, and inside {BOUNDARY}.");
  tool.tags.insert(tool.tags.end(), {"distance", "matrix", "table", "origin", "destination"});
  tool.example = "--from ports.csv --from-id-field name --units meters land.gpkg distances.csv";
  tool.parameters = routeParameters(
      {fromParameter()},
      output("OUTPUT", "Distances", "A row for each pair.", {Geometry::kNone, "distances"}));
  return tool;
}

}  // namespace convex_cover
