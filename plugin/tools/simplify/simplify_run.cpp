#include "tools/simplify/simplify_run.h"

#include <convex_cover/simplify.h>

#include <algorithm>

#include "tools/crs/workspace.h"
#include "tools/reading/missing_covers.h"
#include "tools/simplify/fence.h"
#include "tools/simplify/simplified_tables.h"

namespace convex_cover {
namespace {

SimplifyOptions simplifyOptionsOf(const Run& run, const Workspace& workspace) {
  const auto limit = [&](const char* name) {
    return run.arguments.has(name) ? static_cast<std::size_t>(run.arguments.number(name))
                                   : kNoLimit;
  };
  const bool merges = run.arguments.text("IF_BLOCKED") == "merge";
  SimplifyOptions options{.maxCorners = limit("MAX_CORNERS"),
                          .ifBlocked = merges ? IfBlocked::kMerge : IfBlocked::kKeep,
                          .maxTotalCorners = limit("MAX_TOTAL_CORNERS"),
                          .gap = workspace.distance("GAP"),
                          .maxCovers = limit("MAX_COVERS")};
  if (run.wants("FENCE")) {
    options.cornersIfFlat = std::min({std::size_t{4}, options.maxCorners, options.maxTotalCorners});
  }
  return options;
}

/// Fills `ids` from the layer's own source_ids, unless another field is asked for.
FieldReader sourceIdReader(const Source& source, const Arguments& arguments, SourceIds& ids) {
  const int lists = findField(source.fields, "source_ids");
  const bool isChosen = !arguments.text("ID_FIELD").empty();
  const int field = lists >= 0 && !isChosen ? lists : namingField(source, arguments);
  const FieldType type = field >= 0 ? source.fields[field].type : FieldType::kInteger64;
  ids = SourceIds(lists >= 0 && field == lists);
  return {field, [&source, &ids, type](const Value& value, std::int64_t featureId) {
            try {
              ids.add(value, type, featureId);
            } catch (const Error&) {
              source.failOn(featureId, say("has no JSON array in source_ids. Read the covers from "
                                           "a format that holds long lists, such as GeoPackage, "
                                           "or set {ID_FIELD} to another field."));
            }
          }};
}

bool mayMergeForLimits(const SimplifyOptions& options) {
  return (options.ifBlocked == IfBlocked::kMerge && options.maxCorners != kNoLimit) ||
         options.maxTotalCorners != kNoLimit || options.maxCovers != kNoLimit;
}

/// A collapse is one cover that holds nearly all, or that holds much while the limits go unused.
void warnOfCollapse(const Covers& covers, const SimplifiedTables& tables,
                    const SimplifyOptions& options, Progress& progress) {
  constexpr std::size_t kFewCovers = 10;
  std::size_t most = 0;
  for (std::size_t i = 0; i < covers.size(); ++i) most = std::max(most, covers.members(i).size());
  const std::size_t all = tables.before().covers;
  const std::size_t corners = tables.after().corners;
  const bool usesLimits = covers.size() == options.maxCovers ||
                          corners >= options.maxTotalCorners - options.maxTotalCorners / 10;
  if (!mayMergeForLimits(options) || options.maxCovers == 1 || most < kFewCovers ||
      10 * most < (usesLimits ? 9 * all : all))
    return;

  std::string used;
  std::vector<std::string> remedies;
  if (options.maxCovers != kNoLimit) {
    used += say(" The result has {} of the {} covers allowed.", covers.size(), options.maxCovers);
    remedies.push_back(say("raise {MAX_COVERS}"));
  }
  if (options.maxTotalCorners != kNoLimit) {
    used += say(" The result has {} of the {} corners allowed.", corners, options.maxTotalCorners);
    remedies.push_back(say("raise {MAX_TOTAL_CORNERS}"));
  }
  if (options.ifBlocked == IfBlocked::kMerge && options.maxCorners != kNoLimit) {
    remedies.push_back(say("raise {MAX_CORNERS} or set {IF_BLOCKED} to keep"));
  }
  if (options.gap > 0) remedies.push_back(say("lower {GAP}"));
  progress.warn(
      say("The limits forced a collapse: one cover of the result holds {} of the {} covers, "
          "because each merge there reaches more covers.{} To keep them apart, {}.",
          most, all, used, join(remedies, ", or ")));
}

Covers simplifyDisjoint(const ClaimedCovers& input, const SimplifyOptions& options,
                        Progress& progress) {
  // Covers that meet are merged, so a run that merges none has shown them disjoint for nothing.
  const bool mayMerge = options.gap > 0 || mayMergeForLimits(options);
  progress.begin(35, "Simplifying…");
  if (mayMerge) requireDisjoint(input, progress);
  progress.begin(65);
  try {
    Covers covers = simplify(input.hulls, options, progress.execution());
    progress.begin(66);
    if (!mayMerge && covers.size() < input.hulls.size()) requireDisjoint(input, progress);
    return covers;
  } catch (const LimitOutOfReach&) {
    fail(
        "So few corners would lie past the largest number. Raise {MAX_CORNERS} or "
        "{MAX_TOTAL_CORNERS}, or scale the coordinates down.");
  }
}

std::string summaryOf(const SimplifiedTables& tables, const Crs& crs) {
  const SimplifiedTables::Totals& before = tables.before();
  const SimplifiedTables::Totals& after = tables.after();
  const auto shown = [](double area) {
    const bool isOrdinary = area > 1e-9 && area < 1e15;
    if (!isOrdinary) return shortestDigits(area);
    return fixedDigits(area, std::max(0, 5 - static_cast<int>(std::floor(std::log10(area)))));
  };
  const double growth = 100 * (after.area / before.area - 1);
  return say(
      "Simplified {} cover{|s} with {} corners to {} with {}. The area in square {} went from {} "
      "to {}{}.",
      before.covers, before.corners, after.covers, after.corners, crs ? crs.unit : "units",
      shown(before.area), shown(after.area),
      std::isfinite(growth) ? say(" (+{}%)", fixedDigits(std::max(0.0, growth), 2)) : "");
}

}  // namespace

Results computeSimplified(Run& run) {
  Source& source = *run.source("INPUT");
  const FenceFormat fenceFormat = fenceFormatOf(run.arguments.text("FENCE"));
  const Workspace workspace(source, {}, {"GAP"}, run);
  const SimplifyOptions options = simplifyOptionsOf(run, workspace);
  const Transform toWgs84 =
      run.wants("FENCE") ? fenceTransform(workspace.crs(), run.projections) : nullptr;

  run.progress.begin(30, "Reading…");
  SourceIds ids;
  ClaimedCovers input =
      readConvexCovers(source, workspace.crs(), run, sourceIdReader(source, run.arguments, ids));
  if (!ids.areLists()) ids.warnOfAmbiguity(run.progress);  // Lists are passed on as they are.
  workspace.warnOfScale(input.hulls);
  if (toWgs84) warnOfMissingCovers(source, run.progress);

  const Covers covers = simplifyDisjoint(input, options, run.progress);
  if (covers.size() < input.hulls.size()) {
    run.progress.inform(say("{} cover{|s} merged into others, so cover_id is numbered afresh.",
                            input.hulls.size() - covers.size()));
  }
  const int coverIds = findField(source.fields, "cover_id");
  if (coverIds < 0 || namingField(source, run.arguments) != coverIds) input.ids = {};
  const auto tables = std::make_shared<const SimplifiedTables>(
      covers, std::move(input), std::move(ids), workspace.crs(), options.maxCorners,
      run.progress.threads());
  warnOfCollapse(covers, *tables, options, run.progress);
  if (tables->overCapCount() > 0) {
    run.progress.warn(
        say("{} {cover has|covers have} more than {} corners, as no fewer fit in the room; "
            "over_cap marks each. Raise {MAX_CORNERS}, or set {IF_BLOCKED} to merge.",
            tables->overCapCount(), options.maxCorners));
  }

  Results results{
      .tables = {{"OUTPUT", tables->coverTable()}, {"HALF_PLANES", tables->halfPlaneTable()}},
      .scalars = {{"COVER_COUNT", tables->after().covers},
                  {"CORNER_COUNT", tables->after().corners},
                  {"OVER_CAP_COUNT", tables->overCapCount()}},
      .summary = summaryOf(*tables, workspace.crs())};
  if (toWgs84) {
    run.progress.begin(70, "Drawing the fence…");
    results.documents["FENCE"] =
        drawFence(tables->coverTable(), toWgs84, options.cornersIfFlat, fenceFormat, run.progress);
  }
  return results;
}

}  // namespace convex_cover
