#include "outline/start.h"

#include "mesh/overlay.h"
#include "outline/bridges.h"
#include "outline/keep_off.h"

namespace convex_cover::detail::outlining {
namespace {

using Limit = OutlineConflict::Limit;

Probe probeAt(Point p) {
  return {{p, p}};
}

class Starter {
 public:
  Starter(const Site& site, const Chart& chart, const FenceOptions& options, bool isFence,
          Pace& pace)
      : site_(site),
        chart_(chart),
        options_(options),
        isFence_(isFence),
        pace_(pace),
        held_(chart.project(site.solid, pace)),
        start_{{}, {chart, Walls()}},
        keepOff_(options.limits.keepClear, neighbourhood(), chart, pace) {}

  Start find() {
    Rules& rules = start_.rules;
    rules.gap = options_.limits.gap * chart_.scale();
    rules.allowHoles = options_.limits.allowHoles;
    rules.hasFrame = options_.boundary != nullptr;
    noteSharpCorners();
    if (rules.hasFrame) {
      const Box box = Box::of(held_.points);
      held_.addRing(meshing::cornersOf(box.reach(diagonalOf(box) + 64 * chart_.grain())));
    }
    held_ = chart_.thicken(held_, pace_);
    setBarriers(separate());
    fillHoles();
    addBridges();
    if (rules.hasFrame) start_.frameCorner = std::ranges::min(start_.region.points, std::less());
    start_.region.rings().forEach([&](std::span<const Point> ring) {
      if (ring[0] != start_.frameCorner &&
          !std::ranges::all_of(ring, [&](Point p) { return chart_.reaches(p); })) {
        throw OutlineConflict(Limit::kReach, {});
      }
    });
    rules.held = Walls(chart_.hasGrid() ? inSpatialOrder(held_, pace_) : start_.region);
    return std::move(start_);
  }

 private:
  /// All that an outline might reach, in the plane of the shapes. A chart may not go much farther.
  Box neighbourhood() const {
    const Box box = Box::of(site_.solid.points);
    return options_.boundary != nullptr ? box : box.reach(HUGE_VAL);
  }

  void noteSharpCorners() {
    const double sharpest = std::cos(start_.rules.leastAngle());
    std::vector<Point>& corners = start_.rules.ownSharpCorners;
    held_.rings().forEach([&](std::span<const Point> ring) {
      for (std::size_t i = 0, count = ring.size(); i < count; ++i) {
        if (sharpness(ring[(i + count - 1) % count], ring[i], ring[(i + 1) % count]) >= sharpest) {
          corners.push_back(ring[i]);
        }
      }
    });
    pace_.sort(corners);
  }

  void hold(std::vector<Region> more) {
    held_ = meshing::unite(std::array{std::move(held_), meshing::unite(more, pace_)}, pace_);
  }

  /// Sets the region to one that holds all, in which no rings touch, and returns its walls.
  Walls separate() {
    constexpr int kMostRounds = 32;
    for (int round = 0; round < kMostRounds; ++round) {
      start_.region =
          chart_.hasGrid() ? chart_.snapOutwards(held_, pace_) : inSpatialOrder(held_, pace_);
      Walls walls(start_.region);
      std::vector<Region> patches = patchesWhereTouching(walls, chart_, pace_);
      if (patches.empty()) return walls;
      hold(std::move(patches));
    }
    throw OutlineConflict(Limit::kGrid, {});
  }

  bool exceedsTolerance(const Walls& walls) const {
    const Walls& tolerance = start_.rules.tolerance;
    for (Id edge = 0; edge < walls.size() && tolerance.size() > 0; ++edge) {
      pace_.step();
      if (tolerance.comeWithin(walls[edge], chart_.clearance())) return true;
    }
    return tolerance.anyStart(kEverywhere, [&](const Probe& probe) {
      pace_.step();
      return walls.hold(probe);
    });
  }

