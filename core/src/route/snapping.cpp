#include "route/snapping.h"

#include <algorithm>
#include <cfloat>
#include <functional>
#include <queue>
#include <tuple>

#include "support/box_tree.h"

namespace convex_cover::detail::routing {
namespace {

struct Landing {
  Point point;
  double distance;
  Id region;
};

using Landings = std::vector<std::optional<Landing>>;

/// The walls of the regions that have a weight.
class Shore {
 public:
  Shore(const FreeMesh& mesh, std::vector<double> weights)
      : mesh_(mesh), weights_(std::move(weights)), heaviest_(std::ranges::max(weights_)) {
    for (const Id wall : mesh.walls()) {
      if (weights_[regionAt(wall)] > 0) walls_.push_back(wall);
    }
    tree_.resize(walls_.size());
    for (std::size_t i = 0; i < walls_.size(); ++i) {
      tree_.set(i, Box::of(std::array{mesh.from(walls_[i]), mesh.to(walls_[i])}));
    }
    tree_.seal();
  }

  /// The free point within the limit whose distance, over the weight of its region, is least.
  std::optional<Landing> nearest(Point p, double limit) const {
    using Entry = std::tuple<double, unsigned, std::size_t>;  // A distance, a level and a node.
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    std::optional<Landing> best;
    double leastCost = HUGE_VAL;
    for (queue.emplace(0, tree_.topLevel(), 0); !queue.empty();) {
      const auto [least, level, node] = queue.top();
      queue.pop();
      if (least / heaviest_ >= leastCost) break;
      for (std::size_t entry = node * BoxTree::kFan; entry < (node + 1) * BoxTree::kFan; ++entry) {
        const Box box = tree_.box(level, entry);
        if (std::isnan(box.minX)) break;
        const double gap = distanceBetween(
            p, {std::clamp(p.x, box.minX, box.maxX), std::clamp(p.y, box.minY, box.maxY)});
        if (gap > limit) continue;
        if (level > 0) {
          queue.emplace(gap, level - 1, entry);
        } else if (const double weight = weights_[regionAt(walls_[entry])];
                   gap / weight < leastCost) {
          const Landing landing = landingOn(walls_[entry], p);
          if (landing.distance > limit || landing.distance / weight >= leastCost) continue;
          leastCost = landing.distance / weight;
          best = landing;
        }
      }
    }
    return best;
  }

 private:
  Id regionAt(Id wall) const { return mesh_.regionOf(FreeMesh::triangleOf(wall)); }

  /// The foot of p, moved off the wall until it is free. In a gap too narrow for that, an end.
  Landing landingOn(Id wall, Point p) const {
    const Point a = mesh_.from(wall);
    const Point b = mesh_.to(wall);
    const double length = distanceBetween(a, b);
    const Point way{(b.x - a.x) / length, (b.y - a.y) / length};
    const double along = (p.x - a.x) * way.x + (p.y - a.y) * way.y;
    const Point foot{a.x + along * way.x, a.y + along * way.y};
    const double rounding =
        DBL_EPSILON / 4 * std::max({std::abs(a.x), std::abs(a.y), std::abs(b.x), std::abs(b.y)});
    std::vector<Id> found;
    for (double step = 0; along > 0 && along < length && step <= 64; step = 2 * step + 1) {
      const Point point{foot.x - step * rounding * way.y, foot.y + step * rounding * way.x};
      if (orient(a, b, point) < 0) continue;
      Id hint = FreeMesh::triangleOf(wall);
      mesh_.locate(point, hint, found);
      if (std::ranges::any_of(found, [&](Id t) { return mesh_.regionOf(t) == regionAt(wall); })) {
        return {point, distanceBetween(p, point), regionAt(wall)};
      }
    }
    const Point end = along < length / 2 ? a : b;
    return {end, distanceBetween(p, end), regionAt(wall)};
  }

  const FreeMesh& mesh_;
  std::vector<double> weights_;
  double heaviest_;
  std::vector<Id> walls_;
  BoxTree tree_;
};

/// As shares of the frame. The open space round all the obstacles has no end.
std::vector<double> areasOfRegions(const FreeMesh& mesh) {
  const Box& frame = mesh.frame();
  const auto inFrame = [&](Id side) {
    const Point p = mesh.from(side);
    return Point{(p.x - frame.minX) / (frame.maxX - frame.minX),
                 (p.y - frame.minY) / (frame.maxY - frame.minY)};
  };
  std::vector<double> areas(mesh.regionCount());
  for (const Id wall : mesh.walls()) {
    const Point a = inFrame(wall);
    const Point b = inFrame(FreeMesh::next(wall));
    areas[mesh.regionOf(FreeMesh::triangleOf(wall))] +=
        mesh.from(wall).x == frame.minX ? HUGE_VAL : (a.x - b.x) * (a.y + b.y) / 2;
  }
  return areas;
}

class Snapper {
 public:
  Snapper(const FreeMesh& mesh, const Places& places, double limit, ThreadTeam& team)
      : mesh_(mesh), places_(places), limit_(limit), team_(team), freeIn_(mesh.regionCount()) {
    for (Id place = 0; place < places.size(); ++place) {
      if (places.regionsOf(place).empty()) blocked_.push_back(place);
      for (const Id region : places.regionsOf(place)) ++freeIn_[region];
    }
  }

