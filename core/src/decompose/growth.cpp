#include "decompose/growth.h"

#include <algorithm>

#include "decompose/overlay.h"
#include "hull/convex_hull.h"

namespace convex_cover::detail::decomposing {

bool isHull(Rings shape, std::span<const Point> hull) {
  std::span<const Point> ring = shape.points;
  if (ring.size() > 1 && ring.front() == ring.back()) ring = ring.first(ring.size() - 1);
  const std::size_t count = hull.size();
  if (shape.ends.size() != 1 || ring.size() != count) return false;
  const std::size_t start = std::ranges::find(ring, hull[0]) - ring.begin();
  const auto follows = [&](std::size_t stride) {
    for (std::size_t i = 0, at = start % count; i < count; ++i, at = (at + stride) % count) {
      if (ring[at] != hull[i]) return false;
    }
    return true;
  };
  return follows(1) || follows(count - 1);
}

Region Grower::grow(Rings shape, const Ring& hull, double radius, Pace& pace) {
  const auto grownHull = [&] {
    store_.clear();
    return Region::ofConvex(margin_.grow(hull, radius, store_).corners());
  };
  if ((hull.size < 3 && shape.ends.size() <= 1) || isHull(shape, hull.corners())) {
    return grownHull();
  }
  radius_ = radius;
  const Point origin{0, 0};
  store_.clear();
  const Ring pen = margin_.grow(convexHull({&origin, 1}, store_), radius, store_);
  pen_.assign(pen.points, pen.points + pen.size + 1);
  parts_.clear();
  if (shape.ends.empty()) {
    addLine(shape.points, false);
    return unite(parts_, pace);
  }
  auto [inside, hasLooseEdges] = fillEvenOdd(shape, pace);
  if (isHull(inside.rings(), hull.corners())) return grownHull();
  inside.rings().forEach([&](std::span<const Point> ring) { addRightSide(ring); });
  shape.forEach([&, all = hasLooseEdges](std::span<const Point> ring) {
    if (all || std::ranges::count(ring, ring[0]) == std::ssize(ring)) addLine(ring, true);
  });
  const std::array parts{unite(parts_, pace), std::move(inside)};
  return unite(parts, pace);
}

void Grower::addLine(std::span<const Point> line, bool isClosed) {
  std::vector<Point> there(line.begin(), line.end());
  if (isClosed) there.push_back(line.front());
  there.erase(std::unique(there.begin(), there.end()), there.end());
  if (there.size() == 1) {
    store_.clear();
    const Ring disc = margin_.grow(convexHull(there, store_), radius_, store_);
    parts_.push_back(Region::ofConvex(disc.corners()));
    return;
  }
  const std::vector<Point> back(there.rbegin() + 1, there.rend() - 1);
  there.insert(there.end(), back.begin(), back.end());
  addRightSide(there);
}

/// The first corner of the pen that lies furthest to the right of the direction.
std::size_t Grower::supportOf(Point from, Point to) const {
  const std::size_t half = (pen_.size() - 1) / 2;
  std::size_t low = from < to ? 0 : half;
  for (std::size_t high = low + half; low < high;) {
    const std::size_t middle = (low + high) / 2;
    if (cross(from, to, pen_[middle], pen_[middle + 1]) < 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low % (2 * half);
}

/// Adds a convex part for each edge: the band that the pen's supporting corner sweeps, and the fan
/// of the pen at a left turn after it. Neighbours share a side, bit for bit, so rounding opens no
/// crack. At a right turn they do not, and each reaches one corner of the pen further.
void Grower::addRightSide(std::span<const Point> ring) {
  const std::size_t count = ring.size();
  const std::size_t penSize = pen_.size() - 1;
  std::vector<Point> corners;
  const auto addSum = [&](Point p, std::size_t corner) {
    const Point offset = pen_[corner % penSize];
    const Box across = Margin::grow(Box::of(p), std::abs(offset.x));
    const Box up = Margin::grow(Box::of(p), std::abs(offset.y));
    corners.push_back({offset.x < 0 ? across.minX : across.maxX, offset.y < 0 ? up.minY : up.maxY});
  };
  for (std::size_t i = 0; i < count; ++i) {
    const Point before = ring[(i + count - 1) % count];
    const Point from = ring[i];
    const Point to = ring[(i + 1) % count];
    const Point after = ring[(i + 2) % count];
    const std::size_t own = supportOf(from, to);
    const std::size_t following = supportOf(to, after);
    corners.assign({from, to});
    if (orient(before, from, to) < 0 && supportOf(before, from) != own) {
      addSum(from, own + penSize - 1);
    }
    addSum(from, own);
    std::size_t fan = (following + penSize - own) % penSize;
    if (fan > 0 && orient(from, to, after) < 0) fan = 1;
    for (std::size_t step = 0; step <= fan; ++step) addSum(to, own + step);
    store_.clear();
    parts_.push_back(Region::ofConvex(convexHull(corners, store_).corners()));
  }
}

}  // namespace convex_cover::detail::decomposing
