#include "decompose/greedy.h"

#include <algorithm>
#include <bit>
#include <map>
#include <unordered_set>

#include "decompose/delaunay.h"

namespace convex_cover::detail::decomposing {
namespace {

/// Four classes to each power of two. A queue by class keeps a spatial order within each.
int classOf(double amount) {
  return amount > 0 ? static_cast<int>(std::bit_cast<std::uint64_t>(amount) >> 50) : 0;
}

class NeighbourMerger {
 public:
  NeighbourMerger(const Mesh& mesh, PieceSet& pieces, FreeSpace& space, Pace& pace)
      : mesh_(mesh),
        pieces_(pieces),
        space_(space),
        pace_(pace),
        scale_(unitScale(mesh.vertices)) {}

  /// One merge may set off an avalanche that ends in a refusal, and so may the next. Each round
  /// therefore allows longer merges than the last, but wastes only a linear number of steps on
  /// them.
  void run() {
    for (std::ptrdiff_t mostSteps = 512;; mostSteps *= 8) {
      stepsToWaste_ = 4096 + std::ptrdiff_t{mesh_.size()};
      hasMerged_ = false;
      tooLong_.clear();
      for (Id half = 0; half < mesh_.size(); ++half) enqueue(half);
      while (!queue_.empty()) {
        const auto batch = queue_.extract(queue_.begin());
        for (const Id half : batch.mapped()) tryToMerge(half, batch.key(), mostSteps);
      }
      if (!hasMerged_ || mostSteps > 4096 + 8 * std::ptrdiff_t{mesh_.size()}) return;
    }
  }

 private:
  struct Offer {
    Id other = kNone;  ///< As PieceSet::merge() takes it.
    int priceClass = 0;
  };

  std::uint64_t pairOf(Id half, Id other) {
    const Id a = pieces_.pieceOf(half);
    const Id b = pieces_.pieceOf(other);
    return std::uint64_t{std::min(a, b)} << 32 | std::max(a, b);
  }

  /// Twice the area of a right turn, and not positive for any other.
  double notchArea(Point a, Point b, Point c) const {
    return (b.y - a.y) * scale_ * ((c.x - b.x) * scale_) -
           (b.x - a.x) * scale_ * ((c.y - b.y) * scale_);
  }

  /// Twice the area between two boundaries and their common tangent, or some of it if that is far.
  /// The first boundary ends where the second begins, or else is joined to it by a straight line.
  double areaToTangent(Id arriving, Id leaving) const {
    constexpr int kMostSteps = 24;
    double sum = 0;
    for (int step = 0; step < kMostSteps; ++step) {
      const Point end = mesh_.to(arriving);
      const Point start = mesh_.from(leaving);
      const Point ahead = end == start ? mesh_.to(leaving) : start;
      if (const double behind = notchArea(mesh_.from(arriving), end, ahead); behind > 0) {
        sum += behind;
        if (end == start) leaving = pieces_.next(leaving);
        arriving = pieces_.previous(arriving);
      } else if (const double before = notchArea(end, start, mesh_.to(leaving)); before > 0) {
        sum += before;
        leaving = pieces_.next(leaving);
      } else {
        break;
      }
    }
    return sum;
  }

  /// The cheapest neighbour that faces the boundary half-edge and has not been refused.
  Offer offerAt(Id half) {
    Offer best;
    if (!pieces_.isBoundary(half) || mesh_.face(twin(half)) == Face::kOutside) return best;
    pace_.step();
    const auto consider = [&](Id other, Id arriving, double between) {
      const std::uint64_t pair = pairOf(half, other);
      if (refused_.contains(pair) || tooLong_.contains(pair)) return;
      const int priceClass =
          classOf(between + areaToTangent(pieces_.previous(half), pieces_.next(other)) +
                  areaToTangent(arriving, pieces_.next(half)));
      if (best.other == kNone || priceClass < best.priceClass) best = {other, priceClass};
    };
    if (pieces_.isTaken(twin(half))) {
      consider(twin(half), pieces_.previous(twin(half)), 0);
      return best;
    }
    if (!space_.allows(twin(half))) return best;

    // The pieces at the apex, on either side of the free triangles there.
    constexpr int kWidestFan = 16;
    const Id fromApex = mesh_.previous(twin(half));
    const double between = notchArea(mesh_.from(half), mesh_.to(half), mesh_.from(fromApex));
    for (const bool isClockwise : {true, false}) {
      Id spoke = fromApex;
      for (int i = 0; i < kWidestFan && mesh_.isFree(spoke) && !pieces_.isTaken(spoke); ++i) {
        spoke = isClockwise ? mesh_.clockwise(spoke) : mesh_.counterClockwise(spoke);
      }
      if (!pieces_.isTaken(spoke)) continue;
      const Id other = isClockwise ? mesh_.previous(spoke) : pieces_.previous(spoke);
      if (other != best.other) consider(other, other, between);
    }
    return best;
  }

