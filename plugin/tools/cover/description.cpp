#include "tools/catalogue.h"
#include "tools/cover/cover_run.h"
#include "tools/reading/margins.h"

namespace convex_cover {

Tool coverTool() {
  using Offer = Parameter::Offer;
  return {
      .name = "cover",
      .title = "Convex cover",
      .summary = "Covers a layer by disjoint convex polygons of least area.",
      .help =
          {"Covers a layer by disjoint convex polygons of least total area. It takes the convex "
           "hull of each shape, merges hulls that meet or touch, and repeats until none do. The "
           "result is exact.",
           say("{GAP} also merges covers that are close. {MARGIN} keeps a clearance round every "
               "shape; unlike buffered covers, the results stay disjoint. {MARGIN_FIELD} adds a "
               "margin for each feature. To give these in metres "
               "on any layer, set {UNITS} to meters. For upright boxes, set {SHAPE} to box."),
           say("{OUTPUT} lists each cover's features in source_ids, with their number, its area "
               "and its perimeter. Covers with no area go to {OUTPUT_LINES} and {OUTPUT_POINTS}. "
               "{LINKS} is a table for joins, {LABELLED} is the input with each feature's "
               "cover_id, and {MERGES} shows why features share a cover."),
           "For one hull for each feature, see Convex hull. For one for each class, see Minimum "
           "bounding geometry."},
      .tags = {"convex",    "hull",      "cover",         "disjoint",     "merge",
               "dissolve",  "aggregate", "cluster",       "clusters",     "clustering",
               "group",     "grouping",  "buildings",     "islands",      "obstacle",
               "obstacles", "clearance", "path planning", "bounding box", "extent"},
      .example = "--gap 2 --units meters buildings.gpkg covers.gpkg",
      .parameters = withReadingParameters({
          {"INPUT", Kind::kSource, "Input layer",
           "Points, lines or polygons, mixed or invalid too; or a table with coordinates."},
          optional({"ID_FIELD", Kind::kField, "ID field",
                    "The values to list in source_ids. If left empty, the feature IDs are used."}),
          keepPartsTogetherParameter(),
          {"GAP", Kind::kDistance, "Gap",
           "Covers at most this far apart merge, so the results are more than this apart.", 0.0},
          marginParameter(),
          marginFieldParameter(),
          unitsParameter(),
          {.name = "SHAPE",
           .kind = Kind::kChoice,
           .label = "Shape of the covers",
           .help = "Convex polygons of least area; or upright boxes, merged until none meet, as "
                   "for extract windows.",
           .byDefault = "hull",
           .isOptional = true,
           .choices = {{"hull", "Convex polygons"}, {"box", "Upright boxes"}}},
          segmentsParameter(),
          advanced(optional({"GROUP_FIELDS", Kind::kFields, "Group by",
                             "Features with the same values are covered on their own, and their "
                             "covers get those values. Covers of different groups may overlap."})),
          advanced(optional({"CRS", Kind::kCrs, "Compute in this CRS",
                             "The CRS of the computation and the outputs. If left empty, the "
                             "input's, or one that fits it if distances are in metres."})),
          advanced({"IDS_ARE_LISTS", Kind::kFlag, "The ID field holds lists",
                    "The ID field holds JSON arrays, as source_ids does, and they are united. Use "
                    "it to cover earlier covers."}),
          output("OUTPUT", "Covers", "The covers that are polygons.",
                 {Geometry::kPolygons, "covers", "cover_polygons.qml"}),
          optional(output("OUTPUT_LINES", "Segment covers", "The covers that are a segment.",
                          {Geometry::kLines, "segments", "cover_lines.qml"})),
          optional(output("OUTPUT_POINTS", "Point covers", "The covers that are a point.",
                          {Geometry::kPoints, "points", "cover_points.qml"})),
          optional(output("LINKS", "Links",
                          "A row of cover_id and source_id for each link, for joins.",
                          {Geometry::kNone, "links", {}, Offer::kAsLayer})),
          optional(output("LABELLED", "Labelled input",
                          "The input with its attributes and cover_id. A feature whose parts lie "
                          "in several covers is split among them.",
                          {Geometry::kAny, "labelled", "labelled_*.qml", Offer::kOnRequest})),
          optional(output("MERGES", "Merges",
                          "A line for each merge, which shows why features share a cover.",
                          {Geometry::kLines, "merges", "merges.qml", Offer::kOnRequest})),
      }),
      .scalars = {{"COVER_COUNT", "Number of covers"}},
      .compute = computeCovers};
}

}  // namespace convex_cover
