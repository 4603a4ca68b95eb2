#include "mesh/tolerance.h"

#include <algorithm>
#include <cmath>

#include "support/box.h"

namespace convex_cover::detail::meshing {
namespace {

constexpr int kMostSplits = 64;

/// A cell is cut at least this far inside the reach, and a point within twice this counts as far.
constexpr double kBrink = 0x1p-30;

double sizeOf(Point p) {
  return std::abs(p.x) + std::abs(p.y);
}

double squaredLength(Point a, Point b) {
  return (b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y);
}

Point pointAlong(Point a, Point b, double share) {
  return {a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

/// How far along ab its nearest point to p lies, from 0 to 1.
double footShare(Point p, Point a, Point b) {
  const double part = (p.x - a.x) * (b.x - a.x) + (p.y - a.y) * (b.y - a.y);
  const double whole = squaredLength(a, b);
  return part > 0 ? (part < whole ? part / whole : 1) : 0;
}

/// Errs upwards by what the distance of a and b from the origin may cost.
double distanceToSegment(Point p, Point a, Point b) {
  countSteps();
  return std::sqrt(squaredLength(p, pointAlong(a, b, footShare(p, a, b)))) +
         0x1p-48 * (sizeOf(a) + sizeOf(b));
}

}  // namespace

ToleranceProof::ToleranceProof(const Mesh& mesh, double distance, Pace& pace)
    : mesh_(mesh),
      pace_(pace),
      distance_(distance),
      isOnWall_(mesh.vertices.size()),
      isVisited_(mesh.size()) {
  for (Id half = 0; half < mesh.size(); ++half) {
    if (mesh.isFilled(half)) isOnWall_[mesh.origin(half)] = true;
  }
}

Point ToleranceProof::local(Point p) const {
  return {(p.x - origin_.x) / distance_, (p.y - origin_.y) / distance_};
}

std::vector<Id> ToleranceProof::anchorsOf(const Mesh& other) const {
  std::vector<Id> anchors(&other == &mesh_ ? 0 : other.vertices.size());
  Id half = 0;
  for (Id vertex = 0; vertex < anchors.size(); ++vertex) {
    pace_.step();
    half = anchors[vertex] = mesh_.locate(other.vertices[vertex], half);
  }
  return anchors;
}

bool ToleranceProof::holds(const Mesh& mesh, Id half, std::span<const Id> anchors) {
  if (std::isinf(distance_)) return true;
  mustWalk_ = !anchors.empty();
  triangle_ = mustWalk_ ? anchors[mesh.origin(half)] : half;
  origin_ = mesh.from(half);
  Cell cell;
  bool isAllOnWalls = !mustWalk_;
  for (const Id side : mesh.triangle(half)) {
    cell.corners[cell.size++] = local(mesh.from(side));
    isAllOnWalls = isAllOnWalls && isOnWall_[mesh.origin(side)];
  }
  const Point b = cell.corners[1];
  const Point c = cell.corners[2];
  reach_ = 1 - 0x1p-44 * (1 + sizeOf(b) + sizeOf(c));
  if (!(reach_ > 0)) return false;
  // No point of a triangle is farther from its corners than its longest side over the root of 3.
  const double longest =
      std::max({squaredLength({}, b), squaredLength({}, c), squaredLength(b, c)});
  if (isAllOnWalls && longest < 3 * reach_ * reach_) return true;
  return isNear(cell, {{HUGE_VAL, 0}, {HUGE_VAL, 0}}, 0);
}

/// The points within a distance of a site are a convex set, so the corners decide.
bool ToleranceProof::covers(const Site& site, const Cell& cell) const {
  return std::all_of(cell.corners.begin(), cell.corners.begin() + cell.size,
                     [&](Point p) { return distanceToSegment(p, site.from, site.to) <= reach_; });
}

/// Improves on `site` by a search outwards from the triangle, until it is the nearest to the centre
/// or within `nearEnough`. Returns its distance, or the reach if there is none within that.
double ToleranceProof::findSite(Point centre, double nearEnough, Site& site) {
  double least = std::min(reach_, distanceToSegment(centre, site.from, site.to));
  const auto offer = [&](const Site& other, double distance) {
    if (!(distance < least)) return;
    site = other;
    least = distance;
  };
  const auto visit = [&](Id half) {
    for (const Id side : mesh_.triangle(half)) isVisited_[side] = true;
    visits_.push_back(half);
  };
  const Point place{origin_.x + centre.x * distance_, origin_.y + centre.y * distance_};
  if (mustWalk_ && least > nearEnough && std::isfinite(place.x) && std::isfinite(place.y)) {
    triangle_ = mesh_.locate(place, triangle_);
  }
  visit(triangle_);
  for (std::size_t i = 0; i < visits_.size() && (i == 0 || least > nearEnough); ++i) {
    pace_.step();
    for (const Id side : mesh_.triangle(visits_[i])) {
      if (isVisited_[twin(side)]) continue;
      const Site edge{local(mesh_.from(side)), local(mesh_.to(side))};
      const double distance = distanceToSegment(centre, edge.from, edge.to);
      if (mesh_.isFilled(twin(side))) offer(edge, distance);
      if (mesh_.isFilled(twin(side)) || !(distance < least)) continue;
      if (isOnWall_[mesh_.origin(side)]) {
        offer({edge.from, edge.from}, distanceToSegment(centre, edge.from, edge.from));
      }
      if (mesh_.isFree(twin(side))) visit(twin(side));
    }
  }
  for (const Id half : visits_) {
    for (const Id side : mesh_.triangle(half)) isVisited_[side] = false;
  }
  visits_.clear();
  return least;
}

bool ToleranceProof::isNear(const Cell& cell, Site site, int depth) {
  if (cell.size == 0 || (depth > 0 && covers(site, cell))) return true;
  const std::span corners(cell.corners.data(), cell.size);
  Point centre{0, 0};
  for (const Point p : corners) centre = {centre.x + p.x, centre.y + p.y};
  centre = {centre.x / cell.size, centre.y / cell.size};
  const Box box = Box::of(corners);
  const double radius = std::sqrt(squaredLength({box.minX, box.minY}, {box.maxX, box.maxY})) / 2;
  const double distance = findSite(centre, reach_ * (1 - std::clamp(radius, 0x1p-4, 0x1p-2)), site);
  if (covers(site, cell)) return true;
  if (!(distance < reach_ * (1 - 2 * kBrink)) || depth == kMostSplits) return false;

  // The cut is where height() is zero. Along the limit of a wall's reach it settles a narrow street
  // at once, which halving would take long over.
  const double length = std::sqrt(squaredLength(site.from, site.to));
  Point normal{(site.from.y - site.to.y) / length, (site.to.x - site.from.x) / length};
  // The cut must outweigh the rounding of distances from a long wall.
  const double brink = kBrink + 0x1p-46 * (sizeOf(site.from) + sizeOf(site.to));
  double level = normal.x * site.from.x + normal.y * site.from.y + reach_ - brink;
  const auto height = [&](Point p) { return normal.x * p.x + normal.y * p.y - level; };
  if (length < 1 || std::ranges::none_of(corners, [&](Point p) { return height(p) > brink / 2; })) {
    const bool isWide = box.maxX - box.minX > box.maxY - box.minY;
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
    const Point cut = pointAlong(p, q, height(p) / (height(p) - height(q)));
    for (Cell& part : halves) part.corners[part.size++] = cut;
  }
  return isNear(halves[1], site, depth + 1) && isNear(halves[0], site, depth + 1);
}

}  // namespace convex_cover::detail::meshing
