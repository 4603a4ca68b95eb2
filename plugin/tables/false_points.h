#pragma once

#include "data/source.h"

namespace convex_cover {

/// Notices rows that have two numbers but are no places: a total, and 0 0 for "not known".
class FalsePoints {
 public:
  /// Takes each row in turn, with the text that names it.
  void see(Point point, const std::string& label, std::int64_t featureId);

  /// Warns of what it has noticed. Returns the last row if that is certainly a total.
  std::optional<std::int64_t> report(const Source& table, Progress& progress) const;

 private:
  std::size_t count_ = 0;
  Point sumOfOthers_{0, 0};
  Point last_{0, 0};
  std::string lastLabel_;
  std::int64_t lastId_ = 0;
  bool hasZero_ = false;
  double nearestToOrigin_ = HUGE_VAL;  ///< Of those that are not on it.
  std::optional<std::int64_t> onOrigin_;
};

}  // namespace convex_cover
