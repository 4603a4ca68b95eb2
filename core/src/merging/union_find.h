#pragma once

#include <convex_cover/detail/buffer.h>

#include <cstdint>
#include <numeric>
#include <utility>

#include "support/steps.h"

namespace convex_cover::detail {

/// Disjoint sets, with union by weight and path halving.
class UnionFind {
 public:
  struct Roots {
    std::uint32_t heavy;  ///< The root of the union.
    std::uint32_t light;
  };

  /// Makes `count` sets of one element each, weighing weightOf(element).
  template <class WeightOf>
  void reset(std::size_t count, WeightOf weightOf) {
    parent_.resize(count);
    weight_.resize(count);
    std::iota(parent_.begin(), parent_.end(), 0U);
    for (std::size_t i = 0; i < count; ++i) weight_[i] = weightOf(i);
  }

  /// For prefetching.
  const void* addressOf(std::uint32_t element) const { return &parent_[element]; }
  const void* addressOfWeight(std::uint32_t element) const { return &weight_[element]; }

  bool isRoot(std::uint32_t element) const { return parent_[element] == element; }

  std::uint32_t find(std::uint32_t element) {
    while (!isRoot(element)) {
      countSteps();
      element = parent_[element] = parent_[parent_[element]];
    }
    return element;
  }

  std::uint64_t weight(std::uint32_t root) const { return weight_[root]; }
  void addWeight(std::uint32_t root) { ++weight_[root]; }

  /// Needs two different roots. On equal weights the first stays the root.
  Roots unite(std::uint32_t a, std::uint32_t b) {
    if (weight_[a] < weight_[b]) std::swap(a, b);
    parent_[b] = a;
    weight_[a] += weight_[b];
    return {a, b};
  }

 private:
  Buffer<std::uint32_t> parent_;
  Buffer<std::uint64_t> weight_;
};

}  // namespace convex_cover::detail
