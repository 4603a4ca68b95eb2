#include "mesh/tolerance.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "margin/margin.h"
#include "mesh/region.h"

namespace convex_cover::detail::meshing {

using namespace spatial;

namespace {

constexpr std::size_t kEdgesInChain = 8;
constexpr int kMostSplits = 64;

// Work is counted in chains and nodes of the tree. Each proof earns some, and may save it for a
// later one, so all together take linear time.
constexpr std::ptrdiff_t kWorkEarned = 512;
constexpr std::ptrdiff_t kMostWork = 1 << 18;

/// A cell is cut this share inside the reach, and a point within twice this counts as far.
constexpr double kBrink = 0x1p-30;

double sizeOf(Point p) {
  return std::abs(p.x) + std::abs(p.y);
}

}  // namespace

Reach::Reach(const Geometries& shapes, std::span<const std::uint32_t> members,
             const CoverOptions& margins, double distance, ThreadTeam& team)
    : tolerance(distance) {
  if (tolerance == 0 || std::isinf(tolerance)) return;
  std::vector<Chain> chains;
  for (const std::uint32_t shape : members) {
    const double reach = std::min(marginOf(margins, shape) + tolerance, DBL_MAX);
    const auto add = [&](const Point* before, std::span<const Point> points) {
      if (points.size() > 1 && *before == points[0]) points = points.subspan(1);
      while (!points.empty()) {
        const auto size = static_cast<std::uint32_t>(std::min(points.size(), kEdgesInChain));
        chains.push_back({before, points.data(), size, shape, reach});
        before = &points[size - 1];
        points = points.subspan(size);
      }
    };
    const Rings rings{shapes.vertices(shape), shapes.ringEnds(shape)};
    if (rings.ends.empty()) add(rings.points.data(), rings.points);
    rings.forEach([&](std::span<const Point> ring) { add(&ring.back(), ring); });
  }
  edges = ChainTree(std::move(chains), team);
}

/// Looks for the site that reaches furthest past a point, until one reaches far enough.
class ToleranceProof::Seeker {
 public:
  Seeker(ToleranceProof& proof, Point centre, double radius, const Site& known)
      : site(known),
        depth(std::max(0.0, known.reach - std::sqrt(squaredDistance(centre, known)))),
        proof_(proof),
        centre_(centre),
        radius_(radius) {}

  bool isContent() const {
    return depth > 0 && depth > std::clamp(radius_, site.reach / 16, site.reach / 4);
  }

  double rank(const ChainTree::Bounds& bounds, const Slab* slab) const {
    const Point low = proof_.local({bounds.box.minX, bounds.box.minY}) - centre_;
    const Point high = centre_ - proof_.local({bounds.box.maxX, bounds.box.maxY});
    const Point apart{std::max({low.x, high.x, 0.0}), std::max({low.y, high.y, 0.0})};
    if (slab == nullptr) return inner(apart, apart);
    const double level = wedge(slab->along, proof_.origin_ + 1 / proof_.scale_ * centre_);
    const double across =
        4 * proof_.scale_ * std::max({slab->low - level, level - slab->high, 0.0});
    return std::max(inner(apart, apart), across * across);
  }

  bool wants(double rank, const ChainTree::Bounds& bounds) {
    const double limit = bounds.reach * proof_.scale_ - depth;
    return limit > 0 && rank < limit * limit && --proof_.work_ > 0;
  }

