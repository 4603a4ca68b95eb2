#include "tools/catalogue.h"
#include "tools/outline/outline_runs.h"
#include "tools/reading/margins.h"

namespace convex_cover {
namespace {

Parameter outlineLinks() {
  return optional(output("LINKS", "Links", "A row of outline_id and source_id for each link.",
                         {Geometry::kNone, "links", {}, Parameter::Offer::kAsLayer}));
}

}  // namespace

Tool outlineTool() {
  const Tool cover = coverTool();
  return {
      .name = "outline",
      .title = "Enclosing outlines",
      .summary = "Draws polygons round a layer, within a budget of corners.",
      .help = {"Draws polygons that hold every shape of a layer, with few corners and as little "
               "area as it can find: for an imagery order, a permit or a web service with a limit "
               "on vertices. They need not be convex. Unlike a simplifier it never cuts into a "
               "shape, and it merges shapes where that is cheapest.",
               say("{MAX_TOTAL_CORNERS} is the budget. {TOLERANCE} bounds how far the outlines "
                   "stray, and alone it asks for the fewest corners. If the limits conflict, the "
                   "error gives a value that works."),
               say("The outlines are valid and do not touch. That, and every limit, holds exactly "
                   "in the file as it is written: after {DECIMALS}, and in a format such as KML "
                   "that forces degrees.")},
      .tags = {"outline", "enclose", "concave hull", "simplify", "generalize", "vertices",
               "vertex limit", "budget", "area of interest", "aoi", "imagery", "order", "kml",
               "footprint", "aggregate"},
      .example = "--max-total-corners 500 islands.gpkg order.kml",
      .parameters = withReadingParameters({
          {"INPUT", Kind::kSource, "Input layer",
           "Points, lines or polygons, which may have holes, overlap or be invalid."},
          cover.at("ID_FIELD"),
          optionalCount("MAX_TOTAL_CORNERS", "Most corners in all",
                        "The budget, holes included. The vertex that closes a ring is not counted.",
                        3),
          optional({"TOLERANCE", Kind::kDistance, "Tolerance",
                    "No point of an outline is farther than this from the shapes with their "
                    "margin. With no budget, it asks for the fewest corners."}),
          optionalCount("MAX_OUTLINES", "Most outlines", "The most polygons in the result.", 1),
          {"GAP", Kind::kDistance, "Gap", "The outlines are more than this apart.", 0.0},
          optional({"KEEP_CLEAR", Kind::kSource, "Layer to keep clear",
                    "Points, lines or polygons, such as ports, roads or corridors. No outline "
                    "reaches them, except where a shape itself does."}),
          marginParameter(),
          marginFieldParameter(),
          unitsParameter(),
          {"ALLOW_HOLES", Kind::kFlag, "Allow holes",
           "If on, an outline may have holes, which many services refuse."},
          fillClosedLinesParameter(),
          optionalCount("DECIMALS", "Most decimals",
                        "Every coordinate has at most this many decimals, in the output's CRS.", 0,
                        15),
          segmentsParameter(),
          cover.at("CRS"),
          advanced(optional({"OUTPUT_CRS", Kind::kCrs, "Write in this CRS",
                             "The CRS of the output, such as EPSG:4326, if it is not that of the "
                             "computation. The guarantees hold in it."})),
          output("OUTPUT", "Outlines", "The polygons that hold the shapes.",
                 {Geometry::kPolygons, "outlines", "pieces.qml"}),
          outlineLinks(),
      }),
      .scalars = {{"OUTLINE_COUNT", "Number of outlines"}, {"CORNER_COUNT", "Number of corners"}},
      .compute = computeOutlines,
      .group = Group::kOutlines};
}

Tool fenceTool() {
  const Tool outline = outlineTool();
  const auto reworded = [&](const std::string& name, std::string help) {
    Parameter parameter = outline.at(name);
    parameter.help = std::move(help);
    return parameter;
  };
  return {
      .name = "fence",
      .title = "Geofence",
      .summary = "Fences a drone out of obstacles and inside a boundary, within a limit on points.",
      .help = {"Makes a geofence from any layer of obstacles: exclusion zones that hold every "
               "obstacle with its margin, and an inclusion zone within the boundary. It loses as "
               "little flyable area as it can, and the log gives that share.",
               say("{AUTOPILOT} sets the limits of that firmware, or {MAX_TOTAL_CORNERS} gives a "
                   "budget for all zones. {HOME} and {KEEP_CLEAR} stay flyable, and connected."),
               say("{FENCE} is the file for QGroundControl or Mission Planner. The guarantees hold "
                   "for the integers in it. {OUTPUT} has the same zones as a layer.")},
      .tags = {"geofence", "fence", "drone", "uav", "ardupilot", "px4", "qgroundcontrol",
               "mission planner", "no-fly", "inclusion", "exclusion", "obstacles"},
      .example =
          "--boundary field.gpkg --margin 5 --units meters --autopilot ardupilot "
          "--fence field.plan obstacles.gpkg zones.gpkg",
      .parameters = withReadingParameters({
          {.name = "INPUT",
           .kind = Kind::kSource,
           .label = "Obstacles",
           .help = "Points, lines or polygons. It may be left out if there is a boundary.",
           .isOptional = true,
           .standIn = "BOUNDARY"},
          outline.at("ID_FIELD"),
          withGeometry(Geometry::kPolygons,
                       optional({"BOUNDARY", Kind::kSource, "Boundary",
                                 "Polygons to stay inside. They become one inclusion zone, whose "
                                 "corners count in the budget."})),
          optional({"HOME", Kind::kPoint, "Home",
                    "It stays flyable, and is the plan's home. If left empty, a flyable point is "
                    "chosen, and the log gives it."}),
          {.name = "AUTOPILOT",
           .kind = Kind::kChoice,
           .label = "Autopilot",
           .help = "It sets the budget if none is given, and enforces that firmware's own limits.",
           .byDefault = "none",
           .isOptional = true,
           .choices = {{"none", "None"}, {"px4", "PX4"}, {"ardupilot", "ArduPilot"}}},
          reworded("MAX_TOTAL_CORNERS", "The budget for all zones, the inclusion zone included."),
          reworded("KEEP_CLEAR",
                   "Points, lines or polygons, such as a road or a landing strip. All of them that "
                   "was flyable stays so."),
          marginParameter(),
          marginFieldParameter(),
          unitsParameter(),
          advanced(reworded("TOLERANCE",
                            "The fence takes no flyable point that is farther than this from the "
                            "obstacles with their margin, and from the boundary.")),
          advanced(reworded("MAX_OUTLINES", "The most exclusion zones.")),
          reworded("GAP", "The edges of two zones are more than this apart."),
          fillClosedLinesParameter(),
          advanced(outline.at("DECIMALS")),
          segmentsParameter(),
          outline.at("CRS"),
          output("OUTPUT", "Zones", "The zones. They are in WGS 84 if a geofence file is written.",
                 {Geometry::kPolygons, "zones", "zones.qml"}),
          outlineLinks(),
          {.name = "FENCE",
           .kind = Kind::kDocument,
           .label = "Geofence",
           .help = "A .plan file for QGroundControl, or a .waypoints file for Mission Planner and "
                   "MAVProxy.",
           .isOptional = true,
           .suffix = "plan waypoints"},
      }),
      .scalars = {{"ZONE_COUNT", "Number of zones"}, {"CORNER_COUNT", "Number of corners"}},
      .compute = computeFence,
      .group = Group::kOutlines};
}

}  // namespace convex_cover
