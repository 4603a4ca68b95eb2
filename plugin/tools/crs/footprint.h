#pragma once

#include <convex_cover/point.h>

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace convex_cover {

/// A few of the points that it is shown, near all the rest: the outermost in each cell of a grid
/// that coarsens as it must. They do not depend on the order of the points.
class Footprint {
 public:
  void add(Point point);
  std::vector<Point> points() const;

 private:
  struct Cell {
    bool isUsed = false;
    Point place{};
    std::array<Point, 4> outermost{};
  };

  static constexpr std::size_t kMostCells = 128;
  static constexpr std::size_t kSlots = 4 * kMostCells;

  /// Returns whether the point took a new cell.
  bool insert(Point point);

  std::vector<Cell> slots_ = std::vector<Cell>(kSlots);
  std::size_t cellCount_ = 0;
  double cellsPerUnit_ = 1024;
};

}  // namespace convex_cover
