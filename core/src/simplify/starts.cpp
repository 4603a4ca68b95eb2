#include "simplify/starts.h"

#include <array>

#include "simplify/layout.h"
#include "simplify/members.h"

namespace convex_cover::detail::simplifying {
namespace {

/// Being round, the gaps are the same from wherever the search began.
double roundGapAbove(double value) {
  constexpr std::array kSteps{10, 12, 15, 20, 25, 30, 40, 50, 60, 70, 80, 100, 120};
  double decade = 1;
  while (decade * 10 > value && decade > 1e-320) decade /= 10;
  while (decade * 100 <= value) decade *= 10;
  for (const int step : kSteps) {
    if (step * decade > value) return std::min(step * decade, DBL_MAX);
  }
  return DBL_MAX;
}

/// The distance within which about that share of the covers have a neighbour.
double nearestDistanceOf(double share, const Covers& covers, double scale, ThreadTeam& team) {
  constexpr std::size_t kSamples = 512;
  const Layout layout(covers, 0, scale, team);
  std::vector<double> squares;
  std::vector<Neighbour> nearest;
  for (Slot slot = 0; slot < layout.size(); slot += 1 + layout.size() / kSamples) {
    layout.findNearest(slot, 1, nearest);
    squares.push_back(nearest.front().distance);
  }
  const auto quantile = squares.begin() + static_cast<std::ptrdiff_t>(share * squares.size());
  std::nth_element(squares.begin(), quantile, squares.end());
  return std::min(std::sqrt(*quantile) / scale, DBL_MAX);
}

}  // namespace

Start startAfter(const Start& start, double scale, ThreadTeam& team) {
  const double share = std::min(0.45, 1.0 * start.covers.size() / kSmallLayer);
  const double most = (1 - share) * static_cast<double>(start.covers.size());
  Start next = start;
  // Where distances underflow they all seem to be 0, so each try that merges nothing leaps further.
  for (double leap = 1; next.covers.size() > std::max(1.0, most) && next.gap < DBL_MAX;) {
    const std::size_t before = next.covers.size();
    // Small steps, so as not to pass the first gap that will do.
    const double distance =
        nearestDistanceOf(std::max(share / 2, 1 - most / before) / 4, next.covers, scale, team);
    next.gap = roundGapAbove(std::min(std::max(leap * next.gap, 0.999 * distance), DBL_MAX));
    next.covers = coverAgain(next.covers, next.gap, quietStepOf(team));
    if (distance < next.gap / 2 || next.covers.size() == before)
      leap = std::min(2 * leap * leap, DBL_MAX);
  }
  next.area = 0;
  for (std::size_t i = 0; i < next.covers.size(); ++i)
    next.area += scaledArea(ringOf(next.covers, i), scale);
  return next;
}

}  // namespace convex_cover::detail::simplifying
