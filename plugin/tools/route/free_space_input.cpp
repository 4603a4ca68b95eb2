#include "tools/route/free_space_input.h"

#include "tools/catalogue.h"
#include "tools/reading/boundary_reader.h"
#include "tools/reading/geometry_reader.h"

namespace convex_cover {
namespace {

std::vector<std::string> withMargin(std::vector<std::string> distances) {
  distances.emplace_back("MARGIN");
  return distances;
}

}  // namespace

std::vector<Parameter> withFreeSpaceParameters(const std::vector<Parameter>& own,
                                               const std::vector<Parameter>& outputs) {
  std::vector<Parameter> all{
      {.name = "INPUT",
       .kind = Kind::kSource,
       .label = "Obstacles",
       .help = "Polygons, which may overlap or be invalid, and lines, which are walls. It may be "
               "left out if there is a boundary.",
       .isOptional = true,
       .standIn = "BOUNDARY"},
      withGeometry(Geometry::kPolygons,
                   optional({"BOUNDARY", Kind::kSource, "Boundary to stay inside",
                             "Polygons, such as a lake or a site. Those that touch count as one. "
                             "The margin does not apply to them."}))};
  all.insert(all.end(), own.begin(), own.end());
  all.insert(all.end(),
             {marginParameter(), marginFieldParameter(), unitsParameter(),
              advanced(fillClosedLinesParameter()), segmentsParameter(), coverTool().at("CRS")});
  all.insert(all.end(), outputs.begin(), outputs.end());
  return withReadingParameters(std::move(all));
}

FreeSpaceInput::FreeSpaceInput(Run& run, std::vector<std::string> distances)
    : workspace(run.mainSource(), run.arguments.crs("CRS"), withMargin(std::move(distances)), run),
      segments_(static_cast<int>(run.arguments.number("SEGMENTS"))) {
  run.progress.begin(20, "Reading…");
  readObstacles(run);
  std::optional<Boundary> read = readBoundary(workspace, run);
  if (!read) return;
  boundary = std::move(read->polygons);
  boundaryMargin_ = read->margin;
  for (std::size_t i = 0; i < read->arcBands.size(); ++i) {
    obstacles.addPolygon(read->arcBands.vertices(i), read->arcBands.ringEnds(i));
  }
  margins_.resize(obstacles.size());
}

void FreeSpaceInput::readObstacles(Run& run) {
  Obstacles read(run, workspace, Obstacles::Flat::kTaken);
  obstacles = std::move(read.layer.geometries);
  margins_.assign(obstacles.size(), read.margins.margin);
  for (std::size_t i = 0; i < read.margins.margins.size(); ++i) {
    margins_[i] = sumRoundedUp(margins_[i], read.margins.margins[i]);
  }
  if (run.source("INPUT") == nullptr && run.arguments.number("MARGIN") > 0) {
    run.progress.warn(
        say("{MARGIN} has no effect with no {INPUT}. To keep off the edge of {BOUNDARY}, give it "
            "a negative buffer first."));
  } else if (run.source("INPUT") != nullptr && obstacles.size() == 0) {
    run.progress.warn(say("{INPUT} holds no geometry, so nothing is in the way."));
  }
}

void FreeSpaceInput::keepOff(double clearance) {
  for (double& margin : margins_) margin += clearance;
  boundaryMargin_ += clearance;
}

RouterOptions FreeSpaceInput::options() const {
  return {.segments = segments_,
          .margins = margins_,
          .boundary = boundary ? &*boundary : nullptr,
          .boundaryMargin = boundaryMargin_};
}

}  // namespace convex_cover
