#include "support/sorting.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <mutex>
#include <utility>

#include "support/box.h"
#include "support/steps.h"

namespace convex_cover::detail {
namespace {

constexpr unsigned kDigitBits = 11;

/// Maps [low, low + 2 * halfSpan] to the whole numbers below 2^bits, monotonically.
class Ruler {
 public:
  Ruler(double low, double halfSpan, unsigned bits)
      : halfLow_(low / 2), last_(std::ldexp(1, bits) - 1), scale_(last_ / halfSpan) {
    if (!std::isfinite(scale_)) scale_ = 0;
  }

  std::uint32_t operator()(double value) const {
    return static_cast<std::uint32_t>(std::min(last_, (value / 2 - halfLow_) * scale_));
  }

 private:
  double halfLow_;
  double last_;
  double scale_;
};

/// One look-up takes four bits of x and of y: [state][x][y] gives the next state and eight bits.
constexpr auto kHilbertSteps = [] {
  std::array<std::uint16_t, 1024> steps{};
  for (unsigned input = 0; input < steps.size(); ++input) {
    unsigned swapped = (input >> 8) & 1;
    unsigned flipped = input >> 9;
    unsigned place = 0;
    for (int bit = 3; bit >= 0; --bit) {
      const unsigned x = ((input >> (bit + (swapped != 0 ? 0 : 4))) & 1) ^ flipped;
      const unsigned y = ((input >> (bit + (swapped != 0 ? 4 : 0))) & 1) ^ flipped;
      place = place << 2 | ((3 * x) ^ y);
      if (y == 0) {
        swapped ^= 1;
        flipped ^= x;
      }
    }
    steps[input] = static_cast<std::uint16_t>(flipped << 9 | swapped << 8 | place);
  }
  return steps;
}();

std::uint32_t hilbertPlace(std::uint32_t x, std::uint32_t y) {
  std::uint32_t place = 0;
  unsigned step = 0;
  for (int shift = 12; shift >= 0; shift -= 4) {
    step = kHilbertSteps[(step & 0x300) | ((x >> shift) & 15) << 4 | ((y >> shift) & 15)];
    place = place << 8 | (step & 0xFF);
  }
  return place;
}

Buffer<Keyed> allIndices(std::size_t count, ThreadTeam& team) {
  Buffer<Keyed> items(count);
  team.forSlices(count, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) items[i] = {0, static_cast<std::uint32_t>(i)};
  });
  return items;
}

Box boundsOf(std::span<const Keyed> items, std::span<const Point> points, ThreadTeam& team) {
  Box bounds = Box::empty();
  std::mutex mutex;
  team.forSlices(items.size(), [&](std::size_t begin, std::size_t end) {
    Box box = Box::empty();
    for (std::size_t i = begin; i < end; ++i) box.include(Box::of(points[items[i].index]));
    const std::lock_guard lock(mutex);
    bounds.include(box);
  });
  return bounds;
}

/// Enough bits that few keys repeat, in whole passes of the radix sort.
unsigned keyBitsFor(std::size_t count) {
  return count <= 256 ? kDigitBits : count <= (1U << 21) ? 2 * kDigitBits : 32;
}

template <class KeyOf>
void sortBy(std::span<Keyed> items, unsigned bits, ThreadTeam& team, KeyOf keyOf) {
  team.forSlices(items.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) items[i].key = keyOf(items[i].index);
  });
  sortByKey(items, bits, team);
}

/// Calls action(run) for each run of equal keys of at least `length` items, in parallel.
template <class Action>
void forEachRun(std::span<Keyed> items, std::size_t length, ThreadTeam& team, Action action) {
  std::vector<std::size_t> cuts{0};
  while (cuts.back() < items.size()) {
    std::size_t cut = std::min(items.size(), cuts.back() + ThreadTeam::kSlice);
    while (cut < items.size() && items[cut].key == items[cut - 1].key) ++cut;
    cuts.push_back(cut);
  }
  const auto runsOf = [&](std::size_t slice, unsigned /*worker*/) {
    for (std::size_t begin = cuts[slice], end = begin; begin < cuts[slice + 1]; begin = end) {
      while (end < cuts[slice + 1] && items[end].key == items[begin].key) ++end;
      if (end - begin >= length) action(items.subspan(begin, end - begin));
    }
  };
  if (cuts.size() == 2) return runsOf(0, 0);
  team.forEach(cuts.size() - 1, runsOf);
}

/// Past this many refinements, a run is left to a comparison sort or left as it is.
constexpr int kRefinements = 4;

/// What two even scales have failed to part is spread over many magnitudes, so the third scale is
/// close to a logarithm. All are monotonic.
Point rescaled(Point p, int refinements) {
  if (refinements != kRefinements - 2) return p;
  const auto magnitude = [](double value) {
    return std::copysign(static_cast<double>(std::bit_cast<std::int64_t>(std::abs(value))), value);
  };
  return {magnitude(p.x), magnitude(p.y)};
}

