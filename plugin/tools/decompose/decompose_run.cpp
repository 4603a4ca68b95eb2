#include "tools/decompose/decompose_run.h"

#include "tools/decompose/piece_tables.h"
#include "tools/reading/geometry_reader.h"

namespace convex_cover {
namespace {

std::string roundedUp(double bound) {
  return significantDigits(bound * 1.005, 3);
}

void reportExceptions(const Decomposition& result, const LayerGeometries& input,
                      const LayerGeometries& keepClear, Progress& progress) {
  if (!result.skipped.empty()) {
    progress.warn(
        say("Skipped {} polygon{|s} with no area. Give a margin ({MARGIN}) to keep {it|them}. "
            "The feature IDs are: {}.",
            result.skipped.size(), listSome(input.featuresOf(result.skipped))));
  }
  const std::vector<std::string> reached = keepClear.featuresOf(result.reached);
  if (!reached.empty()) {
    progress.warn(
        say("The shapes themselves, with their margin, reach {} feature{|s} of {KEEP_CLEAR}, so "
            "pieces reach {it|them} there too. The feature IDs are: {}.",
            reached.size(), listSome(reached)));
  } else if (keepClear.geometries.size() > 0) {
    progress.inform(say("No piece reaches {KEEP_CLEAR}."));
  }
}

/// Says so where the pieces pass the tolerance for want of segments or of digits.
void reportExcess(const DecomposeOptions& options, double drift, double unit, Progress& progress) {
  const double widest =
      options.margin + (options.margins.empty() ? 0 : std::ranges::max(options.margins));
  const double excess = widest * marginExcess(options.segments);
  if (excess > options.tolerance) {
    const std::string reached =
        say("The margin is drawn in straight steps, whose corners reach up to {} past it",
            roundedUp(excess / unit));
    if (options.tolerance == 0) return progress.inform(reached + ".");
    int needed = options.segments;
    while (needed < kMaxSegments && widest * marginExcess(needed) > options.tolerance) ++needed;
    progress.warn(
        reached +
        say(", which is more than {TOLERANCE}. Raise that, or set {SEGMENTS} to {}.", needed));
  } else if (drift > options.tolerance) {
    progress.inform(say("Where edges cross, the corner was rounded outwards, by {} at most.",
                        roundedUp(drift / unit)));
  }
}

}  // namespace

Results computePieces(Run& run) {
  const Arguments& arguments = run.arguments;
  if (!arguments.has("TOLERANCE") && run.source("KEEP_CLEAR") == nullptr) {
    fail(
        "Give {TOLERANCE}, {KEEP_CLEAR} or both. A tolerance of 0 cuts the shapes into convex "
        "pieces exactly.");
  }
  Source& source = *run.source("INPUT");
  const Workspace workspace(source, arguments.crs("CRS"), {"TOLERANCE", "MARGIN"}, run);

  run.progress.begin(20, "Reading…");
  Obstacles obstacles(run, workspace, Obstacles::Flat::kNeedsMargin);
  const LayerGeometries& input = obstacles.layer;
  const LayerGeometries keepClear = readKeepClear(workspace.crs(), run);

  run.progress.begin(85, "Cutting…");
  const CoverOptions& grown = obstacles.margins;
  DecomposeOptions options{
      .tolerance = arguments.has("TOLERANCE") ? workspace.distance("TOLERANCE") : HUGE_VAL,
      .margin = grown.margin,
      .segments = grown.segments,
      .margins = grown.margins,
      .keepClear = keepClear.geometries.size() > 0 ? &keepClear.geometries : nullptr};
  if (arguments.has("MAX_CORNERS")) {
    options.maxCorners = static_cast<std::size_t>(arguments.number("MAX_CORNERS"));
  }
  const Decomposition result = decompose(input.geometries, options, run.progress.execution());
  reportExceptions(result, input, keepClear, run.progress);
  reportExcess(options, result.drift, workspace.inCrsUnits(1), run.progress);

  return {.tables = pieceTables(result, std::move(obstacles.origins)),
          .scalars = {{"PIECE_COUNT", result.pieces.size()}},
          .summary = say("Made {} convex piece{|s} from {} feature{|s} in {} cover{|s}.",
                         result.pieces.size(), input.featureCount, result.covers.size())};
}

}  // namespace convex_cover
