#include "decompose/cutter.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "decompose/attempt.h"
#include "mesh/overlay.h"
#include "mesh/tracer.h"
#include "support/sorting.h"

namespace convex_cover::detail::decomposing {
namespace {

template <class T>
bool isBefore(std::span<const T> a, std::span<const T> b) {
  return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
}

}  // namespace

Cutter::Cutter(const Problem& problem, Pace& pace)
    : shapes_(problem.shapes),
      hulls_(problem.hulls),
      options_(problem.options),
      keepClear_(problem.keepClear),
      pace_(pace),
      grower_(options_.segments, pace) {}

double Cutter::marginOfShape(std::uint32_t shape) const {
  return marginOf({.margin = options_.margin, .margins = options_.margins}, shape);
}

/// A spatial order that depends on the shapes alone, since rounding depends on the order.
std::vector<std::uint32_t> Cutter::inFixedOrder(std::span<const std::uint32_t> members) const {
  std::vector<std::uint32_t> sorted(members.begin(), members.end());
  pace_.sort(sorted, [&](std::uint32_t a, std::uint32_t b) {
    if (!std::ranges::equal(shapes_.vertices(a), shapes_.vertices(b))) {
      return isBefore(shapes_.vertices(a), shapes_.vertices(b));
    }
    if (marginOfShape(a) != marginOfShape(b)) return marginOfShape(a) < marginOfShape(b);
    return isBefore(shapes_.ringEnds(a), shapes_.ringEnds(b));
  });
  if (sorted.size() <= 16) return sorted;
  std::vector<Point> places;
  places.reserve(sorted.size());
  for (const std::uint32_t shape : sorted) places.push_back(hulls_.corners(shape)[0]);
  std::vector<std::uint32_t> ordered;
  ordered.reserve(sorted.size());
  for (const Keyed item : sortedByPlace(places, pace_.team()))
    ordered.push_back(sorted[item.index]);
  return ordered;
}

Region Cutter::regionOf(std::uint32_t shape) {
  const Rings rings{shapes_.vertices(shape), shapes_.ringEnds(shape)};
  const Ring& hull = hulls_.rings()[shape];
  const double margin = marginOfShape(shape);
  if (margin > 0) return grower_.grow(rings, hull, margin);
  if (rings.ends.empty() || hull.size < 3) return {};
  if (isHull(rings, hull.corners())) return Region::ofRing(hull.corners());
  return fillEvenOdd(rings, pace_).inside;
}

/// The regions already reach past the true shapes with their margins, which the tolerance pays for.
double Cutter::toleranceLeft(std::span<const Point> cover, bool isRounded) const {
  double largest = 0;
  for (const Point p : cover) largest = std::max({largest, std::abs(p.x), std::abs(p.y)});
  double margin = 0;
  for (const std::uint32_t shape : solids_) margin = std::max(margin, marginOfShape(shape));
  const double stretch = (1 + 0x1p-25) / std::cos(std::numbers::pi / 4 / options_.segments);
  const double rounding = isRounded ? 0x1p-46 : margin > 0 ? 0x1p-51 : 0;
  return std::max(0.0, options_.tolerance - margin * (stretch - 1) - rounding * largest);
}

/// Whether the tolerance spans the whole cover, and nothing to keep clear comes near it.
bool Cutter::isPlainlyAllowed(std::span<const Point> cover) const {
  const Box box = Box::of(cover);
  const double span = (box.maxX - box.minX) + (box.maxY - box.minY);
  return span < options_.tolerance && (keepClear_ == nullptr || !keepClear_->mayMeet(box));
}

void Cutter::cut(std::span<const Point> cover, std::span<const std::uint32_t> members,
                 PieceLists& result) {
  const bool isWithinCap = cover.size() <= options_.maxCorners;
  const bool isPlainlyWhole = isWithinCap && isPlainlyAllowed(cover);
  solids_.clear();
  regions_.clear();
  for (const std::uint32_t shape : inFixedOrder(members)) {
    pace_.step();
    if (isPlainlyWhole && marginOfShape(shape) > 0) {
      solids_.push_back(shape);
    } else if (Region region = regionOf(shape); region.isEmpty()) {
      result.skipped.push_back(shape);
    } else {
      solids_.push_back(shape);
      regions_.push_back(std::move(region));
    }
  }
  if (solids_.empty()) return;

  const auto addWhole = [&] {
    std::ranges::sort(solids_);
    result.corners.add(cover);
    result.sources.add(solids_);
  };
  const auto fillsCover = [&](const Region& region) { return isHull(region.rings(), cover); };
  if (isPlainlyWhole || (isWithinCap && std::ranges::any_of(regions_, fillsCover)))
    return addWhole();

  const Region united = Uniter().unite(regions_, pace_);
  const auto mesh = std::make_shared<Mesh>(triangulate(united, cover, pace_));
  Limits limits{
      {*mesh, toleranceLeft(cover, united.isRounded), pace_}, keepClear_, options_.maxCorners};
  auto attempt = std::make_unique<Attempt>(mesh, limits, pace_);
  if (isWithinCap && attempt->space.refusesAtMost(0)) return addWhole();
  attempt = improve(std::move(attempt), limits, pace_);
  const PieceLists found = listPieces(*attempt->mesh, attempt->pieces);

  std::vector<std::uint32_t> order(found.size());
  std::iota(order.begin(), order.end(), 0);
  pace_.sort(order, [&](std::uint32_t a, std::uint32_t b) {
    return isBefore(found.corners[a], found.corners[b]);
  });
  for (const std::uint32_t piece : order) {
    result.corners.add(found.corners[piece]);
    result.sources.add(found.sources[piece]);
  }
}

/// Those that overlap a shape. The others are of no use.
PieceLists Cutter::listPieces(const Mesh& mesh, PieceSet& pieces) const {
  std::vector<std::pair<Id, std::uint32_t>> overlaps;  // Of a piece and a shape.
  std::vector<Id> lastShape(mesh.size(), kNone);
  Tracer tracer(mesh);
  for (std::size_t i = 0; i < solids_.size(); ++i) {
    regions_[i].rings().forEach([&](std::span<const Point> ring) {
      tracer.trace(ring, [&](Id half) {
        pace_.step();
        const Id piece = pieces.pieceOf(half);
        if (std::exchange(lastShape[piece], i) != i) overlaps.emplace_back(piece, solids_[i]);
      });
    });
  }
  pace_.sort(overlaps);

  std::vector<Id>& boundaryOf = lastShape;
  for (Id half = 0; half < mesh.size(); ++half) {
    if (pieces.isBoundary(half)) boundaryOf[pieces.pieceOf(half)] = half;
  }
  PieceLists lists;
  std::vector<Point> corners;
  std::vector<std::uint32_t> sources;
  for (auto overlap = overlaps.begin(); overlap != overlaps.end();) {
    pace_.step();
    const Id piece = overlap->first;
    sources.clear();
    for (; overlap != overlaps.end() && overlap->first == piece; ++overlap) {
      sources.push_back(overlap->second);
    }
    corners.clear();
    Id half = boundaryOf[piece];
    do {
      const Id following = pieces.next(half);
      if (orient(mesh.from(half), mesh.to(half), mesh.to(following)) != 0) {
        corners.push_back(mesh.to(half));
      }
      half = following;
    } while (half != boundaryOf[piece]);
    std::rotate(corners.begin(), std::min_element(corners.begin(), corners.end()), corners.end());
    lists.corners.add(corners);
    lists.sources.add(sources);
  }
  return lists;
}

}  // namespace convex_cover::detail::decomposing