  bool visit(const Chain& chain, std::size_t place) {
    countSteps(chain.size);
    double least = HUGE_VAL;
    std::size_t nearest = 0;
    Point from = proof_.local(*chain.before) - centre_;
    for (std::size_t i = 0; i < chain.size; ++i) {
      const Point to = proof_.local(chain.points[i]) - centre_;
      const Point along = to - from;
      const double share = -inner(from, along) / (inner(along, along) + DBL_MIN);
      const Point foot = from + std::min(std::max(share, 0.0), 1.0) * along;
      nearest = inner(foot, foot) < least ? i : nearest;
      least = std::min(least, inner(foot, foot));
      from = to;
    }
    const double limit = chain.reach * proof_.scale_ - depth;
    if (!(least < limit * limit)) return false;
    const Site found = proof_.siteOf(nearest == 0 ? *chain.before : chain.points[nearest - 1],
                                     chain.points[nearest], chain.reach);
    if (!(found.reach - std::sqrt(least) > depth)) return false;
    site = found;
    depth = found.reach - std::sqrt(least);
    proof_.finger_ = place;
    return isContent();
  }

  Site site;
  double depth;  ///< How far the site reaches past the point.

 private:
  ToleranceProof& proof_;
  Point centre_;
  double radius_;
};

ToleranceProof::ToleranceProof(const Reach& reach, std::size_t vertices, Pace& pace)
    : reach_(reach),
      pace_(pace),
      savedWork_(kWorkEarned * (64 + vertices)),
      slots_(std::bit_floor(std::clamp<std::size_t>(2 * vertices, 1, 1 << 15))) {
  if (reach.edges.isEmpty()) return;
  scale_ = scaleFor(reach.edges.bounds().reach, 0);
  longest_ = scale_ * reach.edges.bounds().reach;
}

void ToleranceProof::trustCorners(double distance) {
  slack_ = std::max(0.0, (reach_.tolerance - distance) * scale_ - kBrink * longest_);
}

/// Each point of a triangle is as near to a corner as the radius of its least enclosing circle.
bool ToleranceProof::isSmall(const Triangle& triangle) const {
  std::array<Point, 3> sides{};
  for (std::size_t i = 0; i < 3; ++i) sides[i] = scale_ * (triangle[(i + 1) % 3] - triangle[i]);
  const auto squared = [](Point side) { return inner(side, side); };
  std::iter_swap(sides.begin(), std::ranges::max_element(sides, {}, squared));
  const double sine =
      inner(sides[1], sides[2]) >= 0
          ? 1
          : wedge(sides[1], sides[2]) / std::sqrt(squared(sides[1]) * squared(sides[2]));
  return std::isfinite(sine) &&
         squared(sides[0]) < 4 * slack_ * slack_ * std::min(sine * sine, 1.0);
}

bool ToleranceProof::holds(const Triangle& triangle, double spare) {
  if (reach_.edges.isEmpty()) return std::isinf(reach_.tolerance);
  if (spare > 0) return prove(triangle, spare);
  if (isSmall(triangle)) return true;
  Verdict own{triangle};
  std::ranges::rotate(own.triangle, std::min_element(own.triangle.begin(), own.triangle.end()));
  std::uint64_t hash = 0;
  for (const Point p : own.triangle) {
    hash = (hash + std::bit_cast<std::uint64_t>(p.x + 0.0) +
            3 * std::bit_cast<std::uint64_t>(p.y + 0.0)) *
           0x9E3779B97F4A7C15U;
    hash ^= hash >> 32;
  }
  recent_.resize(slots_);
  Verdict& known = recent_[hash & (slots_ - 1)];
  if (known.triangle != own.triangle) known = {own.triangle, prove(own.triangle, 0)};
  return known.isProved;
}

bool ToleranceProof::prove(const Triangle& triangle, double spare) {
  origin_ = triangle[0];
  Cell cell;
  for (const Point p : triangle) cell.corners[cell.size++] = local(p);
  loss_ = spare * scale_ + 0x1p-44 * (longest_ + sizeOf(cell.corners[1]) + sizeOf(cell.corners[2]));
  const std::ptrdiff_t granted = work_ = kWorkEarned + std::min(savedWork_ / 2, kMostWork);
  const bool isProved = std::isfinite(loss_) && isNear(cell, {{0, 0}, {0, 0}, 0, -1}, 0);
  savedWork_ += kWorkEarned - (granted - std::max<std::ptrdiff_t>(work_, 0));
  return isProved;
}

ToleranceProof::Site ToleranceProof::siteOf(Point from, Point to, double reach) const {
  const Point a = local(from);
  const Point b = local(to);
  return {a, b - a, 1 / (inner(b - a, b - a) + DBL_MIN),
          reach * scale_ - loss_ - 0x1p-48 * (sizeOf(a) + sizeOf(b))};
}

/// To some point of the site, which is the nearest but for rounding.
double ToleranceProof::squaredDistance(Point p, const Site& site) {
  countSteps();
  const double share = inner(p - site.from, site.along) * site.inverse;
  const Point apart = p - site.from - (share > 0 ? std::min(share, 1.0) : 0) * site.along;
  return inner(apart, apart);
}

/// The points within a distance of a site are a convex set, so the corners decide.
bool ToleranceProof::covers(const Site& site, const Cell& cell) {
  return site.reach > 0x1p-200 &&
         std::all_of(cell.corners.begin(), cell.corners.begin() + cell.size,
                     [&](Point p) { return squaredDistance(p, site) <= site.reach * site.reach; });
}

bool ToleranceProof::isNear(const Cell& cell, Site site, int depth) {
  if (cell.size == 0 || covers(site, cell)) return true;
  if (--work_ < 0) return false;
  pace_.step();
  const std::span corners(cell.corners.data(), cell.size);
  Point centre{0, 0};
  for (const Point p : corners) centre = centre + p;
  centre_ = centre = 1.0 / cell.size * centre;
  const Box box = Box::of(corners);
  const Point diagonal{box.maxX - box.minX, box.maxY - box.minY};
  Seeker seeker(*this, centre, std::sqrt(inner(diagonal, diagonal)) / 2, site);
  if (!seeker.isContent()) reach_.edges.search(finger_, seeker);
  site = seeker.site;
  if (covers(site, cell)) return true;
  if (!(seeker.depth > 2 * kBrink * std::abs(site.reach)) || depth == kMostSplits) return false;

  // The cut is where height() is zero. Along the limit of a wall's reach it settles a narrow street
  // at once, which halving would take long over.
  const double length = std::sqrt(inner(site.along, site.along));
  Point normal{-site.along.y / length, site.along.x / length};
  if (inner(normal, centre - site.from) < 0) normal = -1 * normal;
  // The cut must outweigh the rounding of distances from a long wall.
  const double brink = kBrink * site.reach + 0x1p-45 * (sizeOf(site.from) + sizeOf(site.along));
  double level = inner(normal, site.from) + site.reach - brink;
  const auto height = [&](Point p) { return inner(normal, p) - level; };
  if (length < site.reach ||
      std::ranges::none_of(corners, [&](Point p) { return height(p) > brink / 2; })) {
    const bool isWide = diagonal.x > diagonal.y;
    normal = isWide ? Point{1, 0} : Point{0, 1};
    level = isWide ? (box.minX + box.maxX) / 2 : (box.minY + box.maxY) / 2;
  }
  std::array<Cell, 2> halves;  // Below the cut, and above it.
  for (std::size_t i = 0; i < cell.size; ++i) {
    if (std::max(halves[0].size, halves[1].size) + 2 > cell.corners.size()) return false;
    const Point p = corners[i];
    const Point q = corners[i + 1 < cell.size ? i + 1 : 0];
    Cell& own = halves[height(p) > 0 ? 1 : 0];
    own.corners[own.size++] = p;
    if ((height(p) > 0) == (height(q) > 0)) continue;
    const Point cut = p + height(p) / (height(p) - height(q)) * (q - p);
    for (Cell& part : halves) part.corners[part.size++] = cut;
  }
  return isNear(halves[1], site, depth + 1) && isNear(halves[0], site, depth + 1);
}

}  // namespace convex_cover::detail::meshing
