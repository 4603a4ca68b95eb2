#include "pairs/key_corners.h"

namespace convex_cover::detail {
namespace {

struct KeyCorner {
  Point at;
  std::uint32_t ring;
  std::uint32_t strip;
};

Buffer<KeyCorner> keyCornersOf(std::span<const Ring> rings) {
  const auto headingOf = [](Point from, Point to) {
    return 3 * cross({0, 0}, {1, 1}, from, to) + cross({0, 0}, {1, -1}, from, to);
  };
  Buffer<KeyCorner> keys;
  for (std::uint32_t i = 0; i < rings.size(); ++i) {
    const Ring& ring = rings[i];
    int heading = headingOf(ring.points[ring.size - 1], ring.points[0]);
    for (std::uint32_t k = 0; k < ring.size; ++k) {
      const int before = std::exchange(heading, headingOf(ring.points[k], ring.points[k + 1]));
      if (before != heading || ring.size == 1) keys.push_back({ring.points[k], i, 0});
    }
  }
  return keys;
}

template <class PlaceOf>
void sortBy(Buffer<KeyCorner>& keys, ThreadTeam& team, PlaceOf placeOf) {
  Buffer<Point> places(keys.size());
  std::ranges::transform(keys, places.begin(), placeOf);
  Buffer<KeyCorner> sorted(keys.size());
  std::ranges::transform(sortedByPoint(places, team), sorted.begin(),
                         [&](Keyed item) { return keys[item.index]; });
  keys = std::move(sorted);
}

/// Cuts the plane into upright strips no wider than `reach`, and sorts by strip and then by y.
void sortIntoStrips(Buffer<KeyCorner>& keys, double reach, ThreadTeam& team) {
  sortBy(keys, team, [](const KeyCorner& key) { return key.at; });
  for (std::size_t i = 0, first = 0; i < keys.size(); ++i) {
    const bool startsStrip = keys[i].at.x - keys[first].at.x > reach;
    keys[i].strip = keys[first].strip + (startsStrip ? 1 : 0);
    if (startsStrip) first = i;
  }
  sortBy(keys, team, [](const KeyCorner& key) { return Point{1.0 * key.strip, key.at.y}; });
}

}  // namespace

void pairKeyCorners(PairList& list, ThreadTeam& team) {
  // Rounding is monotonic, so a rounded difference that exceeds this is truly too large.
  const double reach = 5 * list.distance();
  Buffer<KeyCorner> keys = keyCornersOf(list.rings());
  sortIntoStrips(keys, reach, team);
  Buffer<Box> boxes(list.rings().size());
  std::ranges::transform(list.rings(), boxes.begin(), [](const Ring& r) { return Box::of(r); });

  CancelPoller poller(team);
  const auto pairUpwards = [&](const KeyCorner& key, std::size_t from, std::uint32_t strip) {
    for (const KeyCorner& other : std::span(keys).subspan(from)) {
      countSteps();
      poller.tick();
      if (other.strip != strip || other.at.y - key.at.y > reach) break;
      if (other.ring != key.ring && std::abs(other.at.x - key.at.x) <= reach &&
          boxes[key.ring].reach(list.distance()).meets(boxes[other.ring])) {
        list.addIfNear(key.ring, other.ring);
      }
    }
  };
  for (std::size_t i = 0, beside = 0; i < keys.size(); ++i) {
    const KeyCorner& key = keys[i];
    const auto isPassed = [&](const KeyCorner& other) {
      return other.strip <= key.strip ||
             (other.strip == key.strip + 1 && key.at.y - other.at.y > reach);
    };
    while (beside < keys.size() && isPassed(keys[beside])) ++beside;
    pairUpwards(key, i + 1, key.strip);
    pairUpwards(key, beside, key.strip + 1);
  }
}

}  // namespace convex_cover::detail
