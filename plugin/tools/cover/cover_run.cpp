#include "tools/cover/cover_run.h"

#include <convex_cover/measures.h>

#include "tools/cover/cover_input.h"
#include "tools/cover/cover_shape.h"

namespace convex_cover {
namespace {

void adviseOnCoversWithNoArea(const CoverTables& covers, Run& run) {
  const std::size_t segments = covers.count(CoverTables::kSegment);
  const std::size_t points = covers.count(CoverTables::kPoint);
  if (points > 0 && covers.count(CoverTables::kPolygon) == 0) {
    run.progress.warn(
        say("No cover is a polygon, as points on their own have no area. Give a gap ({GAP}) to "
            "group points that are close, or a margin ({MARGIN}) to give each an area."));
  }
  if (segments > 0 && !run.wants("OUTPUT_LINES")) {
    run.progress.warn(
        say("{} {cover is a segment and was|covers are segments and were} not written. Set "
            "{OUTPUT_LINES} to keep {it|them}.",
            segments));
  }
  if (points > 0 && !run.wants("OUTPUT_POINTS")) {
    run.progress.warn(
        say("{} {cover is a point and was|covers are points and were} not written. Set "
            "{OUTPUT_POINTS} to keep {it|them}.",
            points));
  }
}

}  // namespace

Results computeCovers(Run& run) {
  Source& source = *run.source("INPUT");
  const Workspace workspace(source, run.arguments.crs("CRS"), {"GAP", "MARGIN"}, run);
  run.progress.begin(35, "Reading…");
  CoverInput input({idFieldOf(source, run), run.arguments.flag("IDS_ARE_LISTS"),
                    run.arguments.texts("GROUP_FIELDS")},
                   workspace, run);
  LayerShapes& layer = input.layer;
  CoverTables::Origins& origins = input.origins;
  origins.ids.warnOfAmbiguity(run.progress);
  const std::size_t shapeCount = layer.shapes.size();

  run.progress.begin(55, "Covering…");
  const std::vector<std::uint32_t> groups = origins.groups.numbers(layer.featureOf, run.progress);
  CoverOptions options = input.options;
  options.gap = workspace.distance("GAP");
  options.groups = groups;
  options.recordMerges = run.wants("MERGES");
  options.shape = coverShapeOf(run.arguments);
  for (std::size_t i = 0; options.recordMerges && i < shapeCount; ++i) {
    origins.centres.push_back(centre(layer.shapes.corners(i)));
  }
  const Covers covers = coverInPlace(std::move(layer.shapes), options, run.progress.execution());
  origins.featureOf = std::move(layer.featureOf);
  const auto made = std::make_shared<const CoverTables>(covers, std::move(origins));
  if (groups.empty()) explainLargestCover(covers, shapeCount, run);
  adviseOnCoversWithNoArea(*made, run);

  Results results{
      .tables = {{"OUTPUT", made->coverTable(CoverTables::kPolygon)},
                 {"OUTPUT_LINES", made->coverTable(CoverTables::kSegment)},
                 {"OUTPUT_POINTS", made->coverTable(CoverTables::kPoint)},
                 {"LINKS", made->linkTable()},
                 {"MERGES", made->mergeTable()}},
      .scalars = {{"COVER_COUNT", covers.size()}},
      .summary =
          say("Covered {} shape{|s} of {} feature{|s} by {} cover{|s}: {} polygon{|s}, {} "
              "segment{|s}, {} point{|s}.",
              shapeCount, layer.featureCount, covers.size(), made->count(CoverTables::kPolygon),
              made->count(CoverTables::kSegment), made->count(CoverTables::kPoint))};
  if (input.labelled) results.tables["LABELLED"] = input.labelled->table(made);
  return results;
}

}  // namespace convex_cover
