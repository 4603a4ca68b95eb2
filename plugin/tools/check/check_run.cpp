#include "tools/check/check_run.h"

#include <convex_cover/check.h>

#include "tools/check/group_numbers.h"
#include "tools/check/likely_causes.h"
#include "tools/check/polygon_check.h"
#include "tools/check/verdict.h"
#include "tools/cover/cover_shape.h"
#include "tools/crs/workspace.h"
#include "tools/reading/cover_reader.h"
#include "tools/reading/margins.h"

namespace convex_cover {
namespace {

struct CheckedShapes {
  MarginReader margins;
  LayerShapes layer = {};
  IdColumn featureIds = {};
  std::vector<std::uint32_t> groups = {};
};

CheckedShapes readInput(const Crs& crs, GroupNumbers& groups, Run& run) {
  Source& source = *run.source("INPUT");
  std::vector<int> fields = groups.inputFields();
  CheckedShapes input{MarginReader(source, run.arguments, fields)};
  std::vector<std::uint32_t> groupOfFeature;
  const auto noteFeature = [&](const Record& record, const Parts& parts) {
    input.margins.note(record, !parts.list.empty());
    input.featureIds.add(source.idOf(record.featureId));
    if (!groups.inputFields().empty()) groupOfFeature.push_back(groups.numberOf(record.values));
  };
  input.layer = readShapes(source,
                           {.fields = fields,
                            .keepsPartsTogether = run.arguments.flag("KEEP_PARTS_TOGETHER"),
                            .crs = crs,
                            .onFeature = noteFeature},
                           run);
  for (std::size_t i = 0; !groupOfFeature.empty() && i < input.layer.shapes.size(); ++i) {
    input.groups.push_back(groupOfFeature[input.layer.featureOf[i]]);
  }
  return input;
}

/// The covers of all three layers.
struct Claims {
  Shapes hulls;
  std::vector<Origin> origins;
  std::vector<std::uint32_t> groups;
  std::vector<Fault> dents;
  bool wereMoved = false;
};

Claims readClaims(const Crs& crs, GroupNumbers& groups, Run& run) {
  Claims claims;
  for (const char* parameter : {"COVERS", "COVER_LINES", "COVER_POINTS"}) {
    const double phaseEnd = run.progress.phaseEnd() + 10;
    run.progress.begin(groups.inputFields().empty() ? phaseEnd : phaseEnd - 4);
    Source* const given = run.source(parameter);
    if (given == nullptr) continue;
    const bool moves = warnIfMoved(*given, crs, run);
    claims.wereMoved |= moves;
    ClaimedCovers covers = readCovers(*given, -1, moves ? crs : Crs(), run);
    for (const auto& dent : covers.dents) {
      claims.dents.push_back(
          {static_cast<std::uint32_t>(claims.hulls.size() + dent.cover), dent.where});
    }
    for (std::size_t i = 0; i < covers.ids.size(); ++i) {
      claims.origins.push_back({parameter, covers.ids[i]});
    }
    claims.hulls.append(std::move(covers.hulls));
    if (groups.inputFields().empty()) continue;
    run.progress.begin(phaseEnd);
    groups.readCovers(*given, run.progress, claims.groups);
    if (claims.groups.size() != claims.hulls.size()) {
      failReading(parameter, "a second reading gave other features");
    }
  }
  return claims;
}

/// Those of one kind come together.
std::vector<FaultRow> rowsOf(const Faults& faults, const CheckedShapes& input,
                             const Claims& claims) {
  std::vector<FaultRow> rows;
  const auto addCovers = [&](const char* kind, const std::vector<Fault>& list) {
    for (const Fault& fault : list)
      rows.push_back({kind, fault.where, claims.origins[fault.index]});
  };
  const auto addPairs = [&](const char* kind, const std::vector<Meeting>& list) {
    for (const Meeting& pair : list) {
      rows.push_back({kind, pair.where, claims.origins[pair.first], claims.origins[pair.second]});
    }
  };
  addCovers("not_convex", claims.dents);
  addCovers("not_box", faults.notBoxes);
  addPairs("covers_meet", faults.meetings);
  addPairs("too_close", faults.tooClose);
  for (const Fault& fault : faults.uncovered) {
    const Id featureId = input.featureIds[input.layer.featureOf[fault.index]];
    rows.push_back({"uncovered", fault.where, {"INPUT", featureId}});
  }
  addCovers("too_large", faults.tooLarge);
  return rows;
}

}  // namespace

Results computeFaults(Run& run) {
  if (run.arguments.text("CLAIM") == "holds") return checkThatPolygonsHold(run);
  for (const char* limit : {"TOLERANCE", "MAX_CORNERS", "MAX_TOTAL_CORNERS"}) {
    if (!run.arguments.has(limit)) continue;
    fail("The least cover has no such limit as {}. Leave it out, or set {CLAIM} to holds.",
         named(limit));
  }
  Source& source = *run.source("INPUT");
  GroupNumbers groups(source, run.arguments.texts("GROUP_FIELDS"));
  const Workspace workspace(source, run.arguments.crs("CRS"), {"GAP", "MARGIN"}, run);
  run.progress.begin(35, "Reading…");
  CheckedShapes input = readInput(workspace.crs(), groups, run);
  const Claims claims = readClaims(workspace.crs(), groups, run);

  run.progress.begin(90, "Checking…");
  CoverOptions options{.gap = workspace.distance("GAP"),
                       .groups = input.groups,
                       .shape = coverShapeOf(run.arguments)};
  input.margins.fill(options, input.layer.featureOf, workspace);
  const Faults faults = checkCovers(input.layer.shapes, claims.hulls, options, claims.groups,
                                    run.progress.execution());
  std::vector<FaultRow> rows = rowsOf(faults, input, claims);
  if (!rows.empty()) warnOfCauses(faults, claims.hulls, claims.wereMoved, run);
  const std::size_t count = claims.hulls.size();
  return verdictOn(std::move(rows), say("{} cover{|s}", count),
                   say("The {} {cover is|covers are} right.", count), workspace.crs(), run);
}

}  // namespace convex_cover
