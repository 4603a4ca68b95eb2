#include "mesh/ears.h"

#include <queue>

namespace convex_cover::detail::meshing {

using namespace spatial;

namespace {

/// Where the lines ab and dc meet, rounded so that the way from a through it to d passes outside b
/// and c. Nothing unless they meet to the right of bc.
std::optional<Point> tipOfEar(Point a, Point b, Point c, Point d, double scale) {
  if (cross(a, b, c, d) <= 0) return std::nullopt;
  const Point onwards = scale * (d - c);
  Point tip = b + wedge(scale * (c - b), onwards) / wedge(scale * (b - a), onwards) * (b - a);
  const Point outwards = tip - 0.5 * a - 0.5 * d;
  for (int exponent = -52; exponent < -8 && isInRange(tip); exponent += 3) {
    if (orient(a, tip, b) >= 0 && orient(tip, d, c) >= 0 && orient(b, tip, c) > 0) return tip;
    tip = tip + std::ldexp(1.0, exponent) * outwards;
  }
  return std::nullopt;
}

/// Works on one ring at a time.
class EarAdder {
 public:
  EarAdder(const EarRules& rules, double scale, Pace& pace)
      : rules_(rules), scale_(scale), pace_(pace) {}

  void addTo(Region& result, std::span<const Point> ring) {
    size_ = ring.size();
    corners_.clear();
    for (Id i = 0; i < size_; ++i)
      corners_.push_back({ring[i], (i + size_ - 1) % size_, (i + 1) % size_});
    if (rules_.fillsNotches) makeMoves(&EarAdder::notchAt, &EarAdder::fillNotch);
    countRuns();
    makeMoves(&EarAdder::earAfter, &EarAdder::dropEdge);
    result.isTangled |= size_ < ring.size();
    if (size_ < 3) return;
    for (const Corner& corner : corners_) {
      if (corner.next != kNone) result.points.push_back(corner.at);
    }
    result.ends.push_back(result.points.size());
  }

 private:
  struct Corner {
    Point at;
    Id previous;
    Id next;  ///< kNone once it is dropped.
    Id run = kNone;
  };

  using Proposal = std::optional<Triangle> (EarAdder::*)(Id) const;
  using Move = bool (EarAdder::*)(Id, const Triangle&);

  Point before(Id i) const { return corners_[corners_[i].previous].at; }
  Point after(Id i) const { return corners_[corners_[i].next].at; }
  int turnAt(Id i) const { return orient(before(i), corners_[i].at, after(i)); }

  double areaOf(const Triangle& ear) const {
    return wedge(scale_ * (ear[1] - ear[0]), scale_ * (ear[2] - ear[0]));
  }

  void makeMoves(Proposal propose, Move make) {
    std::priority_queue<std::pair<double, Id>> queue;  // By the area, negated.
    const auto offer = [&](Id i) {
      const std::optional<Triangle> ear = (this->*propose)(i);
      if (ear && std::isfinite(areaOf(*ear))) queue.emplace(-areaOf(*ear), i);
    };
    for (Id i = 0; i < corners_.size() && size_ >= 3; ++i) {
      if (corners_[i].next != kNone) offer(i);
    }
    for (; !queue.empty() && size_ >= 3; pace_.step()) {
      const auto [price, i] = queue.top();
      queue.pop();
      if (corners_[i].next == kNone) continue;
      const std::optional<Triangle> ear = (this->*propose)(i);
      if (!ear || -areaOf(*ear) != price || !(this->*make)(i, *ear)) continue;
      const Id previous = corners_[i].previous;
      const Id next = std::exchange(corners_[i].next, kNone);
      corners_[previous].next = next;
      corners_[next].previous = previous;
      --size_;
      for (const Id near : {corners_[previous].previous, previous, next, corners_[next].next}) {
        offer(near);
      }
    }
  }

  std::optional<Triangle> notchAt(Id i) const {
    if (turnAt(i) > 0) return std::nullopt;
    return Triangle{before(i), after(i), corners_[i].at};
  }

  bool fillNotch(Id i, const Triangle& ear) { return turnAt(i) == 0 || rules_.allows(ear); }

  void countRuns() {
    runs_.clear();
    Id first = kNone;
    for (Id i = 0; i < corners_.size() && size_ >= 3; ++i) {
      if (corners_[i].next != kNone && (first == kNone || turnAt(i) <= 0)) first = i;
    }
    for (Id i = first, count = 0; first != kNone && count < size_; i = corners_[i].next, ++count) {
      if (count == 0 || turnAt(i) <= 0) runs_.push_back(0);
      if (turnAt(i) <= 0) continue;
      corners_[i].run = runs_.size() - 1;
      ++runs_.back();
    }
    // A convex ring needs no corner for a cut at each end of its run.
    if (runs_.size() == 1 && runs_[0] == size_) runs_[0] -= 2;
  }

  std::optional<Triangle> earAfter(Id i) const {
    const Corner& own = corners_[i];
    const Corner& next = corners_[own.next];
    if (own.run == kNone || own.run != next.run || runs_[own.run] <= rules_.longestRun) {
      return std::nullopt;
    }
    const std::optional<Point> tip = tipOfEar(before(i), own.at, next.at, after(own.next), scale_);
    return tip ? std::optional(Triangle{own.at, *tip, next.at}) : std::nullopt;
  }

  /// Rounding the tip adds a sliver along each neighbour.
  bool dropEdge(Id i, const Triangle& ear) {
    const Id next = corners_[i].next;
    for (const Triangle& part : {ear, {before(i), ear[1], ear[0]}, {ear[2], ear[1], after(next)}}) {
      if (orient(part[0], part[1], part[2]) > 0 && !rules_.allows(part)) return false;
    }
    corners_[next].at = ear[1];
    --runs_[corners_[i].run];
    return true;
  }

  const EarRules& rules_;
  double scale_;
  Pace& pace_;
  Id size_ = 0;
  std::vector<Corner> corners_;
  std::vector<std::size_t> runs_;  ///< The corners in each.
};

}  // namespace

Region withEars(const Region& region, const EarRules& rules, Pace& pace) {
  const Box box = Box::of(region.points);
  EarAdder adder(rules, scaleFor(box.maxX / 2 - box.minX / 2, box.maxY / 2 - box.minY / 2), pace);
  Region result{{}, {}, region.drift, region.isTangled};
  region.rings().forEach([&](std::span<const Point> ring) { adder.addTo(result, ring); });
  return result;
}

}  // namespace convex_cover::detail::meshing
