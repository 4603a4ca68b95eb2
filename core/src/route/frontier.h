#pragma once

#include <convex_cover/detail/prefetch.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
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

  /// If so, an item whose key falls from `before` need not be pushed again, as pop() asks for it.
  bool areFiledTogether(double key, double before) const {
    const auto bits = std::bit_cast<std::uint64_t>(key);
    return bits > nearLimit_ &&
           (bits ^ std::bit_cast<std::uint64_t>(before)) >> kDigitBits * levelOf(bits) == 0;
  }

  /// kNone if nothing is left. It may drop an item for which isWanted(item, key) is false; that
  /// call brings the key up to date. It prefetches the start of bytesFor(item) for most items a
  /// little before their turn.
  template <class IsWanted, class BytesFor>
  meshing::Id pop(IsWanted isWanted, BytesFor bytesFor) {
    while (near_.empty()) {
      if (levels_ == 0) return meshing::kNone;
      const bool isNarrow = std::countr_zero(levels_) <= kWidestNear;
      std::vector<Entry>& bucket = takeFirstBucket();
      std::size_t kept = 0;
      for (const Entry entry : bucket) {  // With no branch to mispredict.
        auto key = std::bit_cast<double>(entry.key);
        const bool isKept = isWanted(entry.item, key);
        bucket[kept] = {std::bit_cast<std::uint64_t>(key), entry.item};
        kept += isKept ? 1 : 0;
      }
      bucket.erase(bucket.begin() + kept, bucket.end());
      if (bucket.empty()) continue;
      const auto [least, most] = std::ranges::minmax(bucket, {}, &Entry::key);
      nearLimit_ = isNarrow && bucket.size() <= kMostNear ? most.key : least.key;
      for (const Entry& entry : bucket) file(entry.key, entry.item);
      for (const Entry& entry : near_) {
        const std::span<const std::byte> bytes = bytesFor(entry.item);
        for (std::size_t line = 0; line < 4 && !bytes.empty(); ++line) {
          CONVEX_COVER_PREFETCH(&bytes[std::min(64 * line, bytes.size() - 1)]);
        }
      }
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
  static constexpr std::size_t kMostNear = 512;
  static constexpr int kWidestNear = 7;

  struct Entry {
    Entry(std::uint64_t key, meshing::Id item) : key(key), item(item) {}

    std::uint64_t key;
    meshing::Id item;
  };

  /// The highest digit in which a key differs from the limit, which is less.
  unsigned levelOf(std::uint64_t key) const {
    return (63 - std::countl_zero(key ^ nearLimit_)) / kDigitBits;
  }

  void file(std::uint64_t key, meshing::Id item) {
    if (key <= nearLimit_) {
      near_.emplace_back(key, item);
      std::ranges::push_heap(near_, std::greater(), &Entry::key);
      return;
    }
    const unsigned level = levelOf(key);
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