  std::vector<std::optional<Point>> run() {
    std::vector<std::optional<Point>> points;
    points.reserve(places_.size());
    for (Id place = 0; place < places_.size(); ++place) points.emplace_back(places_[place]);
    nearest_.resize(blocked_.size());
    if (!blocked_.empty() && mesh_.regionCount() > 0) {
      nearest_ = landAll(std::vector<double>(mesh_.regionCount(), 1), kNone);
    }
    const Landings landings = preferCompany();
    for (std::size_t i = 0; i < blocked_.size(); ++i) {
      const std::optional<Landing>& landing = landings[i] ? landings[i] : nearest_[i];
      points[blocked_[i]] = landing ? std::optional(landing->point) : std::nullopt;
    }
    return points;
  }

 private:
  /// A place that is nearest to `heaviest` need not be looked at again.
  Landings landAll(std::vector<double> weights, Id heaviest) const {
    constexpr std::size_t kInTask = 256;
    Landings landings = nearest_;
    const auto isKnown = [&](const auto& landing) {
      return landing && landing->region == heaviest;
    };
    if (std::ranges::all_of(landings, isKnown)) return landings;
    const Shore shore(mesh_, std::move(weights));
    team_.forEach(blocked_.size() / kInTask + 1, [&](std::size_t task, unsigned /*worker*/) {
      for (std::size_t i = task * kInTask; i < std::min(blocked_.size(), (task + 1) * kInTask);
           ++i) {
        if (!isKnown(landings[i])) landings[i] = shore.nearest(places_[blocked_[i]], limit_);
      }
    });
    return landings;
  }

  /// Less is better: how many cannot reach the region, and how far the rest move in all.
  std::pair<std::size_t, double> costOfGathering(Id region) const {
    std::vector<double> weights(mesh_.regionCount());
    weights[region] = 1;
    std::pair<std::size_t, double> cost;
    for (const std::optional<Landing>& landing : landAll(std::move(weights), region)) {
      landing ? cost.second += landing->distance : ++cost.first;
    }
    return cost;
  }

  /// Where the blocked places gather: the largest region that holds a place or is nearest to one.
  /// If no place is free, they may all be nearest to ponds, so the largest of all is tried too.
  Id mainRegion() const {
    const std::vector<double> areas = areasOfRegions(mesh_);
    Id largest = kNone;
    const auto consider = [&](Id region) {
      if (largest == kNone || areas[region] > areas[largest]) largest = region;
    };
    for (Id region = 0; region < freeIn_.size(); ++region) {
      if (freeIn_[region] > 0) consider(region);
    }
    const bool isAnyFree = largest != kNone;
    for (const std::optional<Landing>& landing : nearest_) {
      if (landing) consider(landing->region);
    }
    const Id ofAll = std::ranges::max_element(areas) - areas.begin();
    if (isAnyFree || largest == ofAll) return largest;
    return costOfGathering(ofAll) < costOfGathering(largest) ? ofAll : largest;
  }

  /// Each place takes the region with the shortest move for each other place that it joins there.
  Landings preferCompany() const {
    const auto movable =
        std::ranges::count_if(nearest_, [](const auto& l) { return l.has_value(); });
    if (movable == 0) return nearest_;
    std::vector<double> company = freeIn_;
    company[mainRegion()] += movable - 1;
    const Id heaviest = std::ranges::max_element(company) - company.begin();
    return company[heaviest] > 0 ? landAll(company, heaviest) : nearest_;
  }

  const FreeMesh& mesh_;
  const Places& places_;
  double limit_;
  ThreadTeam& team_;
  std::vector<double> freeIn_;  ///< The number of places in each region.
  std::vector<Id> blocked_;
  Landings nearest_;  ///< For each blocked place.
};

}  // namespace

std::vector<std::optional<Point>> snapPlaces(const FreeMesh& mesh, const Places& places,
                                             double limit, ThreadTeam& team) {
  if (!(limit >= 0)) throw std::invalid_argument("the limit of a move must be at least 0");
  return Snapper(mesh, places, limit, team).run();
}

}  // namespace convex_cover::detail::routing
