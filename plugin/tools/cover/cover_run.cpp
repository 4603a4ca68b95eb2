#include "tools/cover/cover_run.h"

#include <convex_cover/measures.h>

#include <algorithm>

#include "tools/cover/cover_shape.h"
#include "tools/cover/labelled_table.h"
#include "tools/crs/workspace.h"
#include "tools/reading/margins.h"
#include "tools/reading/shape_reader.h"

namespace convex_cover {
namespace {

struct CoverInput {
  explicit CoverInput(MarginReader reader) : margins(std::move(reader)) {}

  MarginReader margins;
  LayerShapes layer;
  CoverTables::Origins origins;
  std::shared_ptr<LabelledInput> labelled;  ///< If it is wanted.
};

CoverInput readCoverInput(Source& source, const Crs& crs, Run& run) {
  // The values come in this order: groups, the ID, the margin, and all fields for labelling.
  ShapeRequest request{.keepsPartsTogether = run.arguments.flag("KEEP_PARTS_TOGETHER"), .crs = crs};
  Fields groupFields;
  for (const std::string& name : run.arguments.texts("GROUP_FIELDS")) {
    const int index = source.fieldIndex(name);
    if (std::ranges::count(request.fields, index) > 0) continue;
    request.fields.push_back(index);
    groupFields.push_back(source.fields[index]);
  }
  const int idField = idFieldOf(source, run);
  if (idField >= 0) request.fields.push_back(idField);
  const std::size_t keyCount = request.fields.size();

  CoverInput input{MarginReader(source, run.arguments, request.fields)};
  if (run.wants("LABELLED")) {
    for (int i = 0; i < std::ssize(source.fields); ++i) request.fields.push_back(i);
    input.labelled = std::make_shared<LabelledInput>(source.shared_from_this(), request.fields,
                                                     transformFor(source, crs, run.projections));
  }
  CoverTables::Origins& origins = input.origins;
  origins.crs = crs;
  origins.groups = GroupValues(groupFields);
  origins.ids = SourceIds(run.arguments.flag("IDS_ARE_LISTS"));
  request.onFeature = [&](const Record& record, const Parts& parts) {
    input.margins.note(record, !parts.list.empty());
    origins.groups.add(record.values);
    if (idField < 0) {
      origins.ids.add(record.featureId, FieldType::kInteger64, record.featureId);
    } else {
      origins.ids.add(record.values[keyCount - 1], source.fields[idField].type, record.featureId);
    }
    if (input.labelled) input.labelled->note(record);
  };
  input.layer = readShapes(source, request, run);
  origins.ids.warnOfAmbiguity(run.progress);
  return input;
}

/// A cover that swallows a town looks like a fault, so the log explains it.
void explainLargestCover(const Covers& covers, std::size_t shapeCount, Progress& progress) {
  constexpr std::size_t kManyShapes = 100;
  std::size_t most = 0;
  for (std::size_t i = 0; i < covers.size(); ++i) most = std::max(most, covers.members(i).size());
  if (most < kManyShapes || most < shapeCount / 10) return;
  progress.inform(
      say("One cover holds {} of the {} shapes ({}%). That is no fault: each merge makes a larger "
          "hull, which reaches more shapes, so dense areas merge in a chain. The Merges output "
          "shows the chain: set {MERGES} to see it. To keep the space between the shapes open, as "
          "for routes, use the tool Convex pieces (decompose), which may cut shapes.",
          most, shapeCount, 100 * most / shapeCount));
}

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
  auto [margins, layer, origins, labelled] = readCoverInput(source, workspace.crs(), run);
  const std::size_t shapeCount = layer.shapes.size();
  workspace.warnOfScale(layer.shapes);

  run.progress.begin(55, "Covering…");
  const std::vector<std::uint32_t> groups = origins.groups.numbers(layer.featureOf, run.progress);
  CoverOptions options{.gap = workspace.distance("GAP"),
                       .groups = groups,
                       .recordMerges = run.wants("MERGES"),
                       .shape = coverShapeOf(run.arguments)};
  margins.fill(options, layer.featureOf, workspace);
  for (std::size_t i = 0; options.recordMerges && i < shapeCount; ++i) {
    origins.centres.push_back(centre(layer.shapes.corners(i)));
  }
  const Covers covers = coverInPlace(std::move(layer.shapes), options, run.progress.execution());
  origins.featureOf = std::move(layer.featureOf);
  const auto made = std::make_shared<const CoverTables>(covers, std::move(origins));
  if (groups.empty()) explainLargestCover(covers, shapeCount, run.progress);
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
  if (labelled) results.tables["LABELLED"] = labelled->table(made);
  return results;
}

}  // namespace convex_cover
