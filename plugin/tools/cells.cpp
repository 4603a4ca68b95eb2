#include <convex_cover/cells.h>
#include <convex_cover/measures.h>

#include <array>

#include "tools/catalogue.h"
#include "tools/half_plane_table.h"
#include "tools/route/free_space_input.h"

namespace convex_cover {
namespace {

Table cellTable(const std::shared_ptr<const Cells>& cells, const Crs& crs) {
  Table table;
  table.fields = {{"cell_id", FieldType::kInteger, "Cell ID"},
                  {"region_id", FieldType::kInteger, "Region ID"},
                  {"area", FieldType::kReal, "Area"}};
  table.geometryType = wkb::kPolygon;
  table.crs = crs;
  table.rowCount = cells->polygons.size();
  table.forEachRow = [cells](const RowHandler& handle) {
    for (std::size_t i = 0; i < cells->polygons.size(); ++i) {
      const std::span corners = cells->polygons.vertices(i);
      handle({std::array<Value, 3>{static_cast<std::int64_t>(i + 1),
                                   std::int64_t{cells->regionOf[i]} + 1, area(corners)},
              corners});
    }
  };
  return table;
}

Table portalTable(const std::shared_ptr<const Cells>& cells, const Crs& crs) {
  Table table;
  table.fields = {{"cell_a", FieldType::kInteger, "Cell on the left"},
                  {"cell_b", FieldType::kInteger, "Cell on the right"},
                  {"width", FieldType::kReal, "Width"}};
  table.geometryType = wkb::kLineString;
  table.crs = crs;
  table.rowCount = cells->portals.size();
  table.forEachRow = [cells](const RowHandler& handle) {
    for (const auto& [left, right, from, to] : cells->portals) {
      handle({std::array<Value, 3>{std::int64_t{left} + 1, std::int64_t{right} + 1,
                                   std::hypot(to.x - from.x, to.y - from.y)},
              std::array{from, to}});
    }
  };
  return table;
}

Results computeCells(Run& run) {
  const FreeSpaceInput input(run, {"TOLERANCE"});
  CellOptions options{input.options(), input.workspace.distance("TOLERANCE")};
  if (run.arguments.has("MAX_CORNERS")) {
    options.maxCorners = static_cast<std::size_t>(run.arguments.number("MAX_CORNERS"));
  }
  run.progress.begin(85, "Cutting…");
  const auto cells =
      std::make_shared<const Cells>(freeCells(input.obstacles, options, run.progress.execution()));
  const std::size_t count = cells->polygons.size();
  if (count == 0 && input.boundary) {
    run.progress.warn(
        say("No free space is left inside {BOUNDARY}. Check that the layers overlap as "
            "they should, or lower {MARGIN} or {TOLERANCE}."));
  }
  std::size_t edges = 0;
  for (std::size_t i = 0; i < count; ++i) edges += cells->polygons.vertices(i).size();
  const std::size_t regions = count == 0 ? 0 : std::ranges::max(cells->regionOf) + 1;
  const Table output = cellTable(cells, input.workspace.crs());
  return {
      .tables = {{"OUTPUT", output},
                 {"PORTALS", portalTable(cells, input.workspace.crs())},
                 {"HALF_PLANES", halfPlaneTable(output, edges)}},
      .scalars = {{"CELL_COUNT", count}, {"REGION_COUNT", regions}},
      .summary = say("Made {} convex cell{|s} in {} region{|s} of free space.", count, regions)};
}

}  // namespace

Tool cellsTool() {
  using Offer = Parameter::Offer;
  return {
      .name = "cells",
      .title = "Free space as convex cells",
      .summary = "Fills the space between obstacles with convex cells, and lists their neighbours.",
      .help = {say("Fills the free space with convex polygons, for optimisers and game engines. No "
                   "cell overlaps an obstacle or its margin. The cells stay inside {BOUNDARY}, or "
                   "else in the obstacles' bounding box with some room."),
               say("{TOLERANCE} gives up the free space near the obstacles, for fewer cells. Keep "
                   "it under half the width of any passage that must stay open."),
               say("{PORTALS} has the edges that two cells share. Cells that portals connect have "
                   "the same region_id. {HALF_PLANES} gives each cell as inequalities.")},
      .tags = {"convex", "free space", "cells", "navigation mesh", "navmesh", "portals",
               "obstacles", "path planning", "decomposition", "optimisation"},
      .example = "--tolerance 1 --margin 2 --units meters buildings.gpkg cells.gpkg",
      .parameters = withFreeSpaceParameters(
          {{"TOLERANCE", Kind::kDistance, "Tolerance",
            "Free space this near to an obstacle's margin, or to the boundary, may be given up.",
            0.0},
           {.name = "MAX_CORNERS",
            .kind = Kind::kInteger,
            .label = "Most corners in one cell",
            .help = "The cap on the corners of each cell. It is always met, by cutting.",
            .isOptional = true,
            .least = 3,
            .most = INT32_MAX}},
          {output("OUTPUT", "Cells", "The convex cells.",
                  {Geometry::kPolygons, "cells", "cells.qml"}),
           optional(output("PORTALS", "Portals", "A line for each edge that two cells share.",
                           {Geometry::kLines, "portals", "separators.qml", Offer::kAsLayer})),
           optional(output("HALF_PLANES", "Half-planes",
                           "A row of cell_id, a, b and c for each edge: a x + b y <= c holds "
                           "exactly in the cell.",
                           {Geometry::kNone, "half_planes", {}, Offer::kAsLayer}))}),
      .scalars = {{"CELL_COUNT", "Number of cells"}, {"REGION_COUNT", "Number of regions"}},
      .compute = computeCells,
      .group = Group::kRoutes};
}

}  // namespace convex_cover
