#pragma once

#include <convex_cover/detail/buffer.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "support/steps.h"

namespace convex_cover::detail {

/// A row of values that finds the nearest one that is large enough. Each call is O(log n).
class MaxTree {
 public:
  static constexpr double kAbsent = -HUGE_VAL;

  /// Makes `count` values, all absent.
  void reset(std::size_t count) {
    levelStart_.assign(1, 0);
    do {
      count = (count + kFan - 1) / kFan;
      levelStart_.push_back(levelStart_.back() + count * kFan);
    } while (count > 1);
    values_.assign(levelStart_.back(), kAbsent);
  }

  void set(std::size_t index, double value) {
    for (std::size_t level = 0; level + 1 < levelStart_.size(); ++level, index /= kFan) {
      countSteps();
      double* row = &values_[levelStart_[level]];
      if (row[index] == value) return;
      row[index] = value;
      for (std::ptrdiff_t i = 0; i < kFan; ++i)
        value = std::max(value, row[index / kFan * kFan + i]);
    }
  }

  /// The first index from `from` on, going up (way 1) or down (-1), whose value is at least
  /// `least`, which must be finite.
  std::optional<std::size_t> find(std::ptrdiff_t from, int way, double least) const {
    std::size_t level = 0;
    while (true) {
      countSteps();
      if (from < 0 || levelStart_[level] + from >= levelStart_[level + 1]) return std::nullopt;
      const double* row = &values_[levelStart_[level]];
      const std::ptrdiff_t block = from / kFan;
      const std::ptrdiff_t stop = way > 0 ? (block + 1) * kFan : block * kFan - 1;
      while (from != stop && row[from] < least) from += way;
      if (from != stop) {
        if (level-- == 0) return from;
        from = from * kFan + (way > 0 ? 0 : kFan - 1);
      } else {
        if (++level + 1 == levelStart_.size()) return std::nullopt;
        from = block + way;
      }
    }
  }

 private:
  static constexpr std::ptrdiff_t kFan = 8;

  Buffer<double> values_;
  std::vector<std::size_t> levelStart_;  ///< And then the end.
};

}  // namespace convex_cover::detail
