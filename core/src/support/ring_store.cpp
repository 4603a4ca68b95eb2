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

void RingStore::clear() {
  if (blocks_.size() > 1) blocks_.erase(blocks_.begin(), blocks_.end() - 1);
  used_ = 0;
}

void RingStore::adopt(RingStore&& other) {
  if (other.blocks_.empty()) return;
  std::move(other.blocks_.begin(), other.blocks_.end(), std::back_inserter(blocks_));
  used_ = other.used_;
  other = {};
}

std::shared_ptr<const void> RingStore::share() const {
  return std::make_shared<decltype(blocks_)>(blocks_);
}

void RingStore::startBlock(std::size_t count) {
  constexpr std::size_t kSmallestBlock = 256;
  constexpr std::size_t kLargestBlock = 131072;
  const std::size_t last =
      blocks_.empty() ? 0 : std::min(blocks_.back()->size(), std::size_t{4096});
  blocks_.push_back(std::make_shared<Buffer<Point>>(
      std::max(count, std::clamp(last * last / 16, kSmallestBlock, kLargestBlock))));
  used_ = 0;
}

}  // namespace convex_cover::detail