  void enqueue(Id half) {
    const Offer offer = offerAt(half);
    if (offer.other != kNone) queue_[offer.priceClass].push_back(half);
  }

  void tryToMerge(Id half, int priceClass, std::ptrdiff_t mostSteps) {
    const Offer offer = offerAt(half);
    if (offer.other == kNone) return;
    if (offer.priceClass > priceClass) return queue_[offer.priceClass].push_back(half);

    constexpr std::ptrdiff_t kAlwaysAllowed = 64;
    const std::uint64_t pair = pairOf(half, offer.other);
    const std::ptrdiff_t allowed = std::max(kAlwaysAllowed, std::min(mostSteps, stepsToWaste_));
    std::ptrdiff_t steps = allowed;
    const PieceSet::Outcome outcome = pieces_.merge(half, offer.other, space_, steps);
    if (outcome == PieceSet::Outcome::kMerged) {
      hasMerged_ = true;
      changed_ = pieces_.changed();
      std::erase_if(changed_, [&](Id side) { return !pieces_.isBoundary(side); });
      std::ranges::sort(changed_);
      changed_.erase(std::unique(changed_.begin(), changed_.end()), changed_.end());
      for (const Id side : changed_) enqueue(side);
      return;
    }
    stepsToWaste_ -= std::max<std::ptrdiff_t>(0, allowed - steps - kAlwaysAllowed);
    (outcome == PieceSet::Outcome::kRefused ? refused_ : tooLong_).insert(pair);
    enqueue(half);
  }

  const Mesh& mesh_;
  PieceSet& pieces_;
  FreeSpace& space_;
  Pace& pace_;
  double scale_;
  std::map<int, std::vector<Id>> queue_;       ///< Boundary half-edges, by the class of the price.
  std::unordered_set<std::uint64_t> refused_;  ///< Pieces only grow, so a refusal stands.
  std::unordered_set<std::uint64_t> tooLong_;  ///< For this round.
  std::vector<Id> changed_;
  std::ptrdiff_t stepsToWaste_ = 0;
  bool hasMerged_ = false;
};

}  // namespace

void joinTriangles(const Mesh& mesh, PieceSet& pieces, Pace& pace) {
  const double scale = unitScale(mesh.vertices);
  std::vector<std::uint64_t> diagonals;
  diagonals.reserve(mesh.vertices.size());
  for (Id half = 0; half < mesh.size(); half += 2) {
    if (!mesh.isFilled(half) || !mesh.isFilled(twin(half))) continue;
    const double dx = (mesh.to(half).x - mesh.from(half).x) * scale;
    const double dy = (mesh.to(half).y - mesh.from(half).y) * scale;
    diagonals.push_back(std::uint64_t{kNone - classOf(dx * dx + dy * dy)} << 32 | half);
  }
  std::ranges::sort(diagonals);
  for (const std::uint64_t diagonal : diagonals) {
    pace.step();
    pieces.joinIfConvex(static_cast<Id>(diagonal));
  }
}

void mergeNeighbours(const Mesh& mesh, PieceSet& pieces, FreeSpace& space, Pace& pace) {
  NeighbourMerger(mesh, pieces, space, pace).run();
}

}  // namespace convex_cover::detail::decomposing
