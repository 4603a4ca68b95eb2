#include "core/decompose/piece_judge.h"

#include <array>
#include <cstring>
#include <numbers>
#include <numeric>
#include <set>
#include <stdexcept>

#include "core/decompose/exact_plane.h"
#include "support/complaint.h"

namespace convex_cover::testing {
namespace {

using exact::Integer;
using exact::Outline;
using exact::Spot;
using exact::Stretch;

bool haveSameBits(std::span<const Point> a, std::span<const Point> b) {
  return a.size() == b.size() && std::memcmp(a.data(), b.data(), a.size_bytes()) == 0;
}

/// Looks for the point of a polygon that most exceeds the distances allowed from the shapes. It
/// only guides the exact judge, so it may round.
class FarPointSearch {
 public:
  using Weights = std::array<int, 3>;
  static constexpr int kWhole = 3 << 6;

  FarPointSearch(const std::vector<Figure>& shapes, const std::vector<double>& limits,
                 std::array<Point, 3> triangle)
      : shapes_(shapes), limits_(limits), triangle_(triangle) {
    search({kWhole, 0, 0}, {0, kWhole, 0}, {0, 0, kWhole}, kWhole);
  }

  Weights farthest{kWhole, 0, 0};
  bool isProvedNear = true;

 private:
  using Real = long double;

  Real excessAt(const Weights& weights) const {
    const Point origin = triangle_[0];
    Real x = 0;
    Real y = 0;
    for (int i = 1; i < 3; ++i) {
      x += (Real{triangle_[i].x} - origin.x) * weights[i] / kWhole;
      y += (Real{triangle_[i].y} - origin.y) * weights[i] / kWhole;
    }
    Real least = HUGE_VALL;
    for (std::size_t i = 0; i < shapes_.size(); ++i) {
      if (limits_[i] < 0) continue;
      bool isOdd = false;
      Real toX = HUGE_VALL;  // The way to the nearest point.
      Real toY = 0;
      for (const Vertices& ring : shapes_[i].rings) {
        for (std::size_t k = 0; k < ring.size(); ++k) {
          const Point a = ring[k > 0 ? k - 1 : shapes_[i].isPolygon ? ring.size() - 1 : 0];
          const Real ax = Real{a.x} - origin.x - x;
          const Real ay = Real{a.y} - origin.y - y;
          const Real dx = Real{ring[k].x} - a.x;
          const Real dy = Real{ring[k].y} - a.y;
          const Real t =
              a == ring[k] ? 0 : std::clamp<Real>(-(ax * dx + ay * dy) / (dx * dx + dy * dy), 0, 1);
          const Real px = ax + t * dx;
          const Real py = ay + t * dy;
          if (px * px + py * py < toX * toX + toY * toY) std::tie(toX, toY) = std::pair(px, py);
          const Real by = Real{ring[k].y} - origin.y - y;
          if ((ay > 0) != (by > 0)) isOdd ^= ax - ay * dx / dy > 0;
        }
      }
      // Zig's sqrt() for ARM works in doubles, in which the square of a tiny distance is 0.
      const Real distance = std::hypot(toX, toY);
      least = std::min(least, distance * (isOdd && shapes_[i].isPolygon ? -1 : 1) - limits_[i]);
    }
    return least;
  }

  void search(const Weights& a, const Weights& b, const Weights& c, int size) {
    const auto mean = [](std::initializer_list<Weights> all) {
      Weights sum{};
      for (const Weights& weights : all) {
        for (int i = 0; i < 3; ++i) sum[i] += weights[i];
      }
      for (int& weight : sum) weight /= static_cast<int>(all.size());
      return sum;
    };
    const Real excess = excessAt(mean({a, b, c}));
    if (excess > most_) {
      most_ = excess;
      farthest = mean({a, b, c});
    }
    Real longest = 0;
    for (int i = 0; i < 3; ++i) {
      longest = std::max(longest, std::hypot(Real{triangle_[i].x} - triangle_[(i + 1) % 3].x,
                                             Real{triangle_[i].y} - triangle_[(i + 1) % 3].y));
    }
    if (excess + longest * size / kWhole < 0) return;
    if (size == 3 || most_ > 0 || ++visits_ > 400) {
      isProvedNear = false;
      return;
    }
    search(mean({a, b}), mean({b, c}), mean({c, a}), size / 2);
    search(a, mean({a, b}), mean({c, a}), size / 2);
    search(b, mean({b, c}), mean({a, b}), size / 2);
    search(c, mean({c, a}), mean({b, c}), size / 2);
  }

