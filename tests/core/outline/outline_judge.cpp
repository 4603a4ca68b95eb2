#include "core/outline/outline_judge.h"

#include <numbers>
#include <set>

#include "core/decompose/exact_plane.h"
#include "support/complaint.h"

namespace convex_cover::testing {
namespace {

using exact::Spot;
using exact::Stretch;

class OutlineJudge {
 public:
  OutlineJudge(const OutlineScene& scene, const Fence& result) : scene_(scene), result_(result) {
    for (const Outline& polygon : result.exclusions.polygons) addRings(polygon);
    if (result.inclusion) addRings(*result.inclusion);
    std::vector<Figure> all;
    all.reserve(rings_.size());
    for (const Ring& ring : rings_) all.push_back({{ring.corners}});
    for (const auto* figures : {&scene.shapes, &scene.boundary, &scene.keepClear}) {
      all.insert(all.end(), figures->begin(), figures->end());
    }
    firstBoundary_ = rings_.size() + scene.shapes.size();
    firstClear_ = firstBoundary_ + scene.boundary.size();
    double largest = 0;
    for (const Figure& figure : all) {
      for (const Vertices& ring : figure.rings) {
        for (const Point p : ring) {
          grid_.fit(p.x);
          grid_.fit(p.y);
          largest = std::max({largest, std::abs(p.x), std::abs(p.y)});
        }
      }
    }
    // As docs/outline.md gives them: the width of a line, and what rounding to a grid may take.
    hair_ = 0x1p-38 * largest;
    rounding_ = hair_ + 6 * scene.step.y;
    stretch_ = (1 + 0x1p-24) / std::cos(std::numbers::pi / 4 / scene.limits.segments);
    for (const Figure& shape : scene.shapes) grid_.fit(shape.margin);
    for (const double value : {scene.limits.gap, result.home.x, result.home.y, hair_})
      grid_.fit(value);
    for (const Figure& figure : all) figures_.push_back(grid_(figure.rings, figure.isPolygon));
  }

  void judge() const {
    judgeCounts();
    judgeEdges();
    judgeFaces();
    judgeShapes();
    judgeKeepClear();
    if (std::isfinite(scene_.limits.tolerance)) judgeTolerance();
    if (!std::isfinite(scene_.limits.tolerance) && scene_.keepClear.empty() && !scene_.home) {
      judgeNeedles();
    }
    if (!scene_.isFence) return;
    require(!isTaken(grid_(result_.home)), "the home is not free");
    require(!scene_.home || (std::abs(scene_.home->x - result_.home.x) <= scene_.step.x / 2 &&
                             std::abs(scene_.home->y - result_.home.y) <= scene_.step.y / 2),
            "the home has moved");
  }

 private:
  struct Ring {
    Vertices corners;
    const Outline* polygon;
    bool isShell;
    int sign;  ///< 1 if it takes its inside, and -1 if it frees it.
  };

  void addRings(const Outline& polygon) {
    std::uint32_t begin = 0;
    for (const std::uint32_t end : polygon.ringEnds) {
      const bool frees = begin > 0 || (result_.inclusion && &polygon == &*result_.inclusion);
      rings_.push_back({{&polygon.corners[begin], polygon.corners.data() + end},
                        &polygon,
                        begin == 0,
                        frees ? -1 : 1});
      begin = end;
    }
  }

  /// How many zones take the point, given which rings are round it.
  template <class IsInRing>
  int depth(IsInRing isInRing) const {
    int sum = result_.inclusion ? 1 : 0;
    for (std::size_t i = 0; i < rings_.size(); ++i) sum += isInRing(i) ? rings_[i].sign : 0;
    return sum;
  }

  bool isOnRing(const Spot& p, std::size_t ring) const {
    return std::ranges::any_of(figures_[ring].edges, [&](const Stretch& edge) {
      return leftOf(edge, p) == 0 && compareDistance(p, edge, 0) == 0;
    });
  }

  /// The edges of the zones count as taken.
  bool isTaken(const Spot& p) const {
    for (std::size_t i = 0; i < rings_.size(); ++i) {
      if (isOnRing(p, i)) return true;
    }
    return depth([&](std::size_t ring) { return isInside(p, figures_[ring]); }) > 0;
  }

