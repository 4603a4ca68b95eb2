#include "tools/outline/outline_runs.h"

#include <algorithm>

#include "tools/outline/conflicts.h"
#include "tools/outline/fence_file.h"
#include "tools/outline/outline_tables.h"
#include "tools/reading/boundary_reader.h"
#include "tools/reading/geometry_reader.h"

namespace convex_cover {
namespace {

Workspace outlineWorkspace(Run& run) {
  Workspace workspace(run.mainSource(), run.arguments.crs("CRS"), {"TOLERANCE", "GAP", "MARGIN"},
                      run);
  run.mainSource().followsEdges = true;
  run.progress.begin(20, "Reading…");
  return workspace;
}

/// What the two tools read alike.
struct OutlineQuestion {
  OutlineQuestion(Run& run, bool isFence)
      : workspace(outlineWorkspace(run)),
        obstacles(run, workspace, Obstacles::Flat::kTaken),
        keepClear(readKeepClear(workspace.crs(), run)),
        boundary(isFence ? readBoundary(workspace, run).value_or(Boundary()) : Boundary()),
        page(workspace.crs(), extent(), run) {
    const auto countOf = [&](const char* name) {
      return run.arguments.has(name) ? static_cast<std::size_t>(run.arguments.number(name))
                                     : OutlineOptions::kAny;
    };
    limits = {
        .maxTotalCorners = countOf("MAX_TOTAL_CORNERS"),
        .tolerance = run.arguments.has("TOLERANCE") ? workspace.distance("TOLERANCE") : HUGE_VAL,
        .maxOutlines = countOf("MAX_OUTLINES"),
        .gap = workspace.distance("GAP"),
        .allowHoles = !isFence && run.arguments.flag("ALLOW_HOLES"),
        .margin = obstacles.margins.margin,
        .segments = obstacles.margins.segments,
        .margins = obstacles.margins.margins,
        .keepClear = keepClear.geometries.size() > 0 ? &keepClear.geometries : nullptr,
        .grid = page.grid()};
  }

  /// Two opposite corners of a box round the shapes, their margins and the boundary.
  std::array<Point, 2> extent() const {
    double reach = 0;
    for (const double margin : obstacles.margins.margins) reach = std::max(reach, margin);
    reach += obstacles.margins.margin;
    Point low{HUGE_VAL, HUGE_VAL};
    Point high{-HUGE_VAL, -HUGE_VAL};
    for (const Geometries* layer : {&obstacles.layer.geometries, &boundary.polygons}) {
      for (std::size_t i = 0; i < layer->size(); ++i) {
        for (const Point p : layer->vertices(i)) {
          low = {std::min(low.x, p.x - reach), std::min(low.y, p.y - reach)};
          high = {std::max(high.x, p.x + reach), std::max(high.y, p.y + reach)};
        }
      }
    }
    return {low, high};
  }

  /// Calls the core, and puts its refusals into words.
  template <class Search>
  auto ask(Progress& progress, Search search) const {
    progress.begin(90, "Drawing the outlines…");
    try {
      return search(obstacles.layer.geometries, progress.execution());
    } catch (const OutlineConflict& conflict) {
      failOnConflict(conflict, workspace, page);
    }
  }

  /// Appends them to the rows, and says what became of KEEP_CLEAR.
  void take(Outlines outlines, Progress& progress) {
    for (Outline& outline : outlines.polygons) {
      progress.tick();
      take(std::move(outline), false);
    }
    const Strings reached = keepClear.featuresOf(outlines.reached);
    if (!reached.empty()) {
      progress.warn(
          say("{} feature{|s} of {KEEP_CLEAR} {is|are} not free to begin with, and {stays|stay} "
              "clear only where {it is|they are}. The feature IDs are: {}.",
              reached.size(), listSome(reached)));
    } else if (keepClear.geometries.size() > 0) {
      progress.inform(say("All of {KEEP_CLEAR} stays clear."));
    }
  }

  void take(Outline outline, bool isInclusion) {
    const double area = page.areaInWorkUnits(outline);
    corners += std::ssize(outline.corners);
    shapeArea += isInclusion ? 0 : outline.shapeArea;
    addedArea += rows.emplace_back(OutlineRow{std::move(outline), area, isInclusion}).addedArea();
  }

  /// In the units of the workspace.
  std::string addedAreaText() const {
    const Crs& crs = workspace.crs();
    const std::string unit = crs && crs.unitSize == 1 && !crs.isGeographic ? "m²" : "square units";
    return (addedArea < 1e4 ? significantDigits(addedArea, 4) : fixedDigits(addedArea, 0)) + ' ' +
           unit;
  }

  Workspace workspace;
  Obstacles obstacles;
  LayerGeometries keepClear;
  Boundary boundary;
  Page page;
  OutlineOptions limits;

