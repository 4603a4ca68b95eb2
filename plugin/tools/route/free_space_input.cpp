#include "tools/route/free_space_input.h"

#include "tools/catalogue.h"
#include "tools/crs/long_edges.h"
#include "tools/reading/geometry_reader.h"
#include "tools/reading/insides.h"
#include "tools/reading/shape_reader.h"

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
  run.progress.begin(25);
  if (Source* source = run.source("BOUNDARY")) readBoundary(*source, run);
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

void FreeSpaceInput::readBoundary(Source& source, Run& run) {
  constexpr double kPassedByFollowedEdges = 0.15;  // In metres: see followEdges().
  const Crs& crs = workspace.crs();
  inheritCrs(source, run);
  source.followsEdges = true;
  Insides insides(source, run.arguments);
  std::size_t drawnVertices = 0;
  ShapeRequest request{.crs = crs, .withArcBands = true};
  request.beforeMoving = [&](const Record& record, Parts& parts) {
    insides.fill(parts, record.featureId);
    drawnVertices = parts.vertices.size();
  };
  boundary.emplace();
  request.onFeature = [&](const Record& record, const Parts& parts) {
    if (parts.vertices.size() > drawnVertices) {
      boundaryMargin_ = kPassedByFollowedEdges / metresInUnit(crs);
    }
    const Part* before = nullptr;
    for (const Part& part : parts.list) {
      if (part.rings == 0) {
        source.failOn(record.featureId,
                      say("is a line or a point, which has no inside. Give polygons, or turn on "
                          "{FILL_CLOSED_LINES} if it is a closed line."));
      }
      const bool isBand = part.hasArcs && before != nullptr && before->firstByte == part.firstByte;
      (isBand ? obstacles : *boundary).addPolygon(parts.verticesOf(part), parts.ringEndsOf(part));
      before = &part;
    }
  };
  const LayerShapes hulls = readShapes(source, request, run);
  if (run.source("INPUT") == nullptr) workspace.warnOfScale(hulls.shapes);
  insides.report(run.progress);
  margins_.resize(obstacles.size());
  if (boundary->size() == 0) {
    fail("{BOUNDARY} holds no polygon, so nothing is inside it. Give polygons, or leave it out.");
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