  /// Whether it is within so much of a shape with its margin, or of the world outside the boundary.
  bool isNear(const Spot& p, double distance, double marginFactor) const {
    const auto limit = [&](double value) { return grid_(std::ceil(value / unit()) * unit()); };
    for (std::size_t i = 0; i < scene_.shapes.size(); ++i) {
      const double reach = scene_.shapes[i].margin * marginFactor + distance;
      if (isWithin(p, figures_[rings_.size() + i], limit(reach))) return true;
    }
    bool isOutside = !scene_.boundary.empty();
    for (std::size_t i = firstBoundary_; i < firstClear_; ++i) {
      if (isWithin(p, {figures_[i].edges, false}, limit(distance))) return true;
      isOutside = isOutside && !isInside(p, figures_[i]);
    }
    return isOutside;
  }

  /// A power of two of which the grid holds every multiple.
  double unit() const { return hair_ > 0 ? std::ldexp(1, std::ilogb(hair_)) : 1; }

  static Spot between(const Spot& a, const Spot& b, int part, int whole) {
    return {a.x * b.w * (whole - part) + b.x * a.w * part,
            a.y * b.w * (whole - part) + b.y * a.w * part, a.w * b.w * whole};
  }

  void judgeCounts() const {
    const OutlineOptions& limits = scene_.limits;
    std::size_t corners = 0;
    for (std::size_t i = 0; i < rings_.size(); ++i) {
      const Ring& ring = rings_[i];
      corners += ring.corners.size();
      require(ring.corners.size() >= 3 && ring.corners.size() <= limits.maxRingCorners,
              "a ring has too few or many corners");
      require(ring.isShell || limits.allowHoles, "there is a hole");
      exact::Integer area = 0;
      for (const Stretch& edge : figures_[i].edges) area += leftOf(edge, {});
      require((area > 0) == ring.isShell, "a ring runs the wrong way");
      for (const Point p : ring.corners) {
        require(scene_.step.x == 0 ||
                    (std::fmod(p.x, scene_.step.x) == 0 && std::fmod(p.y, scene_.step.y) == 0),
                "a corner is off the grid");
      }
    }
    require(corners <= limits.maxTotalCorners, "the budget is exceeded");
    require(result_.exclusions.polygons.size() <= limits.maxOutlines,
            "there are too many outlines");
    require(result_.inclusion.has_value() != scene_.boundary.empty(),
            "the inclusion zone is amiss");
  }

  void judgeEdges() const {
    for (std::size_t i = 0; i < rings_.size(); ++i) {
      const std::vector<Stretch>& edges = figures_[i].edges;
      for (std::size_t a = 0; a < edges.size(); ++a) {
        const Stretch& next = edges[(a + 1) % edges.size()];
        require(
            leftOf(edges[a], next.to) != 0 || along(edges[a], next.to) > along(edges[a], next.from),
            "a ring turns back");
        for (std::size_t b = a + 2; b < edges.size() - (a == 0 ? 1 : 0); ++b) {
          require(compareDistance(edges[a], edges[b], 0) > 0, "a ring touches itself");
        }
        for (std::size_t k = 0; k < i; ++k) {
          const auto gap = grid_(rings_[i].polygon == rings_[k].polygon ? 0 : scene_.limits.gap);
          for (const Stretch& other : figures_[k].edges) {
            require(compareDistance(edges[a], other, gap) > 0, "two rings are within the gap");
          }
        }
      }
    }
  }

  /// Every face of the arrangement of all the edges lies beside one of them.
  void judgeFaces() const {
    for (std::size_t figure = 0; figure < figures_.size(); ++figure) {
      const auto judgeFace = [&](const Spot& p, const std::vector<bool>& isIn) {
        const auto isInAny = [&](std::size_t begin, std::size_t end) {
          return std::count(isIn.begin() + begin, isIn.begin() + end, true) > 0;
        };
        const int zones = depth([&](std::size_t ring) { return isIn[ring]; });
        require(zones == 0 || zones == 1, "zones overlap, or a hole is astray");
        require(zones == 1 || !isInAny(rings_.size(), firstBoundary_),
                "part of a shape is left out");
        require(zones == 1 || scene_.boundary.empty() || isInAny(firstBoundary_, firstClear_),
                "the inclusion zone leaves the boundary");
        if (figure >= rings_.size() && figure < firstBoundary_) {
          require(zones == 1 || isTaken(p), "part of a line is left out");
        }
        if (zones == 1 && (figure >= firstClear_ || isInAny(firstClear_, isIn.size()))) {
          require(isNear(p, rounding_, stretch_), "space to keep clear is taken");
        }
      };
      for (const Stretch& edge : figures_[figure].edges)
        forEachFaceBeside(edge, figures_, judgeFace);
    }
  }