void orderByPoint(std::span<Keyed> items, std::span<const Point> points, int refinements,
                  ThreadTeam& team) {
  constexpr std::size_t kWorthKeys = 128;
  if (items.size() < kWorthKeys || refinements == 0) {
    CancelPoller poller(team);
    std::sort(items.begin(), items.end(), [&](Keyed a, Keyed b) {
      countSteps();
      poller.tick();
      const Point p = points[a.index];
      const Point q = points[b.index];
      return p < q || (p == q && a.index < b.index);
    });
    return;
  }
  const Box bounds = boundsOf(items, points, team);
  const auto axis = bounds.minX == bounds.maxX ? &Point::y : &Point::x;
  const double low = rescaled({bounds.minX, bounds.minY}, refinements).*axis;
  const double high = rescaled({bounds.maxX, bounds.maxY}, refinements).*axis;
  const unsigned bits = keyBitsFor(items.size());
  const Ruler ruler(low, high / 2 - low / 2, bits);
  sortBy(items, bits, team,
         [&](std::uint32_t i) { return ruler(rescaled(points[i], refinements).*axis); });
  forEachRun(items, 2, team,
             [&](std::span<Keyed> run) { orderByPoint(run, points, refinements - 1, team); });
}

void orderByPlace(std::span<Keyed> items, std::span<const Point> points, int refinements,
                  ThreadTeam& team) {
  constexpr std::size_t kCrowded = 16;
  const Box bounds = boundsOf(items, points, team);
  const Point low = rescaled({bounds.minX, bounds.minY}, refinements);
  const Point high = rescaled({bounds.maxX, bounds.maxY}, refinements);
  const double halfSpan = std::max(high.x / 2 - low.x / 2, high.y / 2 - low.y / 2);
  const Ruler across(low.x, halfSpan, 16);
  const Ruler up(low.y, halfSpan, 16);
  const unsigned bits = keyBitsFor(items.size());
  sortBy(items, bits, team, [&](std::uint32_t i) {
    const Point p = rescaled(points[i], refinements);
    return hilbertPlace(across(p.x), up(p.y)) >> (32 - bits);
  });
  if (refinements == 0 || halfSpan == 0) return;
  forEachRun(items, kCrowded, team, [&](std::span<Keyed> run) {
    const std::uint32_t place = run.front().key;
    orderByPlace(run, points, refinements - 1, team);
    for (Keyed& item : run) item.key = place;
  });
}

}  // namespace

void sortByKey(std::span<Keyed> items, unsigned bits, ThreadTeam& team) {
  countSteps(items.size());
  if (items.size() <= 64) {
    const auto byKey = [](Keyed a, Keyed b) { return a.key < b.key; };
    for (auto item = items.begin(); item != items.end(); ++item) {
      std::rotate(std::upper_bound(items.begin(), item, *item, byKey), item, item + 1);
    }
    return;
  }

  // Each part counts its digits and then moves its items, so parts can run side by side.
  constexpr std::size_t kPart = 1U << 17;
  using Counts = std::array<std::uint32_t, 1U << kDigitBits>;
  std::vector<Counts> counts((items.size() + kPart - 1) / kPart);
  Buffer<Keyed> spare(items.size());
  std::span<Keyed> from = items;
  std::span<Keyed> to = spare;
  for (unsigned shift = 0; shift < bits; shift += kDigitBits) {
    const auto forEachItem = [&](auto action) {
      team.forEach(counts.size(), [&](std::size_t part, unsigned /*worker*/) {
        for (const Keyed item :
             from.subspan(part * kPart, std::min(kPart, from.size() - part * kPart))) {
          action(counts[part][(item.key >> shift) % (1U << kDigitBits)], item);
        }
      });
    };
    for (Counts& part : counts) part.fill(0);
    forEachItem([](std::uint32_t& count, Keyed /*item*/) { ++count; });
    std::uint32_t start = 0;
    for (std::size_t digit = 0; digit < (1U << kDigitBits); ++digit) {
      for (Counts& part : counts) {
        const std::uint32_t count = std::exchange(part[digit], start);
        start += count;
      }
    }
    forEachItem([&](std::uint32_t& place, Keyed item) { to[place++] = item; });
    std::swap(from, to);
  }
  if (from.data() != items.data()) std::copy(from.begin(), from.end(), items.begin());
}

Buffer<Keyed> sortedByPoint(std::span<const Point> points, ThreadTeam& team) {
  Buffer<Keyed> items = allIndices(points.size(), team);
  orderByPoint(items, points, kRefinements, team);
  return items;
}

Buffer<Keyed> sortedByPlace(std::span<const Point> points, ThreadTeam& team) {
  Buffer<Keyed> items = allIndices(points.size(), team);
  if (!items.empty()) orderByPlace(items, points, kRefinements, team);
  return items;
}

}  // namespace convex_cover::detail