  void setBarriers(const Walls& walls) {
    Rules& rules = start_.rules;
    rules.tolerance = Walls(inSpatialOrder(chart_.project(site_.inTolerance, pace_), pace_));
    if (chart_.hasGrid() && (site_.allowsNothing || exceedsTolerance(walls))) {
      const double enough = 4 * (chart_.grain() + chart_.clearance()) / chart_.scale();
      throw OutlineConflict(Limit::kTolerance, {Limit::kGrid},
                            std::max(enough, 2 * options_.limits.tolerance));
    }
    start_.reached = keepOff_.reachedBy(walls);
    if (chart_.hasGrid() && !start_.reached.empty() &&
        start_.reached != keepOff_.reachedBy(Walls(inSpatialOrder(held_, pace_)))) {
      throw OutlineConflict(Limit::kGrid, {Limit::kKeepClear});
    }
    std::vector<Edge> paths = keepOff_.pathsOutside(walls);
    for (const std::vector<Edge>& edges : {paths, keepOff_.rimsOutside(walls)}) {
      for (std::size_t i = 0; i < edges.size(); ++i) {
        if (i == 0 || edges[i].from != edges[i - 1].to) clearPlaces_.push_back(edges[i].at(0.5));
      }
    }
    if (options_.home) {
      std::array home{*options_.home};
      chart_.projectPoints(home);
      start_.home = chart_.nearestOnGrid(home[0]);
      paths.push_back({*start_.home, *start_.home});
      const bool isOutside = rules.hasFrame && !Box::of(held_.points).meets(Box::of(home[0]));
      if (isOutside || walls.comeWithin(paths.back(), chart_.clearance()) ||
          walls.hold({paths.back()})) {
        throw OutlineConflict(Limit::kHome, {});
      }
    }
    rules.clearPaths = Walls(std::move(paths));
    rules.clearAreas = Walls(keepOff_.unitedAreas());
  }

  /// The hole round the home; or else the largest, of those with something to keep clear if any
  /// has.
  Id inclusionRing(const Nesting& nesting) const {
    if (start_.home) return nesting.ringRound(probeAt(*start_.home));
    const Region& region = start_.region;
    std::vector<std::pair<bool, double>> worth(region.ends.size());
    for (Id ring = 0; ring < worth.size(); ++ring) {
      const Id hole = nesting.isHole(ring) ? ring : nesting.parent(ring);
      if (hole != kNone) worth[hole].second -= ringArea(ringOf(region, ring));
    }
    for (const Point p : clearPlaces_) {
      if (const Id ring = nesting.ringRound(probeAt(p)); ring != kNone) worth[ring].first = true;
    }
    return std::ranges::max_element(worth) - worth.begin();
  }

  /// Leaves only the rings round the free space that reaches the horizon, or the home.
  void fillHoles() {
    Rules& rules = start_.rules;
    const Region& region = start_.region;
    bool hasHoles = false;
    region.rings().forEach(
        [&](std::span<const Point> ring) { hasHoles = hasHoles || isClockwise(ring); });
    if (!hasHoles && rules.hasFrame) throw OutlineConflict(Limit::kBoundary, {});
    if (!hasHoles || rules.allowHoles) return;
    const Walls walls(region);
    const Nesting nesting(region, walls, pace_);
    const Id open = rules.hasFrame ? inclusionRing(nesting) : kNone;
    const auto isShut = [&](const Probe& probe) {
      pace_.step();
      const Id ring = nesting.ringRound(probe);
      return ring != open && ring != kNone && nesting.isHole(ring);
    };
    const auto refuse = [&](Limit limit, std::optional<Point> place = {}) {
      double tolerance = 2 * options_.limits.tolerance;
      region.rings().forEach([&](std::span<const Point> ring) {
        tolerance =
            std::max(tolerance, std::sqrt(std::max(0.0, -ringArea(ring))) / 3 / chart_.scale());
      });
      OutlineConflict conflict(isFence_ ? limit : Limit::kNoHoles, {limit},
                               limit == Limit::kTolerance ? tolerance : 0);
      if (place) conflict.place = chart_.toGrid(chart_.nearestOnGrid(*place));
      throw conflict;
    };
    if (start_.home && isShut(probeAt(*start_.home))) refuse(Limit::kHome);
    for (const Point p : clearPlaces_) {
      if (isShut(probeAt(p))) refuse(Limit::kKeepClear, p);
    }
    if (!isFence_ && rules.tolerance.anyStart(kEverywhere, isShut)) refuse(Limit::kTolerance);

    Region kept;
    double frameArea = 0;
    for (Id ring = 0; ring < region.ends.size(); ++ring) {
      const std::span<const Point> corners = ringOf(region, ring);
      const bool isFrame = rules.hasFrame && nesting.parent(ring) == kNone;
      if (isFrame) frameArea = ringArea(corners);
      if (isFrame || ring == open || (!nesting.isHole(ring) && nesting.parent(ring) == open)) {
        kept.addRing(corners);
      } else if (nesting.isHole(ring) && rules.clearAreas.hold({{corners[1], corners[0]}})) {
        refuse(Limit::kKeepClear, corners[0]);
      } else if (!isFence_ && site_.allowsNothing) {
        refuse(Limit::kTolerance);
      }
    }
    if (rules.hasFrame) {
      const double share = (frameArea - areaOf(kept)) / (frameArea - areaOf(region));
      start_.cutOffShare = 1 - (1 - start_.cutOffShare) * share;
    }
    start_.region = std::move(kept);
  }

