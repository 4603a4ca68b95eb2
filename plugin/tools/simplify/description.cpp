#include "tools/catalogue.h"
#include "tools/simplify/simplify_run.h"

namespace convex_cover {
namespace {

Parameter cornerLimit(std::string name, std::string label, std::string help) {
  return {.name = std::move(name),
          .kind = Kind::kInteger,
          .label = std::move(label),
          .help = std::move(help),
          .isOptional = true,
          .least = 3,
          .most = INT32_MAX};
}

}  // namespace

Tool simplifyTool() {
  return {
      .name = "simplify",
      .title = "Simplify covers",
      .summary = "Gives fewer covers, or covers with fewer corners, and keeps them apart.",
      .help = {"Gives covers fewer corners, for a physics engine, a flight controller or an "
               "optimiser, and adds as little area as it can find. Every result is convex, holds "
               "its input whole, and is disjoint from the rest: all three exactly.",
               say("{MAX_CORNERS} caps each cover, and steers round its neighbours. "
                   "{MAX_TOTAL_CORNERS} is a budget for the whole layer, which merges covers where "
                   "that is cheapest. {MAX_COVERS} merges them into that number of groups. The "
                   "three work alone or together."),
               say("{OUTPUT} has the fields of Convex cover, with n_corners, added_area and "
                   "over_cap. {HALF_PLANES} gives each cover as inequalities, and {FENCE} as a "
                   "geofence for QGroundControl or Mission Planner. The input must be convex and "
                   "disjoint, as the "
                   "result of Convex cover is.")},
      .tags = {"convex",
               "simplify",
               "generalize",
               "corners",
               "vertices",
               "obstacles",
               "geofence",
               "drone",
               "half-planes",
               "path planning",
               "group",
               "groups",
               "grouping",
               "cluster",
               "clusters",
               "clustering",
               "number of clusters",
               "number of groups",
               "zones",
               "merge",
               "ardupilot",
               "px4"},
      .example = "--max-corners 8 covers.gpkg simple.gpkg",
      .parameters = withReadingParameters({
          {"INPUT", Kind::kSource, "Covers", "Convex, disjoint polygons, segments or points."},
          cornerLimit("MAX_CORNERS", "Most corners in one cover",
                      "The cap on the corners of each cover."),
          {.name = "IF_BLOCKED",
           .kind = Kind::kChoice,
           .label = "If neighbours block the cap",
           .help = "Keep the cover, with as few corners as fit, and set over_cap; or merge it with "
                   "neighbours until the cap holds, which can swallow a town.",
           .byDefault = "keep",
           .isOptional = true,
           .choices = {{"keep", "Keep the extra corners"}, {"merge", "Merge with the neighbours"}}},
          cornerLimit("MAX_TOTAL_CORNERS", "Most corners in all",
                      "The budget for the whole layer. Covers lose corners or merge to meet it, "
                      "the cheapest in area first."),
          {.name = "MAX_COVERS",
           .kind = Kind::kInteger,
           .label = "Most covers",
           .help = "The number of groups, clusters or zones to allow. Covers merge to meet it, "
                   "where that adds the least area.",
           .isOptional = true,
           .least = 1,
           .most = INT32_MAX},
          {"GAP", Kind::kDistance, "Gap",
           "The results are more than this apart. Covers that start no further apart merge.", 0.0},
          unitsParameter(),
          advanced(optional({"ID_FIELD", Kind::kField, "ID field",
                             "The values to list in source_ids. If left empty, the input's "
                             "source_ids are used, or else cover_id, or else the feature IDs."})),
          output("OUTPUT", "Simplified covers", "All the covers, segments and points included.",
                 {Geometry::kAny, "simplified", "cover_polygons.qml"}),
          optional(output("HALF_PLANES", "Half-planes",
                          "A row of cover_id, a, b and c for each edge: a x + b y <= c holds "
                          "exactly in the cover.",
                          {Geometry::kNone, "half_planes", {}, Parameter::Offer::kAsLayer})),
          {.name = "FENCE",
           .kind = Kind::kDocument,
           .label = "Geofence",
           .help = "An exclusion polygon round each cover: a .plan file for QGroundControl, or a "
                   ".waypoints file for Mission Planner and MAVProxy.",
           .isOptional = true,
           .suffix = "plan waypoints"},
      }),
      .scalars = {{"COVER_COUNT", "Number of covers"},
                  {"CORNER_COUNT", "Number of corners"},
                  {"OVER_CAP_COUNT", "Number of covers over the cap"}},
      .compute = computeSimplified,
      .takesCovers = true};
}

}  // namespace convex_cover
