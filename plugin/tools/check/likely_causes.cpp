#include "tools/check/likely_causes.h"

#include <algorithm>

#include "tools/check/group_numbers.h"
#include "tools/cover/cover_shape.h"
#include "tools/reading/products.h"

namespace convex_cover {
namespace {

bool areAllBoxes(const Shapes& covers) {
  for (std::size_t i = 0; i < covers.size(); ++i) {
    const std::span<const Point> corners = covers.corners(i);
    for (std::size_t k = 0; k < corners.size(); ++k) {
      const Point next = corners[(k + 1) % corners.size()];
      if (corners[k].x != next.x && corners[k].y != next.y) return false;
    }
  }
  return true;
}

/// `uncovered` counts the shapes that no missing layer explains. Empty if nothing fits.
std::string mainCause(const Faults& faults, std::size_t uncovered, const Shapes& claimed,
                      bool wereMoved, const Run& run) {
  const bool anyMeet = !faults.meetings.empty();
  const bool anyTooLarge = !faults.tooLarge.empty();
  if (wereMoved && (uncovered > 0 || anyTooLarge)) {
    return say("the covers were made in another CRS. Give the same {CRS} and {UNITS} here.");
  }
  if (!faults.notBoxes.empty()) return say("the covers are not boxes. Set {SHAPE} to hull.");
  const Fields groups = groupFieldsOf(run.source("COVERS")->fields);
  if (anyMeet && !groups.empty() && run.arguments.texts("GROUP_FIELDS").empty()) {
    return say("the covers were made in groups. Set {GROUP_FIELDS}, perhaps to {}.",
               listSome(namesOf(groups)));
  }
  if (anyTooLarge && uncovered > 0) {
    return say(
        "the covers were moved, or rounded by a format, or made from another input or with "
        "other {SEGMENTS}. Check the layer as it was first written, in a GeoPackage.");
  }
  if (anyTooLarge && coverShapeOf(run.arguments) == CoverShape::kHull && areAllBoxes(claimed)) {
    return say("the covers are upright boxes. Set {SHAPE} to box.");
  }
  if (anyTooLarge) {
    return say(
        "the covers were made with a larger {GAP} or {MARGIN}, or with {MARGIN_FIELD} or "
        "{KEEP_PARTS_TOGETHER}. Give the same settings here.");
  }
  if (uncovered > 0 && !run.arguments.text("MARGIN_FIELD").empty()) {
    return say(
        "the covers were made with smaller margins, or without {MARGIN_FIELD}. Give the same "
        "settings here.");
  }
  if (uncovered > 0) {
    return run.arguments.number("MARGIN") > 0
               ? say("the covers were made with a smaller {MARGIN}. Give the same one here.")
               : "covers were removed, or shapes were added since. Run Convex cover again.";
  }
  if (anyMeet) return "these are hulls that were not merged where they meet. Run Convex cover.";
  if (faults.tooClose.empty()) return {};
  return say("the covers were made with a smaller {GAP}. Give the same one here.");
}

/// Returns whether COVERS is a result of ours that makes no such claim.
bool blameKind(bool claimsLeast, Run& run) {
  const Source& covers = *run.source("COVERS");
  const Product* product = productOf(covers);
  if (product == nullptr || (product->holdsInput && !claimsLeast)) return false;
  run.progress.warn(
      say("Likely cause: {}, which are not meant to {}", whatItHolds(covers),
          product->holdsInput
              ? say("be the least cover. Set {CLAIM} to holds to check what they promise.")
              : "hold the input. Give covers, pieces or outlines."));
  return true;
}

}  // namespace

bool warnIfMoved(const Source& claimed, const Crs& crs, Run& run) {
  if (!claimed.crs || !crs || run.projections.areSame(claimed.crs, crs)) return false;
  run.progress.warn(
      say("{} is transformed to {}, which rounds its corners. For an exact check, set {CRS} "
          "to the CRS that the covers were made in.",
          named(claimed.parameter), crs.name));
  return true;
}

void warnOfCauses(const Faults& faults, const Shapes& claimed, bool wereMoved, Run& run) {
  if (blameKind(true, run)) return;
  std::size_t uncovered = faults.uncovered.size();
  const auto blameLayer = [&](std::size_t shapes, const char* kind, const char* parameter) {
    if (shapes == 0 || run.source(parameter) != nullptr) return;
    uncovered -= shapes;
    run.progress.warn(
        say("Likely cause: the {} covers were not given, and {} uncovered {shape belongs|shapes "
            "belong} in them. "
            "Have Convex cover write them, and give them as {}.",
            kind, shapes, named(parameter)));
  };
  blameLayer(faults.uncoveredInSegments, "segment", "COVER_LINES");
  blameLayer(faults.uncoveredInPoints, "point", "COVER_POINTS");
  const std::string main = mainCause(faults, uncovered, claimed, wereMoved, run);
  if (!main.empty()) run.progress.warn("Likely cause: " + main);
}

void warnOfCauses(const Breaches& breaches, bool wereMoved, Run& run) {
  if (blameKind(false, run) || breaches.uncovered.empty()) return;
  if (wereMoved) {
    run.progress.warn(
        say("Likely cause: the polygons were made in another CRS. Give the same {CRS} and {UNITS} "
            "here."));
  } else if (run.arguments.number("MARGIN") > 0 || !run.arguments.text("MARGIN_FIELD").empty()) {
    run.progress.warn(
        "Likely cause: the polygons were made with a smaller margin, or by a buffer, whose corners "
        "lie on the circle and whose edges cut into it.");
  } else if (findField(run.source("COVERS")->fields, "piece_id") >= 0) {
    run.progress.warn(
        "Likely cause: with no margin, pieces leave out what has no area, such as a spike. Make "
        "them with a small margin.");
  }
}

}  // namespace convex_cover