  void addBridges() {
    constexpr int kMostRounds = 32;
    const std::size_t mostOutlines = options_.limits.maxOutlines;
    // The world outside a boundary is no exclusion zone, so the count may be one more.
    const std::size_t most = std::max(mostOutlines, mostOutlines + (start_.rules.hasFrame ? 1 : 0));
    for (int round = 0;; ++round) {
      Bridges bridges = findBridges(start_.region, start_.rules, most, pace_);
      const bool isLast = round == kMostRounds || site_.allowsNothing;
      if (!bridges.rectangles.empty() && !isLast) {
        hold(std::move(bridges.rectangles));
        separate();
        fillHoles();
        continue;
      }
      if (bridges.polygonCount > most) {
        throw OutlineConflict(Limit::kOutlines, barriersOf(options_),
                              static_cast<double>(bridges.polygonCount - (most - mostOutlines)));
      }
      if (bridges.narrowest || !bridges.rectangles.empty()) {
        throw OutlineConflict(Limit::kGap, barriersOf(options_),
                              0.98 * bridges.narrowest.value_or(0) / chart_.scale());
      }
      if (round > 0 && chart_.hasGrid()) requireBridgesClear();
      return;
    }
  }

  /// A bridge leaves room for the grid, but in a crowded place snapping may take more.
  void requireBridgesClear() const {
    const Walls walls(start_.region);
    if (!isFence_ && exceedsTolerance(walls))
      throw OutlineConflict(Limit::kGrid, {Limit::kTolerance});
    if (keepOff_.reachedBy(walls) != start_.reached)
      throw OutlineConflict(Limit::kGrid, {Limit::kKeepClear});
    if (start_.home &&
        (walls.comeWithin({*start_.home, *start_.home}, 0) || walls.hold(probeAt(*start_.home)))) {
      throw OutlineConflict(Limit::kHome, {});
    }
  }

  static constexpr Box kEverywhere{-HUGE_VAL, -HUGE_VAL, HUGE_VAL, HUGE_VAL};

  const Site& site_;
  const Chart& chart_;
  const FenceOptions& options_;
  bool isFence_;
  Pace& pace_;
  Region held_;
  Start start_;
  KeepOff keepOff_;
  std::vector<Point> clearPlaces_;  ///< One in each free stretch of what is to be kept clear.
};

}  // namespace

std::vector<OutlineConflict::Limit> barriersOf(const FenceOptions& options) {
  std::vector<Limit> limits;
  if (std::isfinite(options.limits.tolerance)) limits.push_back(Limit::kTolerance);
  if (options.limits.keepClear != nullptr) limits.push_back(Limit::kKeepClear);
  if (options.home) limits.push_back(Limit::kHome);
  return limits;
}

Start findStart(const Site& site, const Chart& chart, const FenceOptions& options, bool isFence,
                Pace& pace) {
  return Starter(site, chart, options, isFence, pace).find();
}

}  // namespace convex_cover::detail::outlining
