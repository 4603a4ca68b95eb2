#include <convex_cover/detail/ring_store.h>

#include <algorithm>
#include <cstring>
#include <functional>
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

bool RingStore::holdsInOrder(std::span<const Ring> rings) const {
  auto ring = rings.begin();
  for (const auto& block : blocks_) {
    const auto isNext = [less = std::less<>(), end = block->data() + block->size()](
                            const Point* at, const Point* from) {
      return !less(at, from) && less(at, end);
    };
    for (const Point* from = block->data(); ring != rings.end() && isNext(ring->points, from);) {
      from = ring++->points;
    }
  }
  return ring == rings.end();
}

void RingStore::compact(std::span<Ring> rings, const std::vector<bool>& isKept) {
  const auto isShared = [](const auto& block) { return block.use_count() > 1; };
  if (rings.empty() || std::ranges::any_of(blocks_, isShared) || !holdsInOrder(rings)) return;
  auto block = blocks_.begin();
  used_ = 0;
  for (std::size_t i = 0; i < rings.size(); ++i) {
    if (!isKept[i]) continue;
    Ring& ring = rings[i];
    for (; (*block)->size() - used_ <= ring.size; used_ = 0) ++block;
    Point* points = (*block)->data() + used_;
    std::memmove(points, ring.points, (ring.size + 1) * sizeof(Point));
    ring.points = points;
    keep(ring);
  }
  blocks_.erase(block + 1, blocks_.end());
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
