#include "tools/simplify/simplify_run.h"

#include <convex_cover/simplify.h>

#include <algorithm>

#include "tools/cover/cover_input.h"
#include "tools/reading/cover_reader.h"
#include "tools/reading/missing_covers.h"
#include "tools/reading/products.h"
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

/// The IDs are the layer's own source_ids, unless another field is asked for.
CoverInput::Keys keysOf(const Source& source, Run& run) {
  const int lists = findField(source.fields, "source_ids");
  const int coverIds = findField(source.fields, "cover_id");
  const int names = namingField(source, run.arguments);
  const bool isChosen = !run.arguments.text("ID_FIELD").empty();
  const int field = lists >= 0 && !isChosen ? lists : names >= 0 ? names : idFieldOf(source, run);
  return {field, lists >= 0 && field == lists, {}, names == coverIds ? coverIds : -1};
}

/// The input's cover_id for each cover. None unless each is one shape, with an integer of its own.
std::vector<std::int32_t> idsToKeep(const Covers& covers, const CoverInput& input) {
  if (input.coverIds.size() == 0 || covers.size() < input.layer.featureOf.size()) return {};
  std::vector<std::int32_t> kept(covers.size());
  for (std::size_t i = 0; i < covers.size(); ++i) {
    const Id id = input.coverIds[input.layer.featureOf[covers.members(i)[0]]];
    const auto* integer = std::get_if<std::int64_t>(&id);
    if (integer == nullptr || *integer < INT32_MIN || *integer > INT32_MAX) return {};
    kept[i] = static_cast<std::int32_t>(*integer);
  }
  std::vector<std::int32_t> sorted = kept;
  std::ranges::sort(sorted);
  if (std::ranges::adjacent_find(sorted) != sorted.end()) return {};
  return kept;
}

Covers coverFirst(CoverInput& input, Run& run) {
  const Source& source = *run.source("INPUT");
  const std::size_t shapeCount = input.layer.shapes.size();
  Covers least =
      coverInPlace(std::move(input.layer.shapes), input.options, run.progress.execution());
  if (least.size() < shapeCount) {
    run.progress.inform(say("Some hulls meet, so the {} shapes were first covered by {} cover{|s}.",
                            shapeCount, least.size()));
    explainLargestCover(least, shapeCount, run);
  }
  if (productOf(source) != nullptr && findField(source.fields, "over_cap") < 0) {
    run.progress.inform(
        say("{}. The result is convex, so it fills any bays. To keep them open "
            "with fewer corners, use Enclosing outlines (outline).",
            whatItHolds(source)));
  }
  return least;
}

bool mayMergeForLimits(const SimplifyOptions& options) {
  return (options.ifBlocked == IfBlocked::kMerge && options.maxCorners != kNoLimit) ||
         options.maxTotalCorners != kNoLimit || options.maxCovers != kNoLimit;
}

/// A collapse is one cover that holds nearly all, or that holds much while the limits go unused.
void warnOfCollapse(const Change& change, const SimplifyOptions& options, Progress& progress) {
  constexpr std::size_t kFewCovers = 10;
  const std::size_t most = change.mostMerged;
  const std::size_t all = change.before.covers;
  const auto [covers, corners, area] = change.after;
  const bool usesLimits = covers == options.maxCovers ||
                          corners >= options.maxTotalCorners - options.maxTotalCorners / 10;
  if (!mayMergeForLimits(options) || options.maxCovers == 1 || most < kFewCovers ||
      10 * most < (usesLimits ? 9 * all : all))
    return;

  std::string used;
  std::vector<std::string> remedies;
  if (options.maxCovers != kNoLimit) {
    used += say(" The result has {} of the {} covers allowed.", covers, options.maxCovers);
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

Covers simplifyOrFail(const Covers& least, const SimplifyOptions& options, Progress& progress) {
  try {
    return simplifyCovers(least, options, progress.execution());
  } catch (const LimitOutOfReach&) {
    fail(
        "So few corners would lie past the largest number. Raise {MAX_CORNERS} or "
        "{MAX_TOTAL_CORNERS}, or scale the coordinates down.");
  }
}

std::string summaryOf(const Change& change, const Crs& crs) {
  const Change::Totals& before = change.before;
  const Change::Totals& after = change.after;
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
  const Workspace workspace(source, run.arguments.crs("CRS"), {"GAP", "MARGIN"}, run);
  const SimplifyOptions options = simplifyOptionsOf(run, workspace);
  const Transform toWgs84 =
      run.wants("FENCE") ? fenceTransform(workspace.crs(), run.projections) : nullptr;

  run.progress.begin(30, "Reading…");
  CoverInput input(keysOf(source, run), workspace, run);
  CoverTables::Origins& origins = input.origins;
  // Lists are passed on as they are.
  if (!origins.ids.areLists()) origins.ids.warnOfAmbiguity(run.progress);
  if (toWgs84) warnOfMissingCovers(source, run.progress);

  run.progress.begin(35, "Covering…");
  const std::size_t shapeCount = input.layer.shapes.size();
  const Covers least = coverFirst(input, run);
  run.progress.begin(65, "Simplifying…");
  const Covers covers = simplifyOrFail(least, options, run.progress);
  run.progress.begin(66);
  if (covers.size() < shapeCount && findField(source.fields, "cover_id") >= 0) {
    run.progress.inform(
        say("{} cover{|s} merged into others, so cover_id is numbered afresh. "
            "{LINKS} and {LABELLED} have the new numbers.",
            shapeCount - covers.size()));
  }
  const Change change(least, covers, shapeCount, options.maxCorners);
  warnOfCollapse(change, options, run.progress);
  if (change.overCapCount > 0) {
    run.progress.warn(
        say("{} {cover has|covers have} more than {} corners, as no fewer fit in the room; "
            "over_cap marks each. Raise {MAX_CORNERS}, or set {IF_BLOCKED} to merge.",
            change.overCapCount, options.maxCorners));
  }

  origins.coverIds = idsToKeep(covers, input);
  origins.featureOf = std::move(input.layer.featureOf);
  const auto plain = std::make_shared<const CoverTables>(covers, std::move(origins));
  Results results{.tables = simplifiedTables(plain, change, options.maxCorners),
                  .scalars = {{"COVER_COUNT", change.after.covers},
                              {"CORNER_COUNT", change.after.corners},
                              {"OVER_CAP_COUNT", change.overCapCount}},
                  .summary = summaryOf(change, workspace.crs())};
  if (input.labelled) results.tables["LABELLED"] = input.labelled->table(plain);
  if (toWgs84) {
    run.progress.begin(70, "Drawing the fence…");
    results.documents["FENCE"] = drawFence(results.tables["OUTPUT"], toWgs84, options.cornersIfFlat,
                                           fenceFormat, run.progress);
  }
  return results;
}

}  // namespace convex_cover
