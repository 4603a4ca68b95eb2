#include <convex_cover/detail/ring_store.h>

#include <algorithm>
#include <iterator>

namespace convex_cover::detail {

Ring RingStore::copy(const Ring& ring) {
  Point* points = room(ring.size + 1);
  std::copy_n(ring.points, ring.size + 1, points);
  keep(ring);
  return {points, ring.size, ring.greatest};
}

void RingStore::adopt(RingStore&& other) {
  if (other.blocks_.empty()) return;
  std::move(other.blocks_.begin(), other.blocks_.end(), std::back_inserter(blocks_));
  capacity_ = other.capacity_;
  used_ = other.used_;
  other = {};
}

void RingStore::startBlock(std::size_t count) {
  constexpr std::size_t kSmallestBlock = 256;
  constexpr std::size_t kLargestBlock = 65536;
  const std::size_t capacity =
      std::max(count, std::clamp(2 * capacity_, kSmallestBlock, kLargestBlock));
  blocks_.push_back(std::make_unique_for_overwrite<Point[]>(capacity));
  capacity_ = capacity;
  used_ = 0;
}

}  // namespace convex_cover::detail
