#include <convex_cover/check.h>

#include <array>

#include "tools/catalogue.h"
#include "tools/ground/workspace.h"
#include "tools/reading/cover_reader.h"

namespace convex_cover {
namespace {

/// A feature of one of the inputs.
struct Origin {
  Value layer;
  Value featureId;
};

struct FaultRow {
  const char* kind;
  Point where;
  Origin origin;
  Origin other = {};
};

Table faultTable(std::vector<FaultRow> faults, const Crs& crs) {
  Table table;
  table.geometryType = wkb::kPoint;
  table.crs = crs;
  table.rowCount = faults.size();
  table.fields = {{"fault", FieldType::kText, "Fault"},
                  {"layer", FieldType::kText, "Layer"},
                  {"feature_id", FieldType::kInteger64, "Feature ID"},
                  {"met_layer", FieldType::kText, "Layer of the cover that it meets"},
                  {"met_id", FieldType::kInteger64, "Feature ID of the cover that it meets"}};
  table.forEachRow = [rows = std::make_shared<const std::vector<FaultRow>>(std::move(faults))](
                         const RowHandler& handle) {
    for (const FaultRow& fault : *rows) {
      handle({std::array<Value, 5>{fault.kind, fault.origin.layer, fault.origin.featureId,
                                   fault.other.layer, fault.other.featureId},
              {&fault.where, 1}});
    }
  };
  return table;
}

/// The CRS of INPUT if the covers must move to it, or else none.
Crs crsForComparing(const Source& covers, Run& run) {
  const Crs& crs = run.source("INPUT")->crs;
  if (!covers.crs || !crs || run.projections.areSame(covers.crs, crs)) return {};
  run.progress.warn(
      say("{} is transformed to the CRS of {INPUT}, which rounds its corners. For an exact check, "
          "give both in the CRS that the covers were made in.",
          named(covers.parameter)));
  return crs;
}

Results computeFaults(Run& run) {
  Source& source = *run.source("INPUT");
  Progress& progress = run.progress;
  noteDegrees(source.crs, progress);
  progress.begin(35, "Reading…");
  std::vector<std::int64_t> featureIds;
  const LayerShapes layer =
      readShapes(source,
                 {.keepsPartsTogether = run.arguments.flag("KEEP_PARTS_TOGETHER"),
                  .onFeature = [&](const Record& record,
                                   const Parts&) { featureIds.push_back(record.featureId); }},
                 run);

  Shapes claimed;
  std::vector<Origin> origins;
  std::vector<FaultRow> rows;
  for (const char* parameter : {"COVERS", "COVER_LINES", "COVER_POINTS"}) {
    progress.begin(progress.phaseEnd() + 10);
    Source* const given = run.source(parameter);
    if (given == nullptr) continue;
    ClaimedCovers covers = readCovers(*given, -1, crsForComparing(*given, run), run);
    for (std::size_t i = 0; i < covers.ids.size(); ++i) {
      origins.push_back({parameter, covers.ids[i]});
    }
    for (const auto& dent : covers.dents) {
      rows.push_back({"not_convex", dent.where, origins[claimed.size() + dent.cover]});
    }
    claimed.append(std::move(covers.hulls));
  }

  progress.begin(90, "Checking…");
  const Faults faults = checkCovers(layer.shapes, claimed, progress.execution());
  for (const Meeting& meeting : faults.meetings) {
    rows.push_back({"covers_meet", meeting.where, origins[meeting.first], origins[meeting.second]});
  }
  for (const Fault& fault : faults.uncovered) {
    rows.push_back(
        {"uncovered", fault.where, {source.parameter, featureIds[layer.featureOf[fault.index]]}});
  }
  for (const Fault& fault : faults.tooLarge) {
    rows.push_back({"too_large", fault.where, origins[fault.index]});
  }

  const std::size_t count = rows.size();
  return {.tables = {{"OUTPUT", faultTable(std::move(rows), source.crs)}},
          .figures = {{"VALID", count == 0}},
          .summary = count == 0 ? say("The {} cover(s) are right.", claimed.size())
                                : say("Found {} fault(s) in {} cover(s).", count, claimed.size())};
}

}  // namespace

Tool checkTool() {
  return {
      .name = "check",
      .title = "Check convex cover",
      .summary = "Says whether a layer is the least disjoint convex cover of another.",
      .help = {"Says whether a layer, perhaps edited or made elsewhere, is exactly the least "
               "disjoint convex cover of the input, with no gap, margin or groups.",
               say("A point in {OUTPUT} marks each fault: a cover that is not convex, two that "
                   "meet, a shape left uncovered, or a cover that is larger than needed. A fault "
                   "makes the result VALID false; the faults are still written.")},
      .tags = {"convex", "cover", "check", "validate", "verify"},
      .example = "--covers covers.gpkg buildings.gpkg faults.gpkg",
      .parameters = withReadingParameters({
          {"INPUT", Kind::kSource, "Input layer", "The shapes that should be covered."},
          {"COVERS", Kind::kSource, "Covers", "The covers to check. They need no attributes."},
          optional(withGeometry(Geometry::kLines, {"COVER_LINES", Kind::kSource, "Segment covers",
                                                   "The covers that are a segment, if any."})),
          optional(withGeometry(Geometry::kPoints, {"COVER_POINTS", Kind::kSource, "Point covers",
                                                    "The covers that are a point, if any."})),
          advanced(keepPartsTogetherParameter()),
          output("OUTPUT", "Faults", "A point for each fault.",
                 {Geometry::kPoints, "faults", "faults.qml"}),
      }),
      .figures = {{"VALID", "The covers are right", true}},
      .compute = computeFaults};
}

}  // namespace convex_cover