  const std::vector<Figure>& shapes_;
  const std::vector<double>& limits_;  ///< Negative for a shape that does not count.
  std::array<Point, 3> triangle_;
  Real most_ = -HUGE_VALL;
  int visits_ = 0;
};

class PieceJudge {
 public:
  PieceJudge(const PieceScene& scene, const Decomposition& result)
      : scene_(scene),
        result_(result),
        firstPiece_(scene.shapes.size()),
        firstCover_(firstPiece_ + result.pieces.size()),
        firstClear_(firstCover_ + result.covers.size()) {
    std::vector<Figure> all = scene.shapes;
    for (std::size_t i = 0; i < result.pieces.size(); ++i)
      all.push_back({{copyOf(result.pieces.corners(i))}});
    for (const PlainCover& cover : plain(result.covers)) all.push_back({{cover.corners}});
    all.insert(all.end(), scene.keepClear.begin(), scene.keepClear.end());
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
    const double stretch = (1 + 0x1p-25) / std::cos(std::numbers::pi / 4 / scene.segments);
    require(result.drift <= 0x1p-42 * largest + 0x1p-1064, "crossings drift far");
    const auto hasMargin = [](const Figure& shape) { return shape.margin > 0; };
    hasMargin_ = std::ranges::any_of(scene.shapes, hasMargin);
    const double rounding = result.drift + (hasMargin_ ? 0x1p-51 * largest + 0x1p-1068 : 0);
    for (const Figure& shape : scene.shapes) {
      grown_.push_back(shape.margin * stretch + rounding);
      reach_.push_back(shape.margin + scene.tolerance);
      for (const double value : {shape.margin, grown_.back(), reach_.back()}) grid_.fit(value);
    }
    for (const Figure& figure : all) outlines_.push_back(grid_(figure.rings, figure.isPolygon));
    mayRound_ = rounding > 0;
    for (std::size_t i = 0; i < firstPiece_; ++i) reach_[i] = std::max(reach_[i], grown_[i]);
  }

  void judge() {
    judgeCorners();
    judgeFaces();
    judgeSources();
    if (hasMargin_) judgeMargins();
    if (std::isfinite(scene_.tolerance)) judgeTolerance();
    judgeKeepClear();
    judgeWholeCovers();
  }

 private:
  const Outline& piece(std::size_t index) const { return outlines_[firstPiece_ + index]; }
  bool isSkipped(std::size_t shape) const { return std::ranges::count(result_.skipped, shape) > 0; }

  bool hasCrossing(std::size_t begin, std::size_t end) const {
    std::vector<Stretch> edges;
    for (std::size_t i = begin; i < end; ++i) {
      edges.insert(edges.end(), outlines_[i].edges.begin(), outlines_[i].edges.end());
    }
    return std::ranges::any_of(edges, [&](const Stretch& a) {
      return std::ranges::any_of(edges, [&](const Stretch& b) { return crosses(a, b); });
    });
  }

  bool isNearShapes(const Spot& p, const std::vector<double>& limits) const {
    for (std::size_t i = 0; i < firstPiece_; ++i) {
      if (!isSkipped(i) && isWithin(p, outlines_[i], grid_(limits[i]))) return true;
    }
    return false;
  }