  void judgeShapes() const {
    for (std::uint32_t shape = 0; shape < scene_.shapes.size(); ++shape) {
      const exact::Outline& own = figures_[rings_.size() + shape];
      const exact::Integer margin = grid_(scene_.shapes[shape].margin);
      for (const Stretch& edge : own.edges) {
        if (edge.from == edge.to && own.edges.size() > 1) continue;  // A hole may be one point.
        require(isTaken(edge.from), "a vertex is left out");
        for (std::size_t ring = 0; ring < rings_.size() && margin > 0; ++ring) {
          for (const Stretch& other : figures_[ring].edges) {
            require(compareDistance(edge, other, margin) >= 0, "part of a margin is left out");
          }
        }
      }
      for (const Outline& polygon : result_.exclusions.polygons) {
        const bool holds = std::ranges::any_of(own.edges, [&](const Stretch& edge) {
          bool isOdd = false;
          for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
            if (rings_[ring].polygon != &polygon) continue;
            if (isOnRing(edge.from, ring)) return true;
            isOdd ^= isInside(edge.from, figures_[ring]);
          }
          return isOdd;
        });
        require(holds == std::ranges::binary_search(polygon.members, shape),
                "the members are wrong");
      }
    }
  }

  void judgeKeepClear() const {
    for (std::uint32_t i = 0; i < scene_.keepClear.size(); ++i) {
      const exact::Outline& clear = figures_[firstClear_ + i];
      const bool isReached = std::ranges::binary_search(result_.exclusions.reached, i);
      for (const Stretch& edge : clear.edges) {
        require(!isTaken(edge.from) || (isReached && isNear(edge.from, rounding_, stretch_)),
                "a point to keep clear is taken");
        for (std::size_t ring = 0; ring < rings_.size() && !isReached; ++ring) {
          for (const Stretch& other : figures_[ring].edges) {
            require(compareDistance(edge, other, 0) > 0, "a zone touches what must stay clear");
          }
        }
      }
    }
  }

  /// Exact at points along each edge, and between corners. A fence also takes what is walled in.
  void judgeTolerance() const {
    const auto isAllowed = [&](const Spot& p) {
      return isNear(p, scene_.limits.tolerance, 1) || isNear(p, hair_, stretch_);
    };
    for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
      const std::vector<Stretch>& edges = figures_[ring].edges;
      for (std::size_t i = 0; i < edges.size(); ++i) {
        for (int part = 0; part < 4; ++part) {
          require(isAllowed(between(edges[i].from, edges[i].to, part, 4)),
                  "an edge leaves the tolerance");
        }
        for (const std::size_t ahead : {std::size_t{2}, edges.size() / 2}) {
          const Spot p = between(edges[i].from, edges[(i + ahead) % edges.size()].from, 1, 2);
          require(scene_.isFence || isAllowed(p) || !isTaken(p), "an outline leaves the tolerance");
        }
      }
    }
  }

