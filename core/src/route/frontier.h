#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "mesh/vertices.h"

namespace convex_cover::detail::routing {

/// A priority queue for keys of at least 0 that seldom fall below the last one taken. The least few
/// are in a binary heap. The rest are filed by the bits of their keys, as in a radix heap, where
/// most that have gone stale are dropped before they are ever compared.
class Frontier {
 public:
  /// The key that was taken last.
  double floor() const { return std::bit_cast<double>(floor_); }

  void clear() {
    near_.clear();
    while (levels_ != 0) takeFirstBucket().clear();
    floor_ = nearLimit_ = 0;
  }

  void push(double key, meshing::Id item) { file(std::bit_cast<std::uint64_t>(key), item); }

  /// kNone if nothing is left. It may drop an item for which isWanted(item) is false, and
  /// calls prepare(item) for most items a little before their turn.
  template <class IsWanted, class Prepare>
  meshing::Id pop(IsWanted isWanted, Prepare prepare) {
    while (near_.empty()) {
      if (levels_ == 0) return meshing::kNone;
      const bool isNarrow = std::countr_zero(levels_) <= kWidestNear;
      std::vector<Entry>& bucket = takeFirstBucket();
      std::size_t kept = 0;
      for (const Entry entry : bucket) {  // With no branch to mispredict.
        bucket[kept] = entry;
        kept += isWanted(entry.item) ? 1 : 0;
      }
      bucket.erase(bucket.begin() + kept, bucket.end());
      if (bucket.empty()) continue;
      const auto [least, most] = std::ranges::minmax(bucket, {}, &Entry::key);
      nearLimit_ = isNarrow && bucket.size() <= kMostNear ? most.key : least.key;
      for (const Entry& entry : bucket) file(entry.key, entry.item);
      for (const Entry& entry : near_) prepare(entry.item);
      bucket.clear();
    }
    std::ranges::pop_heap(near_, std::greater(), &Entry::key);
    const Entry entry = near_.back();
    near_.pop_back();
    floor_ = entry.key;
    return entry.item;
  }

 private:
  static constexpr unsigned kDigitBits = 6;
  static constexpr unsigned kLevels = 11;

  // A bucket goes to the heap whole if it is this small, and its keys agree to about 3 digits.
  static constexpr std::size_t kMostNear = 32;
  static constexpr int kWidestNear = 7;

  struct Entry {
    Entry(std::uint64_t key, meshing::Id item) : key(key), item(item) {}

    std::uint64_t key;
    meshing::Id item;
  };

  /// By the highest digit in which the key differs from the limit.
  void file(std::uint64_t key, meshing::Id item) {
    if (key <= nearLimit_) {
      near_.emplace_back(key, item);
      std::ranges::push_heap(near_, std::greater(), &Entry::key);
      return;
    }
    const unsigned level = (63 - std::countl_zero(key ^ nearLimit_)) / kDigitBits;
    const unsigned digit = key >> kDigitBits * level & 63;
    buckets_[level][digit].emplace_back(key, item);
    digits_[level] |= std::uint64_t{1} << digit;
    levels_ |= 1U << level;
  }

  std::vector<Entry>& takeFirstBucket() {
    const unsigned level = std::countr_zero(levels_);
    std::vector<Entry>& bucket = buckets_[level][std::countr_zero(digits_[level])];
    digits_[level] &= digits_[level] - 1;
    if (digits_[level] == 0) levels_ &= levels_ - 1;
    return bucket;
  }

  std::uint64_t floor_ = 0;
  std::uint64_t nearLimit_ = 0;
  std::vector<Entry> near_;
  std::array<std::array<std::vector<Entry>, 64>, kLevels> buckets_;
  std::array<std::uint64_t, kLevels> digits_ = {};  ///< A bit for each bucket that is in use.
  unsigned levels_ = 0;
};

}  // namespace convex_cover::detail::routing