  void judgeCorners() const {
    for (std::size_t i = 0; i < result_.pieces.size(); ++i) {
      const std::vector<Stretch>& edges = piece(i).edges;
      require(edges.size() >= 3 && edges.size() <= scene_.maxCorners, "too few or many corners");
      require(std::ranges::none_of(result_.pieces.corners(i),
                                   [&](Point p) { return p < result_.pieces.corners(i)[0]; }),
              "a piece does not start at its least corner");
      for (const Stretch& edge : edges) {
        const auto isLeft = [&](const Stretch& other) { return leftOf(edge, other.to) > 0; };
        require(std::ranges::count_if(edges, isLeft) + 2 == std::ssize(edges), "not convex");
        require((scene_.maxCorners < SIZE_MAX && scene_.tolerance > 0) ||
                    isWithin(edge.to, outlines_[firstCover_ + result_.coverOf[i]],
                             grid_(*std::ranges::min_element(grown_))),
                "a piece leaves its cover");
      }
    }
  }

  /// Every face of the arrangement of all the edges lies beside one of them.
  void judgeFaces() {
    std::vector<bool> hasArea(firstPiece_);
    hasFreeSpace_.resize(result_.covers.size());
    const auto judgeFace = [&](const Spot& p, const std::vector<bool>& isIn) {
      const auto count = [&](std::size_t begin, std::size_t end) {
        return std::count(isIn.begin() + begin, isIn.begin() + end, true);
      };
      const bool isInShape = count(0, firstPiece_) > 0;
      const auto pieces = count(firstPiece_, firstCover_);
      require(pieces <= 1, "pieces overlap");
      require(pieces == 1 || !isInShape, "part of a shape is in no piece");
      const std::size_t owner =
          std::find(isIn.begin() + firstPiece_, isIn.end(), true) - isIn.begin();
      for (std::size_t shape = 0; shape < firstPiece_; ++shape) {
        if (!isIn[shape]) continue;
        hasArea[shape] = true;
        overlaps_.emplace(owner - firstPiece_, shape);
      }
      if (isInShape) return;
      for (std::size_t i = 0; i < hasFreeSpace_.size(); ++i) {
        if (isIn[firstCover_ + i]) hasFreeSpace_[i] = true;
      }
      if (pieces == 1 && (scene_.tolerance == 0 || count(firstClear_, isIn.size()) > 0)) {
        require(mayRound_ && isNearShapes(p, grown_), "a piece takes space that must stay free");
      }
    };
    for (const Outline& outline : outlines_) {
      for (const Stretch& edge : outline.edges) forEachFaceBeside(edge, outlines_, judgeFace);
    }
    for (std::size_t i = 0; i < firstPiece_; ++i) {
      require(isSkipped(i) == (!hasArea[i] && scene_.shapes[i].margin == 0), "wrongly skipped");
    }
  }

  void judgeSources() const {
    for (std::size_t i = 0; i < result_.pieces.size(); ++i) {
      const std::span sources = result_.pieces.members(i);
      require(!sources.empty() &&
                  std::ranges::adjacent_find(sources, std::greater_equal()) == sources.end(),
              "the sources do not rise");
      for (std::size_t shape = 0; shape < firstPiece_; ++shape) {
        const double margin = scene_.shapes[shape].margin;
        const bool overlaps = overlaps_.contains({i, shape});
        if (std::ranges::count(sources, shape) == 0) {
          require(!overlaps && (margin == 0 ||
                                compareDistance(piece(i), outlines_[shape], grid_(margin)) >= 0),
                  "a source is missing");
        } else if (!overlaps) {
          require(
              mayRound_ && compareDistance(piece(i), outlines_[shape], grid_(grown_[shape])) <= 0,
              "a piece does not overlap its source");
        }
      }
    }
  }

