#include "tools/outline/conflicts.h"

namespace convex_cover {
namespace {

using Limit = OutlineConflict::Limit;

std::string nameOfLimit(Limit limit, int decimals) {
  switch (limit) {
    case Limit::kTolerance:
      return named("TOLERANCE");
    case Limit::kKeepClear:
      return named("KEEP_CLEAR");
    case Limit::kHome:
      return named("HOME");
    case Limit::kBoundary:
      return named("BOUNDARY");
    case Limit::kGrid:
      return say("the output's {} decimal{|s}", decimals);
    default:
      return "the edge of the map";
  }
}

}  // namespace

void failOnConflict(const OutlineConflict& conflict, const Workspace& workspace, const Page& page) {
  const int decimals = page.decimals();
  Strings names;
  for (const Limit limit : conflict.against) names.push_back(nameOfLimit(limit, decimals));
  const std::string others = names.empty() ? "the shapes" : join(names, " and ");
  const auto count = static_cast<std::int64_t>(conflict.value);
  // The core leaves room for this rounding.
  const std::string length = significantDigits(conflict.value / workspace.inCrsUnits(1), 3);
  switch (conflict.limit) {
    case Limit::kTotalCorners:
      fail("The budget of corners conflicts with {}. Set {MAX_TOTAL_CORNERS} to {} or more.",
           others, count);
    case Limit::kRingCorners:
      fail(
          "One zone needs {} points because of {}, and {AUTOPILOT} takes fewer in a zone. Ease "
          "that limit, or fence a smaller area.",
          count, others);
    case Limit::kOutlines:
      fail("The number of outlines conflicts with {}. Set {MAX_OUTLINES} to {} or more.", others,
           count);
    case Limit::kGap:
      fail("The gap conflicts with {}. Set {GAP} to {} or less.", others, length);
    case Limit::kTolerance:
      fail("The tolerance is too fine for {}. Set {TOLERANCE} to {} or more.", others, length);
    case Limit::kNoHoles:
      fail("The shapes enclose space that must stay free because of {}. Turn on {ALLOW_HOLES}{}.",
           conflict.place ? others + " at " + page.describe(*conflict.place) : others,
           conflict.value > 0 ? say(", or set {TOLERANCE} to {} or more", length) : "");
    case Limit::kGrid:
      fail(
          "Corners rounded to {} decimal{|s} cannot keep off {}. Allow more with {DECIMALS}, or "
          "leave more room beside the shapes.",
          decimals, others);
    case Limit::kHome:
      fail(
          "{HOME} is not flyable: it is outside the boundary, or on an obstacle with its margin, "
          "or walled in. Move it, or lower {MARGIN}.");
    case Limit::kKeepClear:
      fail(
          "The obstacles cut off part of {KEEP_CLEAR}, at {}, and a fence leaves one flyable area. "
          "Remove that part, or lower {MARGIN}.",
          page.describe(conflict.place.value_or(Point{})));
    case Limit::kBoundary:
      fail("Nothing in {BOUNDARY} is flyable. Widen it, or lower {MARGIN}.");
    case Limit::kReach:
      break;
  }
  fail(
      "The shapes reach the antimeridian or a pole, where an outline in degrees cannot follow. "
      "Run on each side by itself, or write a GeoPackage in a projected {CRS}.");
}

}  // namespace convex_cover