  /// A bridge is measured where a reflex corner comes nearest to an edge.
  void judgeNeedles() const {
    for (std::size_t r = 0; r < rings_.size(); ++r) {
      const Vertices& ring = rings_[r].corners;
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const Point p = ring[i];
        const Point a = ring[(i + ring.size() - 1) % ring.size()];
        const Point b = ring[(i + 1) % ring.size()];
        const double turn = std::atan2(b.y - p.y, b.x - p.x) - std::atan2(a.y - p.y, a.x - p.x);
        const bool isSharp = std::cos(turn) > std::cos(std::numbers::pi / 18);
        require(!isSharp || isNear(grid_(p), rounding_, stretch_), "a new corner is too sharp");
        if ((std::sin(turn) > 0) != (rings_[r].isShell && rings_[r].sign < 0)) judgeNeck(p, a, b);
      }
    }
  }

  void judgeNeck(Point p, Point before, Point after) const {
    for (const Ring& ring : rings_) {
      for (std::size_t i = 0; i < ring.corners.size(); ++i) {
        const Point a = ring.corners[i];
        const Point b = ring.corners[(i + 1) % ring.corners.size()];
        const Point d{b.x - a.x, b.y - a.y};
        const double share = ((p.x - a.x) * d.x + (p.y - a.y) * d.y) / (d.x * d.x + d.y * d.y);
        const int part = static_cast<int>(std::clamp(share, 0.0, 1.0) * (1 << 30));
        const Spot foot = between(grid_(a), grid_(b), part, 1 << 30);
        const double width =
            std::hypot(a.x + d.x * part / (1 << 30) - p.x, a.y + d.y * part / (1 << 30) - p.y);
        if (a == p || b == p || a == after || b == before) continue;
        const Spot middle = between(grid_(p), foot, 1, 2);
        require(!isTaken(middle) || isNear(middle, 10 * width + rounding_, stretch_),
                "a bridge is too thin");
      }
    }
  }

  const OutlineScene& scene_;
  const Fence& result_;
  std::vector<Ring> rings_;
  exact::Grid grid_;
  std::vector<exact::Outline> figures_;  ///< The rings, the shapes, the boundary, and the clear.
  std::size_t firstBoundary_;
  std::size_t firstClear_;
  double hair_;
  double rounding_;
  double stretch_;
};

/// Returns whether the conflict gave a value that must end it.
bool ease(OutlineScene& scene, const OutlineConflict& conflict) {
  using Limit = OutlineConflict::Limit;
  OutlineOptions& limits = scene.limits;
  const auto count = static_cast<std::size_t>(std::min(conflict.value, 1e9));
  switch (conflict.limit) {
    case Limit::kTotalCorners:
      limits.maxTotalCorners = count;
      return true;
    case Limit::kOutlines:
      limits.maxOutlines = count;
      return true;
    case Limit::kGap:
      limits.gap = conflict.value;
      return true;
    case Limit::kTolerance:
      limits.tolerance = conflict.value;
      return true;
    case Limit::kNoHoles:
      limits.allowHoles = conflict.value == 0;
      if (conflict.value > 0) limits.tolerance = conflict.value;
      return false;
    case Limit::kRingCorners:
      limits.maxRingCorners = OutlineOptions::kAny;
      return true;
    case Limit::kHome:
      scene.home.reset();
      return true;
    case Limit::kKeepClear:
      scene.keepClear.clear();
      return true;
    case Limit::kBoundary:
      scene.boundary.clear();
      return true;
    default:
      scene.step = {};
      return true;
  }
}

}  // namespace

std::string judgeOutlines(const OutlineScene& scene, const Fence& result) {
  try {
    OutlineJudge(scene, result).judge();
    return "";
  } catch (const Complaint& breach) {
    return breach.what();
  }
}

std::string judgeOutlineScene(OutlineScene& scene, Random& random) {
  std::optional<OutlineConflict::Limit> ended;
  for (int conflicts = 0; conflicts < 12; ++conflicts) {
    try {
      const Fence result = scene.answer();
      OutlineScene shuffled = scene;
      random.shuffle(shuffled.shapes);
      random.shuffle(shuffled.keepClear);
      const bool isSame =
          std::ranges::equal(result.exclusions.polygons, shuffled.answer().exclusions.polygons, {},
                             &Outline::corners, &Outline::corners);
      return isSame ? judgeOutlines(scene, result) : "the order of the shapes matters";
    } catch (const OutlineConflict& conflict) {
      if (conflict.limit == ended) {
        return "the value did not end conflict " + std::to_string(static_cast<int>(conflict.limit));
      }
      ended = ease(scene, conflict) ? std::optional(conflict.limit) : std::nullopt;
    } catch (const std::logic_error& error) {
      return error.what();
    }
  }
  return "the conflicts do not end";
}

}  // namespace convex_cover::testing
