#include "mesh/delaunay.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "support/box.h"
#include "support/sorting.h"

namespace convex_cover::detail::meshing {
namespace {

/// Fewer points are not worth a radix sort or a spatial order.
constexpr std::size_t kFewPoints = 48;

/// The corners of the hull, counter-clockwise, of points that are sorted and distinct.
std::vector<Id> hullOfSorted(std::span<const Point> points) {
  std::vector<Id> hull;
  hull.reserve(std::min(points.size() + 1, kFewPoints));
  std::size_t floor = 1;
  const auto push = [&](Id point) {
    while (hull.size() > floor &&
           orient(points[hull[hull.size() - 2]], points[hull.back()], points[point]) <= 0) {
      hull.pop_back();
    }
    hull.push_back(point);
  };
  for (Id point = 0; point < points.size(); ++point) push(point);
  floor = hull.size();
  for (Id point = points.size(); point > 1; --point) push(point - 2);
  if (!hull.empty()) hull.pop_back();
  return hull;
}

}  // namespace

double unitScale(const Vertices& vertices) {
  Box box = Box::empty();
  for (Id vertex = 0; vertex < vertices.size(); ++vertex) box.include(Box::of(vertices[vertex]));
  const double extent = std::max(box.maxX - box.minX, box.maxY - box.minY);
  return std::ldexp(1, -std::clamp(std::ilogb(extent), -1022, 1022));
}

Triangulator::Triangulator(std::span<const Point> points, Pace& pace) : pace_(pace) {
  const std::vector<Id> hull = numberVertices(points);
  if (hull.size() < 3) return;
  scale_ = unitScale(mesh_.vertices);
  const std::size_t edges = 3 * std::size_t{mesh_.vertices.size()};
  mesh_.reserve(2 * edges);
  walls_.resize(edges);
  leaving_.assign(mesh_.vertices.size(), kNone);
  for (auto* scratch : {&suspects_, &crossed_, &leftChain_, &rightChain_, &stack_}) {
    scratch->reserve(kFewPoints);
  }
  addHull(hull);
  addInnerVertices();
}

/// Returns the hull.
std::vector<Id> Triangulator::numberVertices(std::span<const Point> points) {
  Buffer<Point> distinct;
  distinct.reserve(points.size());
  vertexOf_.resize(points.size());
  const auto take = [&](Id index) {
    const Point p{points[index].x + 0.0, points[index].y + 0.0};  // No minus zero.
    if (distinct.empty() || distinct.back() != p) distinct.push_back(p);
    vertexOf_[index] = distinct.size() - 1;
  };
  if (points.size() <= kFewPoints) {
    std::array<Id, kFewPoints> room{};
    const std::span order(room.data(), points.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, [&](Id a, Id b) { return points[a] < points[b]; });
    for (const Id index : order) take(index);
  } else {
    for (const Keyed item : sortedByPoint(points, pace_.team())) take(item.index);
  }
  std::vector<Id> hull = hullOfSorted(distinct);

  if (distinct.size() > kFewPoints) {
    std::vector<Id> renamed(distinct.size());
    Buffer<Point> byPlace;
    byPlace.reserve(distinct.size());
    for (const Keyed item : sortedByPlace(distinct, pace_.team())) {
      renamed[item.index] = byPlace.size();
      byPlace.push_back(distinct[item.index]);
    }
    for (Id& vertex : vertexOf_) vertex = renamed[vertex];
    for (Id& vertex : hull) vertex = renamed[vertex];
    distinct = std::move(byPlace);
  }
  mesh_.vertices = Vertices(std::move(distinct));
  return hull;
}

/// Each round doubles the corners, so that each costs few flips.
void Triangulator::addHull(std::span<const Id> hull) {
  const std::size_t widest = std::bit_floor((hull.size() - 1) / 2);
  std::vector<Id> border(hull.size());
  const std::array sides = mesh_.start(hull[0], hull[widest], hull[2 * widest]);
  for (int i = 0; i < 3; ++i) border[i * widest] = leaving_[hull[i * widest]] = sides[i];
  for (std::size_t stride = widest; stride > 0; stride /= 2) {
    for (std::size_t i = stride == widest ? 3 * stride : stride; i < hull.size(); i += 2 * stride) {
      pace_.step();
      border[i] = border[i - stride];
      const Id lead = border[i - stride] = splitEdge(border[i], hull[i]);
      suspects_.assign({mesh_.next(border[i]), mesh_.next(lead), mesh_.previous(lead)});
      flipSuspects(SIZE_MAX);
    }
  }
}

/// Rounds of ever denser samples keep the flips few, and the spatial order keeps the walks short.
void Triangulator::addInnerVertices() {
  constexpr Id kDenser = 8;
  Id stride = 1;
  while (stride < mesh_.vertices.size() / kFewPoints) stride *= kDenser;
  for (Id half = 0; stride > 0; stride /= kDenser) {
    for (Id vertex = 0; vertex < mesh_.vertices.size(); vertex += stride) {
      if (leaving_[vertex] != kNone) continue;
      pace_.step();
      const Point p = mesh_.vertices[vertex];
      half = mesh_.locate(p, half);
      const std::array sides = mesh_.triangle(half);
      const auto* under = std::find_if(sides.begin(), sides.end(), [&](Id side) {
        return orient(mesh_.from(side), mesh_.to(side), p) == 0;
      });
      if (under != sides.end()) {
        splitEdge(*under, vertex);
      } else {
        mesh_.splitTriangle(half, vertex);
        leaving_[vertex] = mesh_.previous(half);
      }
      half = leaving_[vertex];
      flipAround(vertex);
    }
  }
}

Id Triangulator::splitEdge(Id half, Id vertex) {
  const Id lead = mesh_.splitEdge(half, vertex);
  leaving_[mesh_.origin(lead)] = lead;
  leaving_[vertex] = half;
  return lead;
}

/// True only if the circle test is certain. Each such flip lowers the mesh's lift onto a
/// paraboloid, so flipping ends.
bool Triangulator::needsFlip(Id half) const {
  if (isWall(half) || !mesh_.isFree(half) || !mesh_.isFree(twin(half))) return false;
  countSteps();
  const Point d = mesh_.vertices[mesh_.apex(twin(half))];
  const auto local = [&](Point p) { return Point{(p.x - d.x) * scale_, (p.y - d.y) * scale_}; };
  const std::array p{local(mesh_.from(half)), local(mesh_.to(half)),
                     local(mesh_.vertices[mesh_.apex(half)])};
  double determinant = 0;
  double size = 0;
  for (int i = 0; i < 3; ++i) {
    const double lift = p[i].x * p[i].x + p[i].y * p[i].y;
    const double l = p[(i + 1) % 3].x * p[(i + 2) % 3].y;
    const double r = p[(i + 1) % 3].y * p[(i + 2) % 3].x;
    determinant += lift * (l - r);
    size += lift * (std::abs(l) + std::abs(r));
  }
  // Only a crossing's rough position can make a quadrilateral that fails the test seem convex.
  return determinant > 0x1p-49 * size + 0x1p-1000 && (crossingCount_ == 0 || mesh_.canFlip(half));
}

void Triangulator::flip(Id half) {
  for (const Id side : {half, twin(half)}) {
    Id& leaving = leaving_[mesh_.origin(side)];
    if (leaving == side) leaving = mesh_.clockwise(side);
  }
  mesh_.flip(half);
}

/// Restores the circle test after the vertex was added.
void Triangulator::flipAround(Id vertex) {
  Id spoke = leaving_[vertex];
  do {
    if (mesh_.isFree(spoke)) suspects_.push_back(mesh_.next(spoke));
    spoke = mesh_.clockwise(spoke);
  } while (spoke != leaving_[vertex]);
  while (!suspects_.empty()) {
    const Id half = suspects_.back();
    suspects_.pop_back();
    if (!needsFlip(half)) continue;
    suspects_.push_back(mesh_.next(twin(half)));
    suspects_.push_back(mesh_.previous(twin(half)));
    flip(half);
  }
}

void Triangulator::flipSuspects(std::size_t mostFlips) {
  while (!suspects_.empty() && mostFlips > 0) {
    const Id half = suspects_.back();
    suspects_.pop_back();
    if (!needsFlip(half)) continue;
    pace_.step();
    --mostFlips;
    flip(half);
    for (const Id side : {half, twin(half)}) {
      suspects_.push_back(mesh_.next(side));
      suspects_.push_back(mesh_.previous(side));
    }
  }
  suspects_.clear();
}

/// The half-edge from a vertex on the segment that runs along it, or else that is the right side of
/// the triangle which it enters.
Id Triangulator::edgeTowards(Id vertex, Segment segment) const {
  const auto sideOf = [&](Id other) {
    return mesh_.vertices.orient(segment.from, segment.to, other);
  };
  Id left = leaving_[vertex];
  int leftSide = sideOf(mesh_.head(left));
  while (mesh_.head(left) != segment.to) {
    const Id right = mesh_.clockwise(left);
    const int rightSide = sideOf(mesh_.head(right));
    if (mesh_.isFree(right) && rightSide <= 0 && leftSide >= 0) return leftSide == 0 ? left : right;
    left = right;
    leftSide = rightSide;
  }
  return left;
}

void Triangulator::addWall(Segment segment, int weight) {
  const auto sideOf = [&](Id other) {
    return mesh_.vertices.orient(segment.from, segment.to, other);
  };
  for (Id at = segment.from; at != segment.to;) {
    pace_.step();
    Id half = edgeTowards(at, segment);
    crossed_.clear();
    if (sideOf(mesh_.head(half)) != 0) {
      rightChain_.assign({half});
      leftChain_.assign({mesh_.previous(half)});
      int side = 1;
      for (half = mesh_.next(half); side != 0 && !isWall(half);) {
        crossed_.push_back(half);
        const auto [entry, right, left] = mesh_.triangle(twin(half));
        side = sideOf(mesh_.head(right));
        if (side <= 0) rightChain_.push_back(right);
        if (side >= 0) leftChain_.push_back(left);
        half = side < 0 ? left : right;
      }
      if (side != 0) {
        flipAround(splitWall(half, segment));
        continue;
      }
      half = clearPath();
    }
    Wall& wall = walls_[half / 2];
    wall = {segment, wall.weight + (half % 2 == 0 ? weight : -weight)};
    at = mesh_.head(half);
    // A long, thin cavity could take a quadratic number of flips, and is as correct without them.
    flipSuspects(32 * suspects_.size());
  }
}

Id Triangulator::splitWall(Id half, Segment segment) {
  const Wall wall = walls_[half / 2];
  const int weightBefore = weight(half);
  const Id vertex = mesh_.vertices.addCrossing(segment, wall.segment);
  ++crossingCount_;
  leaving_.push_back(kNone);
  const Id lead = splitEdge(half, vertex);
  walls_.resize(std::max<std::size_t>(walls_.size(), mesh_.size() / 2));
  walls_[lead / 2] = {wall.segment, weightBefore};
  return vertex;
}

/// Replaces the crossed edges by one along the segment, which it returns, and by others beside it.
Id Triangulator::clearPath() {
  suspects_ = crossed_;
  std::ranges::reverse(leftChain_);
  const Id path = crossed_.back();
  crossed_.pop_back();
  mesh_.setOrigin(path, mesh_.origin(rightChain_.front()));
  mesh_.setOrigin(twin(path), mesh_.origin(leftChain_.front()));
  refill(rightChain_, twin(path));
  refill(leftChain_, path);
  return path;
}

/// Triangulates a chain of which every vertex sees the base, by cutting off each left turn.
void Triangulator::refill(std::span<const Id> chain, Id base) {
  stack_.clear();
  for (Id half : chain) {
    leaving_[mesh_.origin(half)] = half;
    while (!stack_.empty() && mesh_.vertices.orient(mesh_.origin(stack_.back()), mesh_.origin(half),
                                                    mesh_.head(half)) > 0) {
      Id closing = base;
      if (stack_.size() > 1 || mesh_.head(half) != mesh_.origin(base)) {
        closing = crossed_.back();
        crossed_.pop_back();
        mesh_.setOrigin(closing, mesh_.head(half));
        mesh_.setOrigin(twin(closing), mesh_.origin(stack_.back()));
      }
      mesh_.setTriangle(stack_.back(), half, closing);
      stack_.pop_back();
      half = twin(closing);
    }
    stack_.push_back(half);
  }
}

}  // namespace convex_cover::detail::meshing
