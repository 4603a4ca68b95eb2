#include "tools/catalogue.h"
#include "tools/decompose/decompose_run.h"
#include "tools/reading/margins.h"

namespace convex_cover {

Tool decomposeTool() {
  using Offer = Parameter::Offer;
  const Tool cover = coverTool();
  return {
      .name = "decompose",
      .title = "Convex pieces",
      .summary = "Covers a layer by convex pieces that stay close to its shapes.",
      .help = {"Covers a layer by convex polygons that do not overlap. Unlike Convex cover it may "
               "cut a shape, so streets and harbours stay open for routes. The pieces hold every "
               "shape exactly. They are few, but not always the fewest.",
               say("No point of a piece is farther than {TOLERANCE} from the shapes: 0 gives an "
                   "exact convex partition, and a large value gives the covers. No piece reaches "
                   "{KEEP_CLEAR}, except where a shape does. Give at least one of the two."),
               say("{MARGIN} keeps a clearance round every shape, and lines and points need one. "
                   "To give distances in metres on any layer, set {UNITS} to meters."),
               say("{OUTPUT} lists the features that each piece overlaps in source_ids. {LINKS} is "
                   "a table for joins, and {HALF_PLANES} gives each piece as inequalities.")},
      .tags = {"convex", "decompose", "decomposition", "partition", "pieces", "split", "cut",
               "subdivide", "tolerance", "obstacle", "obstacles", "clearance", "path planning",
               "navigation", "collision"},
      .example = "--tolerance 3 --margin 2 --units meters buildings.gpkg pieces.gpkg",
      .parameters = withReadingParameters({
          {"INPUT", Kind::kSource, "Input layer",
           "Polygons, which may have holes, overlap or be invalid. Lines and points need a "
           "margin."},
          cover.at("ID_FIELD"),
          optional({"TOLERANCE", Kind::kDistance, "Tolerance",
                    "No point of a piece is farther than this from the shapes with their margin. "
                    "It may be left out if there is a layer to keep clear."}),
          optional({"KEEP_CLEAR", Kind::kSource, "Layer to keep clear",
                    "Points, lines or polygons, such as ports, roads or corridors. No piece "
                    "reaches them, except where a shape itself does."}),
          marginParameter(),
          marginFieldParameter(),
          unitsParameter(),
          optionalCount("MAX_CORNERS", "Most corners in one piece",
                        "The cap on the corners of each piece. It is always met: by new corners "
                        "within the tolerance, or else by cutting.",
                        3),
          segmentsParameter(),
          cover.at("CRS"),
          fillClosedLinesParameter(),
          output("OUTPUT", "Pieces", "The convex pieces.",
                 {Geometry::kPolygons, "pieces", "pieces.qml"}),
          optional(output("LINKS", "Links",
                          "A row of piece_id and source_id for each link, for joins.",
                          {Geometry::kNone, "links", {}, Offer::kAsLayer})),
          optional(output("HALF_PLANES", "Half-planes",
                          "A row of piece_id, a, b and c for each edge: a x + b y <= c holds "
                          "exactly in the piece.",
                          {Geometry::kNone, "half_planes", {}, Offer::kAsLayer})),
      }),
      .scalars = {{"PIECE_COUNT", "Number of pieces"}},
      .compute = computePieces,
      .group = Group::kObstacles};
}

}  // namespace convex_cover
