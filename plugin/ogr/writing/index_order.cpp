#include "ogr/writing/index_order.h"

#include <algorithm>
#include <cmath>

namespace convex_cover {
namespace {

constexpr std::uint32_t kLastCell = 0xFFFF;

std::uint32_t placeOnHilbertCurve(std::uint32_t x, std::uint32_t y) {
  std::uint32_t place = 0;
  for (int bit = 15; bit >= 0; --bit) {
    const std::uint32_t east = x >> bit & 1;
    const std::uint32_t north = y >> bit & 1;
    place = place << 2 | (3 * east ^ north);
    // The southern quarters hold the curve mirrored in one diagonal or the other.
    const std::uint32_t change = (north - 1) & (x ^ y ^ (0 - east));
    x ^= change;
    y ^= change;
  }
  return place;
}

struct Range {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;

  void include(double value) { *this = {std::min(low, value), std::max(high, value)}; }

  std::uint32_t cellOfMiddle(const Range& part) const {
    const double share = ((part.low + part.high) / 2 - low) / (high - low);
    return share >= 0 && share <= 1 ? static_cast<std::uint32_t>(kLastCell * share) : 0;
  }
};

void includeAll(std::span<const Point> points, Range& x, Range& y) {
  for (const Point p : points) {
    x.include(p.x);
    y.include(p.y);
  }
}

std::vector<std::uint32_t> hilbertOrder(std::size_t count, const CornersOfRow& cornersOf) {
  Range width;
  Range height;
  for (std::size_t row = 0; row < count; ++row) includeAll(cornersOf(row), width, height);
  std::vector<std::uint64_t> keys(count);
  for (std::size_t row = 0; row < count; ++row) {
    Range x;
    Range y;
    includeAll(cornersOf(row), x, y);
    const std::uint32_t place = placeOnHilbertCurve(width.cellOfMiddle(x), height.cellOfMiddle(y));
    keys[row] = std::uint64_t{~place} << 32 | row;  // The format runs the curve backwards.
  }
  std::ranges::sort(keys);
  return {keys.begin(), keys.end()};
}

}  // namespace

Table inIndexOrder(const Table& table, const Destination& destination) {
  // The sort cannot be cancelled, and on more rows it would take over a second.
  constexpr std::size_t kMostRows = 4'000'000;
  const bool helps = destination.format().is(Format::kHilbertOrder) &&
                     table.rowCount <= kMostRows &&
                     !optionValue(destination.layerOptions, "SPATIAL_INDEX");
  return helps && table.reordered ? table.reordered(hilbertOrder) : table;
}

}  // namespace convex_cover
