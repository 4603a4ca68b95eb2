#include "simplify/windows.h"

namespace convex_cover::detail::simplifying {

/// Fills nextAreas_ for one window, from the areas of the window before.
void Windows::extendTo(std::size_t index, const Ears& ears, double mostArea) {
  std::span<const Tangent> to = window(index);
  if (index == 0) {
    lapped_.clear();
    for (const Tangent& line : to) lapped_.push_back(ears.tangents.lapAfter(line));
    to = lapped_;
  }
  const std::size_t anchors = anchors_;
  nextAreas_.assign(to.size() * anchors, HUGE_VAL);
  std::size_t begin = 0;
  std::size_t end = 0;
  for (std::size_t i = starts_[before(index)]; i < starts_[before(index) + 1]; ++i) {
    const Tangent& from = lines_[i];
    while (begin < to.size() && to[begin].position <= from.position) ++begin;
    end = std::max(end, begin);
    while (end < to.size() && ears.allows(from, to[end], mostArea)) ++end;
    reaches_[i] = end > begin ? to[end - 1].position : from.position;
    const double* areas = areasOf(i);
    for (std::size_t j = begin; j < end; ++j) {
      const double ear = Tangents::earArea(from, to[j]);
      double* nextAreas = &nextAreas_[j * anchors];
      for (std::size_t anchor = 0; anchor < anchors; ++anchor) {
        nextAreas[anchor] = std::min(areas[anchor] + ear, nextAreas[anchor]);
      }
    }
  }
}

/// Finding a chain's lines afterwards is cheaper than noting them for every anchor on the way.
std::size_t Windows::lineBefore(std::size_t index, std::size_t line, std::size_t anchor,
                                const Tangents& tangents) {
  const Tangent to = index == 0 ? tangents.lapAfter(lines_[line]) : lines_[line];
  std::pair<double, std::size_t> best(HUGE_VAL, starts_[before(index)]);
  for (std::size_t i = best.second; i < starts_[before(index) + 1]; ++i) {
    if (to.position <= lines_[i].position || to.position > reaches_[i]) continue;
    best = std::min(best, {areasOf(i)[anchor] + Tangents::earArea(lines_[i], to), i});
  }
  return best.second;
}

void Windows::improve(const Ears& ears, Cycle& cycle) {
  std::size_t first = 0;
  for (std::size_t index = 1; index < count(); ++index) {
    if (window(index).size() < window(first).size()) first = index;
  }
  anchors_ = window(first).size();
  reaches_.resize(lines_.size());
  areas_.resize(lines_.size() * anchors_);
  std::fill_n(areasOf(starts_[first]), anchors_ * anchors_, HUGE_VAL);
  for (std::size_t anchor = 0; anchor < anchors_; ++anchor) {
    areasOf(starts_[first] + anchor)[anchor] = 0;
  }
  const double mostArea = std::min(cycle.addedArea, ears.largestArea());
  for (std::size_t index = first;;) {
    index = index + 1 == count() ? 0 : index + 1;
    extendTo(index, ears, mostArea);
    if (index == first) break;
    std::ranges::copy(nextAreas_, areasOf(starts_[index]));
  }

  const auto closedArea = [&](std::size_t anchor) { return nextAreas_[anchor * (anchors_ + 1)]; };
  std::size_t best = 0;
  for (std::size_t anchor = 1; anchor < anchors_; ++anchor) {
    if (closedArea(anchor) < closedArea(best)) best = anchor;
  }
  if (!(closedArea(best) < cycle.addedArea)) return;
  cycle.addedArea = closedArea(best);
  std::size_t line = starts_[first] + best;
  for (std::size_t step = 0, index = first; step < count(); ++step, index = before(index)) {
    cycle.lines[index] = lines_[line];
    line = lineBefore(index, line, best, ears.tangents);
  }
}

}  // namespace convex_cover::detail::simplifying
