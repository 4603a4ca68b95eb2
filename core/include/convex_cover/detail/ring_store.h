#pragma once

#include <convex_cover/detail/buffer.h>
#include <convex_cover/point.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

// Nothing in convex_cover::detail is part of the stable interface.
namespace convex_cover::detail {

/// A view of a convex polygon, segment or point: `size` corners counter-clockwise from the least,
/// then the least again.
struct Ring {
  const Point* points;
  std::uint32_t size;
  std::uint32_t greatest;  ///< Index of the greatest corner, where the lower chain ends.

  std::span<const Point> corners() const { return {points, size}; }
};

/// Holds the corners of rings in blocks that never move, so views stay valid while it grows.
class RingStore {
 public:
  RingStore() = default;
  RingStore(RingStore&&) = default;
  RingStore& operator=(RingStore&&) = default;

  /// Room for `count` points, which the next call reuses unless keep() comes between.
  Point* room(std::size_t count) {
    if (blocks_.empty() || blocks_.back()->size() - used_ < count) startBlock(count);
    return blocks_.back()->data() + used_;
  }

  /// Keeps a ring that was written at room().
  void keep(const Ring& ring) { used_ += ring.size + 1; }

  Ring copy(const Ring& ring);

  /// Ends all views, and keeps the last block for reuse.
  void clear();

  /// Moves the rings that are kept to the front, and frees the blocks after them. It does nothing
  /// if a block is shared, or if the rings do not lie in their order.
  void compact(std::span<Ring> rings, const std::vector<bool>& isKept);

  /// Takes over the blocks of `other`; views into them stay valid.
  void adopt(RingStore&& other);

  /// Keeps the views made so far valid for as long as the result lives, unless clear() is called.
  std::shared_ptr<const void> share() const;

 private:
  void startBlock(std::size_t count);
  bool holdsInOrder(std::span<const Ring> rings) const;

  std::vector<std::shared_ptr<Buffer<Point>>> blocks_;
  std::size_t used_ = 0;
};

}  // namespace convex_cover::detail
