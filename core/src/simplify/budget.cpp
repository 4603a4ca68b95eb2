#include "simplify/budget.h"

#include <queue>

#include "simplify/fitter.h"
#include "simplify/planner.h"

namespace convex_cover::detail::simplifying {
namespace {

/// Replaces outlines by what refit(slot) gives, the least change of area for a corner first, while
/// goesOn(). guess(slot) should be no more than that change. Keeps `total` up to date.
template <class Guess, class Refit, class GoesOn>
void refitCheapestFirst(Layout& layout, std::size_t& total, Guess guess, Refit refit,
                        GoesOn goesOn) {
  if (!goesOn()) return;
  using Entry = std::pair<double, Slot>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  for (const Slot slot : layout.covers()) queue.emplace(guess(slot), slot);
  while (!queue.empty() && goesOn()) {
    const auto [expected, slot] = queue.top();
    queue.pop();
    const std::optional<Ring> ring = refit(slot);
    if (!ring) continue;
    const Ring old = layout.outline(slot);
    const double price =
        (layout.area(*ring) - layout.area(old)) / std::abs(1.0 * ring->size - old.size);
    if (price > expected && !queue.empty() && price > queue.top().first) {
      queue.emplace(price, slot);
      continue;
    }
    total = total - old.size + ring->size;
    layout.setOutline(slot, layout.keep(*ring));
    queue.emplace(price, slot);
  }
}

double areaOverHull(const Layout& layout, Slot slot) {
  return layout.area(layout.outline(slot)) - layout.area(layout.hull(slot));
}

}  // namespace

std::size_t cornersIn(const Layout& layout, const SimplifyOptions& options) {
  std::size_t total = 0;
  for (const Slot slot : layout.covers()) total += costOf(layout.outline(slot).size, options);
  return total;
}

std::size_t dropCorners(Layout& layout, std::size_t budget, const SimplifyOptions& options,
                        ThreadTeam& team) {
  std::size_t total = cornersIn(layout, options);
  Fitter fitter(layout, team);
  const auto meanPriceSoFar = [&](Slot slot) {
    return areaOverHull(layout, slot) /
           std::max(1U, layout.hull(slot).size - layout.outline(slot).size);
  };
  const auto poorer = [&](Slot slot) -> std::optional<Ring> {
    const std::size_t corners = layout.outline(slot).size;
    if (corners <= 3) return std::nullopt;
    const std::size_t wanted = corners - std::min(stepFrom(corners), total - budget);
    return fitter.fit(layout.hull(slot), {wanted, corners - 1}, slot, Boundary::kOutline);
  };
  refitCheapestFirst(layout, total, meanPriceSoFar, poorer, [&] { return total > budget; });
  return total;
}

void spendCorners(Layout& layout, const SimplifyOptions& options, ThreadTeam& team) {
  std::size_t total = cornersIn(layout, options);
  Fitter fitter(layout, team);
  const auto mostGain = [&](Slot slot) { return -areaOverHull(layout, slot); };
  const auto richer = [&](Slot slot) -> std::optional<Ring> {
    const Ring& old = layout.outline(slot);
    const std::size_t most =
        std::min({old.size + std::min(stepFrom(old.size), options.maxTotalCorners - total),
                  options.maxCorners, std::size_t{layout.hull(slot).size}});
    if (most <= old.size) return std::nullopt;
    const auto ring = fitter.fit(layout.hull(slot), {most, most}, slot, Boundary::kOutline);
    return ring && ring->size > old.size && layout.area(*ring) < layout.area(old) ? ring
                                                                                  : std::nullopt;
  };
  refitCheapestFirst(layout, total, mostGain, richer,
                     [&] { return total < options.maxTotalCorners; });
}

}  // namespace convex_cover::detail::simplifying