  /// The stretches of the pieces' edges that no other piece shares.
  std::vector<Stretch> outerEdges() const {
    std::vector<Stretch> all;
    for (std::size_t i = 0; i < result_.pieces.size(); ++i) {
      all.insert(all.end(), piece(i).edges.begin(), piece(i).edges.end());
    }
    std::vector<Stretch> outer;
    for (const Stretch& edge : all) {
      std::vector<Stretch> shared{{edge.to, edge.to}};
      for (const Stretch& other : all) {
        if (leftOf(edge, other.from) == 0 && leftOf(edge, other.to) == 0 &&
            along(edge, other.to) < along(edge, other.from) &&
            along(edge, other.to) < along(edge, edge.to)) {
          shared.push_back(other);
        }
      }
      std::sort(shared.begin(), shared.end(), [&](const Stretch& a, const Stretch& b) {
        return along(edge, a.to) < along(edge, b.to);
      });
      Spot at = edge.from;
      for (const Stretch& other : shared) {
        if (along(edge, at) < along(edge, other.to)) outer.push_back({at, other.to});
        if (along(edge, at) < along(edge, other.from)) at = other.from;
      }
    }
    return outer;
  }

  /// Each edge starts in a piece, and comes no nearer than the margin to free space.
  void judgeMargins() const {
    const std::vector<Stretch> outer = outerEdges();
    for (std::size_t shape = 0; shape < firstPiece_; ++shape) {
      const Integer margin = grid_(scene_.shapes[shape].margin);
      if (margin == 0) continue;
      for (const Stretch& edge : outlines_[shape].edges) {
        require(std::any_of(outlines_.begin() + firstPiece_, outlines_.begin() + firstCover_,
                            [&](const Outline& other) { return isWithin(edge.from, other, 0); }),
                "a vertex is in no piece");
        for (const Stretch& other : outer) {
          require(compareDistance(edge, other, margin) >= 0, "part of a margin is in no piece");
        }
      }
    }
  }

  std::vector<double> withoutSkipped(std::vector<double> limits) const {
    for (const std::uint32_t shape : result_.skipped) limits[shape] = -1;
    return limits;
  }

  /// Exact at each corner, the middle of each edge, and the farthest points that a search finds.
  void judgeTolerance() const {
    const std::vector<double> limits = withoutSkipped(reach_);
    for (std::size_t i = 0; i < result_.pieces.size(); ++i) {
      for (const auto& [from, to] : piece(i).edges) {
        require(isNearShapes(to, reach_) && isNearShapes({from.x + to.x, from.y + to.y, 2}, reach_),
                "an edge leaves the tolerance");
      }
      const std::span corners = result_.pieces.corners(i);
      for (std::size_t k = 2; k < corners.size(); ++k) {
        const std::array triangle{corners[0], corners[k - 1], corners[k]};
        const FarPointSearch search(scene_.shapes, limits, triangle);
        Spot p{0, 0, FarPointSearch::kWhole};
        for (int corner = 0; corner < 3; ++corner) {
          p.x += grid_(triangle[corner].x) * search.farthest[corner];
          p.y += grid_(triangle[corner].y) * search.farthest[corner];
        }
        require(isNearShapes(p, reach_), "a piece leaves the tolerance");
      }
    }
  }

  void judgeKeepClear() const {
    const std::vector<Outline> pieces(outlines_.begin() + firstPiece_,
                                      outlines_.begin() + firstCover_);
    const auto requireExcused = [&](const Spot& p) {
      require(isNearShapes(p, grown_), "a piece touches what must stay clear");
    };
    for (std::size_t i = 0; i < scene_.keepClear.size(); ++i) {
      const Outline& clear = outlines_[firstClear_ + i];
      bool isReached = false;
      for (const Outline& each : pieces) {
        if (compareDistance(each, clear, 0) > 0) continue;
        isReached = true;
        for (const Stretch& edge : each.edges) {
          if (isWithin(edge.to, clear, 0)) requireExcused(edge.to);
        }
        for (const Stretch& edge : clear.edges) {
          if (isWithin(edge.from, each, 0)) requireExcused(edge.from);
          if (isWithin(edge.to, each, 0)) requireExcused(edge.to);
        }
      }
      for (const Stretch& edge : clear.edges) {
        forEachFaceBeside(edge, outlines_, [&](const Spot& p, const std::vector<bool>& isIn) {
          if (std::count(isIn.begin() + firstPiece_, isIn.begin() + firstCover_, true) > 0) {
            requireExcused(p);
          }
        });
      }
      const bool isListed = std::ranges::count(result_.reached, i) > 0;
      require(isListed == isReached ||
                  (isListed && clear.isArea && hasCrossing(firstClear_ + i, firstClear_ + i + 1)),
              "an exception is miscounted");
    }
  }