  std::vector<OutlineRow> rows;
  std::int64_t corners = 0;
  double shapeArea = 0;
  double addedArea = 0;
};

bool hasOutlineLimit(const Arguments& arguments) {
  return arguments.has("MAX_TOTAL_CORNERS") || arguments.has("TOLERANCE") ||
         arguments.has("MAX_OUTLINES") || arguments.number("GAP") > 0;
}

void applyAutopilot(const std::string& autopilot, OutlineOptions& limits) {
  constexpr std::size_t kPx4Points = 64;
  constexpr std::size_t kArduPilotPoints = 70;  // Larger boards take more.
  constexpr std::size_t kArduPilotZonePoints = 255;
  if (autopilot == "none") return;
  const bool isPx4 = autopilot == "px4";
  if (limits.maxTotalCorners == OutlineOptions::kAny) {
    limits.maxTotalCorners = isPx4 ? kPx4Points : kArduPilotPoints;
  }
  if (isPx4 && limits.maxTotalCorners > kPx4Points) {
    fail(
        "PX4 takes {} points in all. Lower {MAX_TOTAL_CORNERS} to that, or set {AUTOPILOT} to "
        "none.",
        kPx4Points);
  }
  if (!isPx4) limits.maxRingCorners = kArduPilotZonePoints;
}

std::string shareText(double part, double whole) {
  return fixedDigits(100 * part / whole, 2) + '%';
}

/// Of the boundary; or else of the box round the obstacles, which a line or a point may not have.
std::string lossText(const OutlineQuestion& question, bool hasBoundary) {
  const auto [low, high] = question.extent();
  const double whole =
      hasBoundary ? question.rows[0].outline.shapeArea : (high.x - low.x) * (high.y - low.y);
  const double flyable = whole - question.shapeArea;
  const bool hasShare = std::isfinite(flyable) && flyable > question.addedArea;
  return say("It loses {} of the flyable area{}.", question.addedAreaText(),
             !hasShare ? ""
                       : say(", which is {} of that in {}", shareText(question.addedArea, flyable),
                             hasBoundary ? "the boundary" : "the obstacles' extent"));
}

}  // namespace

Results computeOutlines(Run& run) {
  if (!hasOutlineLimit(run.arguments)) {
    fail("Give a limit: {MAX_TOTAL_CORNERS}, {TOLERANCE}, {MAX_OUTLINES} or {GAP}.");
  }
  OutlineQuestion question(run, false);
  question.take(question.ask(run.progress,
                             [&](const Geometries& shapes, const Execution& execution) {
                               return outline(shapes, question.limits, execution);
                             }),
                run.progress);
  const std::int64_t count = std::ssize(question.rows);
  const bool hasShare = question.addedArea < 100 * question.shapeArea;
  return {.tables = outlineTables(std::move(question.rows), std::move(question.obstacles.origins),
                                  question.page, false),
          .scalars = {{"OUTLINE_COUNT", count}, {"CORNER_COUNT", question.corners}},
          .summary = say(
              "Drew {} outline{|s} with {} corners round {} feature{|s}, and added {}{}.", count,
              question.corners, question.obstacles.layer.featureCount, question.addedAreaText(),
              hasShare ? " (" + shareText(question.addedArea, question.shapeArea) + ')' : "")};
}

Results computeFence(Run& run) {
  const std::string autopilot = run.arguments.text("AUTOPILOT");
  if (autopilot == "none" && !hasOutlineLimit(run.arguments)) {
    fail(
        "Give {AUTOPILOT}, or a limit: {MAX_TOTAL_CORNERS}, {TOLERANCE}, {MAX_OUTLINES} or {GAP}.");
  }
  const FenceFormat format = fenceFormatOf(run.arguments.text("FENCE"));
  OutlineQuestion question(run, true);
  const bool hasBoundary = run.source("BOUNDARY") != nullptr;
  FenceOptions options{question.limits, hasBoundary ? &question.boundary.polygons : nullptr,
                       question.workspace.point("HOME"), question.boundary.margin,
                       &question.boundary.arcBands};
  applyAutopilot(autopilot, options.limits);
  Fence result =
      question.ask(run.progress, [&](const Geometries& shapes, const Execution& execution) {
        return fence(shapes, options, execution);
      });
  if (result.inclusion) question.take(std::move(*result.inclusion), true);
  question.take(std::move(result.exclusions), run.progress);

  const Page& page = question.page;
  if (result.cutOffShare >= 0.01) {
    run.progress.warn(
        say("{} of the free area in {BOUNDARY} has no way to the home, and is left out. To fence "
            "that part, put {HOME} in it.",
            shareText(result.cutOffShare, 1)));
  }
  if (question.rows.empty()) {
    run.progress.warn(say("{INPUT} holds no geometry, so the fence has no zone."));
  } else if (!options.home) {
    run.progress.inform(say("The home is the flyable point {}.", page.describe(result.home)));
  }

  const std::int64_t count = std::ssize(question.rows);
  Results results{.tables = {},
                  .scalars = {{"ZONE_COUNT", count}, {"CORNER_COUNT", question.corners}},
                  .summary = say("The fence has {} zone{|s} with {} points. {}", count,
                                 question.corners, lossText(question, hasBoundary))};
  if (run.wants("FENCE")) {
    const auto inSteps = [&](Point corner) {
      const Point degrees = page.written(corner);
      return Point{std::round(degrees.x * kStepsPerDegree),
                   std::round(degrees.y * kStepsPerDegree)};
    };
    std::vector<FenceZone> zones;
    for (const OutlineRow& row : question.rows) {
      zones.push_back({row.outline.corners, row.isInclusion});
      for (Point& corner : zones.back().corners) corner = inSteps(corner);
    }
    results.documents["FENCE"] = fenceFile(zones, inSteps(result.home), format);
  }
  results.tables =
      outlineTables(std::move(question.rows), std::move(question.obstacles.origins), page, true);
  return results;
}

}  // namespace convex_cover
