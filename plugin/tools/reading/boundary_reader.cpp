#include "tools/reading/boundary_reader.h"

#include "tools/crs/long_edges.h"
#include "tools/crs/reprojection.h"
#include "tools/reading/geometry_reader.h"
#include "tools/reading/insides.h"
#include "tools/reading/shape_reader.h"

namespace convex_cover {

std::optional<Boundary> readBoundary(const Workspace& workspace, Run& run) {
  constexpr double kPassedByFollowedEdges = 0.15;  // In metres: see followEdges().
  if (run.source("BOUNDARY") == nullptr) return std::nullopt;
  Source& source = *run.source("BOUNDARY");
  run.progress.begin(run.progress.phaseEnd() + 5);
  inheritCrs(source, run);
  source.followsEdges = true;
  const Crs& crs = workspace.crs();
  const Transform transform = transformFor(source, crs, run.projections);
  Insides insides(source, run.arguments);
  Boundary boundary;
  ShapeRequest request{.crs = crs, .withArcBands = true};
  request.beforeMoving = [&](const Record& record, Parts& parts) {
    insides.fill(parts, record.featureId);
    if (!transform || boundary.margin > 0) return;
    for (const Edge& edge : edgesLongerThan(kShortEdgeInMetres, parts, source.crs)) {
      if (bendOf(edge, transform) * metresInUnit(crs) <= kIgnoredBendInMetres) continue;
      boundary.margin = kPassedByFollowedEdges / metresInUnit(crs);
    }
  };
  request.onFeature = [&](const Record& record, const Parts& parts) {
    const Part* before = nullptr;
    for (const Part& part : parts.list) {
      if (part.rings == 0) {
        source.failOn(record.featureId,
                      say("is a line or a point, which has no inside. Give polygons, or turn on "
                          "{FILL_CLOSED_LINES} if it is a closed line."));
      }
      const bool isBand = part.hasArcs && before != nullptr && before->firstByte == part.firstByte;
      (isBand ? boundary.arcBands : boundary.polygons)
          .addPolygon(parts.verticesOf(part), parts.ringEndsOf(part));
      before = &part;
    }
  };
  const LayerShapes hulls = readShapes(source, request, run);
  if (run.source("INPUT") == nullptr) workspace.warnOfScale(hulls.shapes);
  insides.report(run.progress);
  if (boundary.polygons.size() == 0) {
    fail("{BOUNDARY} holds no polygon, so nothing is inside it. Give polygons, or leave it out.");
  }
  return boundary;
}

}  // namespace convex_cover