  bool isSurelyWithinTolerance(std::size_t cover) const {
    if (!hasMargin_ && !hasFreeSpace_[cover]) return true;
    // Only the cover's own shapes count.
    std::vector<double> limits(firstPiece_, -1);
    for (const std::uint32_t shape : result_.covers.members(cover)) {
      if (!isSkipped(shape)) limits[shape] = scene_.shapes[shape].margin + scene_.tolerance * 0.999;
    }
    const std::span corners = result_.covers.corners(cover);
    for (std::size_t k = 2; k < corners.size(); ++k) {
      const std::array triangle{corners[0], corners[k - 1], corners[k]};
      if (!FarPointSearch(scene_.shapes, limits, triangle).isProvedNear) return false;
    }
    return scene_.tolerance > 0;
  }

  void judgeWholeCovers() const {
    for (std::size_t cover = 0; cover < result_.covers.size(); ++cover) {
      const std::span corners = result_.covers.corners(cover);
      const auto meetsCover = [&](const Outline& clear) {
        return compareDistance(clear, outlines_[firstCover_ + cover], 0) <= 0;
      };
      const std::size_t first = std::ranges::find(result_.coverOf, cover) - result_.coverOf.begin();
      if (first == result_.pieces.size() || haveSameBits(result_.pieces.corners(first), corners))
        continue;
      require(corners.size() > scene_.maxCorners ||
                  std::any_of(outlines_.begin() + firstClear_, outlines_.end(), meetsCover) ||
                  !isSurelyWithinTolerance(cover),
              "a cover that meets the limits was cut");
    }
  }

  const PieceScene& scene_;
  const Decomposition& result_;
  std::size_t firstPiece_;
  std::size_t firstCover_;
  std::size_t firstClear_;
  exact::Grid grid_;
  std::vector<Outline> outlines_;  ///< Shapes, pieces, covers, and what must stay clear.
  bool hasMargin_ = false;
  bool mayRound_ = false;
  std::vector<double> grown_;  ///< How far each shape may reach with its margin and rounding,
  std::vector<double> reach_;  ///< and with the tolerance.
  std::set<std::pair<std::size_t, std::size_t>> overlaps_;  ///< Of a piece and a shape.
  std::vector<bool> hasFreeSpace_;                          ///< For each cover.
};

}  // namespace

std::string judgePieces(const PieceScene& scene, const Decomposition& result) {
  try {
    PieceJudge(scene, result).judge();
    return {};
  } catch (const Complaint& complaint) {
    return complaint.what();
  }
}

std::string judgeDecompose(const PieceScene& scene, Random& random) {
  const Decomposition result = scene.decompose();
  std::vector<std::uint32_t> order(scene.shapes.size());
  std::iota(order.begin(), order.end(), 0);
  random.shuffle(order);
  PieceScene shuffled = scene;
  for (std::size_t i = 0; i < order.size(); ++i) shuffled.shapes[i] = scene.shapes[order[i]];
  random.shuffle(shuffled.keepClear);
  const Decomposition again = shuffled.decompose();
  if (again.coverOf != result.coverOf) return "the order changes the number of pieces";
  for (std::size_t i = 0; i < result.pieces.size(); ++i) {
    std::set<std::uint32_t> sources;
    for (const std::uint32_t shape : again.pieces.members(i)) sources.insert(order[shape]);
    if (!haveSameBits(result.pieces.corners(i), again.pieces.corners(i)) ||
        !std::ranges::equal(sources, result.pieces.members(i))) {
      return "the order changes a piece";
    }
  }
  return judgePieces(scene, result);
}

}  // namespace convex_cover::testing
