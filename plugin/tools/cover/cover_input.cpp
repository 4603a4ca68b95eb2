#include "tools/cover/cover_input.h"

#include <algorithm>

namespace convex_cover {

CoverInput::CoverInput(const Keys& keys, const Workspace& workspace, Run& run) {
  // The values come in this order: groups, the IDs, the margin, and all fields for labelling.
  Source& source = *run.source("INPUT");
  ShapeRequest request{.keepsPartsTogether = run.arguments.flag("KEEP_PARTS_TOGETHER"),
                       .crs = workspace.crs()};
  Fields groupFields;
  for (const std::string& name : keys.groupFields) {
    const int index = source.fieldIndex(name);
    if (std::ranges::count(request.fields, index) > 0) continue;
    request.fields.push_back(index);
    groupFields.push_back(source.fields[index]);
  }
  if (keys.idField >= 0) request.fields.push_back(keys.idField);
  const std::size_t coverIdPlace = request.fields.size();
  if (keys.coverIdField >= 0) request.fields.push_back(keys.coverIdField);
  margins_ = std::make_unique<MarginReader>(source, run.arguments, request.fields);
  if (run.wants("LABELLED")) {
    for (int i = 0; i < std::ssize(source.fields); ++i) request.fields.push_back(i);
    labelled = std::make_shared<LabelledInput>(source.shared_from_this(), request.fields,
                                               transformFor(source, request.crs, run.projections));
  }
  origins.crs = request.crs;
  origins.groups = GroupValues(groupFields);
  origins.ids = SourceIds(keys.idsAreLists);
  request.onFeature = [&](const Record& record, const Parts& parts) {
    margins_->note(record, !parts.list.empty());
    origins.groups.add(record.values);
    if (keys.idField < 0) {
      origins.ids.add(record.featureId, FieldType::kInteger64);
    } else if (!origins.ids.add(record.values[groupFields.size()],
                                source.fields[keys.idField].type)) {
      const bool isChosen = run.arguments.tool().find("IDS_ARE_LISTS") != nullptr;
      source.failOn(record.featureId,
                    say("has no JSON array in “{}”. Read it from a format that holds long lists, "
                        "such as GeoPackage, or set {ID_FIELD} to another field{}.",
                        source.fields[keys.idField].name,
                        isChosen ? say(", or turn off {IDS_ARE_LISTS}") : ""));
    }
    if (keys.coverIdField >= 0) {
      coverIds.add(toId(record.values[coverIdPlace], source.fields[keys.coverIdField].type));
    }
    if (labelled) labelled->note(record);
  };
  layer = readShapes(source, request, run);
  workspace.warnOfScale(layer.shapes);
  margins_->fill(options, layer.featureOf, workspace);
}

void explainLargestCover(const Covers& covers, std::size_t shapeCount, Run& run) {
  constexpr std::size_t kManyShapes = 100;
  std::size_t most = 0;
  for (std::size_t i = 0; i < covers.size(); ++i) most = std::max(most, covers.members(i).size());
  if (most < kManyShapes || most < shapeCount / 10) return;
  run.progress.inform(
      say("One cover holds {} of the {} shapes ({}%). That is no fault: each merge makes a larger "
          "hull, which reaches more shapes, so dense areas merge in a chain. {}To keep the space "
          "between the shapes open, as for routes, use the tool Convex pieces (decompose), which "
          "may cut shapes.",
          most, shapeCount, 100 * most / shapeCount,
          run.arguments.tool().find("MERGES") != nullptr
              ? say("The Merges output shows the chain: set {MERGES} to see it. ")
              : ""));
}

}  // namespace convex_cover
