#include "tools/catalogue.h"
#include "tools/check/check_run.h"

namespace convex_cover {

Tool checkTool() {
  const Tool cover = coverTool();
  const auto asForCover = [&](const std::string& name, std::string help) {
    Parameter parameter = cover.at(name);
    parameter.help = std::move(help);
    return optional(parameter);
  };
  return {
      .name = "check",
      .title = "Check convex cover",
      .summary = "Says whether polygons are the least cover of a layer, or hold it at all.",
      .help = {"Says whether a layer, perhaps edited or made elsewhere, is exactly what Convex "
               "cover gives for the input. Give the settings that the covers were made with.",
               say("A point in {OUTPUT} marks each fault: a cover that is not convex or no box, "
                   "two that meet or are too close, a shape left uncovered, or a cover that is "
                   "larger than needed. The log counts them, and names the likely cause. A fault "
                   "makes the result VALID false; the faults are still written."),
               say("For pieces, simplified covers, fences and outlines, wherever they were made, "
                   "set {CLAIM} to holds. That checks only that the polygons hold the input with "
                   "its margin, do not overlap, and keep any gap, tolerance or limit on corners "
                   "that you give.")},
      .tags = {"convex", "cover", "check", "validate", "verify", "contains", "outline", "pieces"},
      .example = "--covers covers.gpkg buildings.gpkg faults.gpkg",
      .parameters = withReadingParameters({
          {"INPUT", Kind::kSource, "Input layer", "The shapes that should be covered."},
          {"COVERS", Kind::kSource, "Covers",
           "The covers or other polygons to check. They need no attributes but the group fields."},
          {.name = "CLAIM",
           .kind = Kind::kChoice,
           .label = "What to check",
           .help = "That the covers are just what Convex cover gives; or only that the polygons, "
                   "of any shape, hold the input, do not overlap and keep their limits.",
           .byDefault = "least",
           .isOptional = true,
           .choices = {{"least", "They are the least convex cover"},
                       {"holds", "They hold the input"}}},
          optional(withGeometry(Geometry::kLines, {"COVER_LINES", Kind::kSource, "Segment covers",
                                                   "The covers that are a segment, if any."})),
          optional(withGeometry(Geometry::kPoints, {"COVER_POINTS", Kind::kSource, "Point covers",
                                                    "The covers that are a point, if any."})),
          advanced(keepPartsTogetherParameter()),
          asForCover("GAP", "The covers must be more than this far apart."),
          asForCover("MARGIN", "The covers must keep this clearance round every shape."),
          cover.at("MARGIN_FIELD"),
          optional({"TOLERANCE", Kind::kDistance, "Tolerance",
                    "For polygons that hold the input: none of their points may be farther than "
                    "this from the shapes with their margin."}),
          unitsParameter(),
          optionalCount("MAX_TOTAL_CORNERS", "Most corners in all",
                        "For polygons that hold the input: their budget, holes included.", 3),
          advanced(optionalCount(
              "MAX_CORNERS", "Most corners in one polygon",
              "For polygons that hold the input: the cap on the corners of each.", 3)),
          advanced(fillClosedLinesParameter()),
          asForCover("SHAPE", "Whether the covers may be any convex shape, or are upright boxes."),
          optional(cover.at("SEGMENTS")),
          asForCover("GROUP_FIELDS",
                     "Features with the same values were covered on their own. The covers must "
                     "have these fields too."),
          asForCover("CRS",
                     "The CRS that the covers were made in. If left empty, the input's, or one "
                     "that fits it if distances are in metres."),
          output("OUTPUT", "Faults", "A point for each fault.",
                 {Geometry::kPoints, "faults", "faults.qml"}),
      }),
      .scalars = {{"VALID", "The covers are right", true}},
      .compute = computeFaults};
}

}  // namespace convex_cover
