#include "spatial/tree_order.h"

#include <bit>

#include "spatial/slab.h"

namespace convex_cover::detail::spatial {
namespace {

/// Goes down the halves of the order, and sorts afresh from where their boxes are crowded.
class Reorder {
 public:
  Reorder(std::span<const Ring> rings, std::span<Keyed> order, double scale, ThreadTeam& team)
      : rings_(rings), order_(order), scale_(scale), team_(team), boxes_(order.size()) {
    team.forSlices(order.size(), [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) boxes_[i] = Box::of(rings[order[i].index]);
    });
  }

  void run() {
    std::vector<Range> crowded;
    if (!order_.empty()) findCrowded({0, order_.size()}, crowded);
    for (const Range range : crowded) split(range);
  }

 private:
  struct Range {
    std::size_t begin;
    std::size_t end;

    std::size_t size() const { return end - begin; }
    std::size_t middle() const { return begin + std::bit_floor(size() - 1); }
  };

  /// Returns the bounds of the range and the sum of its boxes' areas.
  std::pair<Box, double> findCrowded(Range range, std::vector<Range>& crowded) const {
    if (range.size() == 1) return {boxes_[range.begin], scaledArea(boxes_[range.begin], scale_)};
    const std::size_t known = crowded.size();
    auto [bounds, area] = findCrowded({range.begin, range.middle()}, crowded);
    const auto [otherBounds, otherArea] = findCrowded({range.middle(), range.end}, crowded);
    bounds.include(otherBounds);
    area += otherArea;
    if (areCrowded(area, scaledArea(bounds, scale_))) {
      crowded.resize(known);
      crowded.push_back(range);
    }
    return {bounds, area};
  }

  /// The spread of the rings' middles across a direction, less their mean width.
  double spreadAcross(const Slab& direction, Range range) const {
    constexpr std::size_t kSamples = 32;
    double widths = 0;
    double samples = 0;
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (std::size_t i = range.begin; i < range.end; i += 1 + range.size() / kSamples, ++samples) {
      const Slab slab = direction.round(rings_[order_[i].index]);
      widths += scale_ * (slab.high - slab.low);
      low = std::min(low, (slab.low + slab.high) / 2);
      high = std::max(high, (slab.low + slab.high) / 2);
    }
    return scale_ * (high - low) - widths / samples;
  }

  void split(Range range) {
    if (range.size() <= 8) return;
    if (range.size() > ThreadTeam::kSlice) team_.poll();
    const auto spineAt = [&](std::size_t i) { return Slab::alongSpineOf(rings_[order_[i].index]); };
    Slab best = Slab::parallelTo({1, 0});
    double widest = spreadAcross(best, range);
    for (const Slab& other : {Slab::parallelTo({0, 1}), spineAt(range.begin),
                              spineAt(range.end - 1), spineAt(range.begin + range.size() / 2)}) {
      const double spread = other.exists() ? spreadAcross(other, range) : -HUGE_VAL;
      if (spread > widest) best = other;
      widest = std::max(widest, spread);
    }
    places_.clear();
    for (std::size_t i = range.begin; i < range.end; ++i) {
      const Slab slab = best.round(rings_[order_[i].index]);
      places_.emplace_back(slab.low + slab.high, order_[i].index);
    }
    // A whole sort, since a partial one would leave an order that depends on the library.
    std::ranges::sort(places_);
    for (std::size_t i = 0; i < range.size(); ++i)
      order_[range.begin + i].index = places_[i].second;
    split({range.begin, range.middle()});
    split({range.middle(), range.end});
  }

  std::span<const Ring> rings_;
  std::span<Keyed> order_;
  double scale_;
  ThreadTeam& team_;
  Buffer<Box> boxes_;
  std::vector<std::pair<double, std::uint32_t>> places_;
};

}  // namespace

Buffer<Keyed> treeOrder(std::span<const Ring> rings, double scale, ThreadTeam& team) {
  Buffer<Point> places(rings.size());
  team.forSlices(rings.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) places[i] = rings[i].points[0];
  });
  Buffer<Keyed> order = sortedByPlace(places, team);
  Reorder(rings, order, scale, team).run();
  return order;
}

}  // namespace convex_cover::detail::spatial
