#include "mesh/growth.h"

#include <algorithm>

#include "hull/convex_hull.h"

namespace convex_cover::detail::meshing {
namespace {

constexpr std::size_t kFewEdges = 64;
constexpr std::size_t kPartsInStretch = 1024;

}  // namespace

Region Grower::grow(Rings shape, double radius) {
  hullStore_.clear();
  const Ring hull = convexHull(shape.points, hullStore_);
  radius_ = radius;
  if ((hull.size < 3 && shape.ends.size() <= 1) || isHull(shape, hull.corners())) {
    return grownConvex(hull);
  }
  EvenOddFill fill = shape.ends.empty() ? EvenOddFill() : fillEvenOdd(shape, pace_);
  if (isHull(fill.inside.rings(), hull.corners())) return grownConvex(hull);

  pen_ = margin_.pen(radius);
  const auto isPoint = [](std::span<const Point> ring) {
    return std::ranges::count(ring, ring[0]) == std::ssize(ring);
  };
  bool isSolid = !shape.ends.empty() && !fill.hasLooseEdges;
  shape.forEach([&](std::span<const Point> ring) { isSolid = isSolid && !isPoint(ring); });
  if (isSolid && fill.inside.points.size() <= kFewEdges) return grownInOneGo(fill.inside);

  stretches_.clear();
  if (shape.ends.empty()) addLine(shape.points, false);
  fill.inside.rings().forEach([&](std::span<const Point> ring) { addRightSide(ring); });
  shape.forEach([&](std::span<const Point> ring) {
    if (fill.hasLooseEdges || isPoint(ring)) addLine(ring, true);
  });
  if (!fill.inside.isEmpty())
    (stretches_.empty() ? parts_ : stretches_).push_back(std::move(fill.inside));
  uniteParts();
  return unite(stretches_, pace_);
}

/// Each ring makes a detour round the part on each edge. What crosses is left to a later union.
Region Grower::grownInOneGo(const Region& inside) {
  Region grown{{}, {}, inside.drift, true};
  std::vector<Point> path;
  const auto goTo = [&](Point p) {
    if (path.size() > 1 && path[path.size() - 2] == p) return path.pop_back();
    path.push_back(p);
  };
  inside.rings().forEach([&](std::span<const Point> ring) {
    path.assign({ring[0]});
    forEachPart(ring, [&](Point from, Point to, std::span<const Point> part) {
      const std::size_t start = std::ranges::find(part, from) - part.begin();
      if (start == part.size() || part[(start + part.size() - 1) % part.size()] != to) {
        grown.addRing(part);
        return goTo(to);
      }
      for (std::size_t i = 1; i < part.size(); ++i) goTo(part[(start + i) % part.size()]);
    });
    const bool startsOnSpike = path[1] == path[path.size() - 2];
    grown.addRing(std::span(path).subspan(1, path.size() - (startsOnSpike ? 3 : 1)));
  });
  return grown;
}

Region Grower::grownConvex(const Ring& ring) {
  Region region = Region::ofRing(margin_.grow(ring, radius_, store_).corners());
  store_.clear();
  return region;
}

void Grower::uniteParts() {
  if (!parts_.empty()) stretches_.push_back(unite(parts_, pace_));
  parts_.clear();
}

void Grower::addLine(std::span<const Point> line, bool isClosed) {
  std::vector<Point> there(line.begin(), line.end());
  if (isClosed) there.push_back(line.front());
  there.erase(std::unique(there.begin(), there.end()), there.end());
  if (there.size() == 1) return parts_.push_back(grownConvex(convexHull(there, store_)));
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

void Grower::addRightSide(std::span<const Point> ring) {
  forEachPart(ring, [&](Point /*from*/, Point /*to*/, std::span<const Point> part) {
    parts_.push_back(Region::ofRing(part));
    if (parts_.size() >= kPartsInStretch) uniteParts();
  });
}

/// Gives a convex part for each edge: the band that the pen's supporting corner sweeps, and the fan
/// of the pen at a left turn after it. Neighbours share a side, bit for bit, so rounding opens no
/// crack. At a right turn they do not, and each reaches one corner of the pen further.
void Grower::forEachPart(std::span<const Point> ring, const PartAction& action) {
  const std::size_t count = ring.size();
  const std::size_t penSize = pen_.size() - 1;
  std::vector<Point> corners;
  const auto addSum = [&](Point p, std::size_t corner) {
    const Point offset = pen_[corner % penSize];
    corners.push_back({addOutwards(p.x, offset.x), addOutwards(p.y, offset.y)});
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
    action(from, to, convexHull(corners, store_).corners());
    store_.clear();
  }
}

}  // namespace convex_cover::detail::meshing
