#pragma once

#include <span>

#include "simplify/ears.h"

namespace convex_cover::detail::simplifying {

/// A window of candidates for each line of a cycle, and the best choice among them.
class Windows {
 public:
  void clear() {
    lines_.clear();
    starts_.assign(1, 0);
  }

  /// Adds to the open window, in rising order.
  void add(const Tangent& line) { lines_.push_back(line); }
  void close() { starts_.push_back(lines_.size()); }

  /// Takes the cheapest cycle with one line from each window, if it adds less area than `cycle`.
  /// Dynamic programming, in O(k w³) for k windows of w lines, with O(k w) tests of obstacles.
  void improve(const Ears& ears, Cycle& cycle);

 private:
  std::size_t count() const { return starts_.size() - 1; }
  std::span<const Tangent> window(std::size_t index) const {
    return {lines_.data() + starts_[index], lines_.data() + starts_[index + 1]};
  }
  std::size_t before(std::size_t index) const { return (index == 0 ? count() : index) - 1; }
  double* areasOf(std::size_t line) { return &areas_[line * anchors_]; }
  void extendTo(std::size_t index, const Ears& ears, double mostArea);
  std::size_t lineBefore(std::size_t index, std::size_t line, std::size_t anchor,
                         const Tangents& tangents);

  std::vector<Tangent> lines_;
  std::vector<std::size_t> starts_;

  /// A chain begins at an *anchor*, a line of the narrowest window.
  std::size_t anchors_ = 0;
  std::vector<double> areas_;  ///< For each line and anchor, that of the cheapest chain between.
  std::vector<double> nextAreas_;
  std::vector<Position> reaches_;  ///< For each line, the furthest that may follow it.
  std::vector<Tangent> lapped_;
};

}  // namespace convex_cover::detail::simplifying
