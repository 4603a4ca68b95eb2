#pragma once

#include "simplify/windows.h"

namespace convex_cover::detail::simplifying {

/// How many corners a polygon should have, and how many will do if neighbours are in the way.
struct CornerGoal {
  std::size_t wanted;
  std::size_t tolerated;
};

/// Finds the lines of a polygon with few corners and little added area. Keeps its memory.
class CycleSearch {
 public:
  /// Null if more lines are needed than are tolerated. Valid until the next call.
  const Cycle* run(const Ears& ears, CornerGoal goal);

 private:
  bool start(const Ears& ears, std::size_t wanted, Position stride);
  void polish(const Ears& ears, Position stride);
  void slide(const Ears& ears, Position stride);
  void zoom(const Ears& ears, Position stride);

  Cycle cycle_;
  Windows windows_;
  std::vector<Position> steps_;
};

}  // namespace convex_cover::detail::simplifying
