#include "tools/catalogue.h"
#include "tools/simplify/simplify_run.h"

namespace convex_cover {

Tool simplifyTool() {
  const Tool cover = coverTool();
  return {
      .name = "simplify",
      .title = "Simplify covers",
      .summary = "Covers a layer by a set number of convex groups, or with few corners.",
      .help = {"Covers any layer as Convex cover does, and then gives the covers fewer corners, or "
               "merges them into fewer groups. It adds as little area as it can find. Every result "
               "is convex, holds its shapes whole with their margin, and is disjoint from the "
               "rest: all three exactly.",
               say("{MAX_CORNERS} caps each cover, and steers round its neighbours. "
                   "{MAX_TOTAL_CORNERS} is a budget for the whole layer, which merges covers where "
                   "that is cheap. {MAX_COVERS} merges them into that number of groups. The "
                   "three work alone or together."),
               say("{OUTPUT} has the fields of Convex cover, with n_corners, added_area and "
                   "over_cap. {LABELLED} is the input with each feature's group, and {LINKS} is a "
                   "table for joins. {HALF_PLANES} gives each cover as inequalities, and {FENCE} "
                   "as a geofence of convex zones.")},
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
      .example = "--max-covers 20 --labelled labelled.gpkg islands.gpkg groups.gpkg",
      .parameters = withReadingParameters({
          {"INPUT", Kind::kSource, "Input layer",
           "Covers, or any points, lines or polygons, which are covered first."},
          optionalCount("MAX_CORNERS", "Most corners in one cover",
                        "The cap on the corners of each cover.", 3),
          {.name = "IF_BLOCKED",
           .kind = Kind::kChoice,
           .label = "If neighbours block the cap",
           .help = "Keep the cover, with as few corners as fit, and set over_cap; or merge it with "
                   "neighbours until the cap holds, which can swallow a town.",
           .byDefault = "keep",
           .isOptional = true,
           .choices = {{"keep", "Keep the extra corners"}, {"merge", "Merge with the neighbours"}}},
          optionalCount("MAX_TOTAL_CORNERS", "Most corners in all",
                        "The budget for the whole layer. Covers lose corners or merge to meet it, "
                        "the cheapest in area first.",
                        3),
          optionalCount("MAX_COVERS", "Most covers",
                        "The number of groups, clusters or zones to allow. Covers merge to meet "
                        "it, where that adds little area.",
                        1),
          {"GAP", Kind::kDistance, "Gap",
           "The results are more than this apart. Covers that start no further apart merge.", 0.0},
          optional(cover.at("MARGIN")),
          cover.at("MARGIN_FIELD"),
          unitsParameter(),
          optional(cover.at("KEEP_PARTS_TOGETHER")),
          advanced(optional({"ID_FIELD", Kind::kField, "ID field",
                             "The values to list in source_ids. If left empty, the input's "
                             "source_ids are used, or else cover_id, or else the feature IDs."})),
          optional(cover.at("SEGMENTS")),
          cover.at("CRS"),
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
          cover.at("LINKS"),
          cover.at("LABELLED"),
      }),
      .scalars = {{"COVER_COUNT", "Number of covers"},
                  {"CORNER_COUNT", "Number of corners"},
                  {"OVER_CAP_COUNT", "Number of covers over the cap"}},
      .compute = computeSimplified,
      .takesCovers = true};
}

}  // namespace convex_cover
