#include "decompose/greedy.h"

#include <algorithm>
#include <bit>
#include <map>
#include <utility>

#include "decompose/neighbours.h"
#include "mesh/delaunay.h"

namespace convex_cover::detail::decomposing {
namespace {

/// Four classes to each power of two. A queue by class keeps a spatial order within each.
int classOf(double amount) {
  return amount > 0 ? static_cast<int>(std::bit_cast<std::uint64_t>(amount) >> 50) : 0;
}

/// The pairs of pieces that were last seen. It forgets, so it may only save work.
class RecentPairs {
 public:
  explicit RecentPairs(std::size_t halves)
      : slots_(std::bit_ceil(std::min<std::size_t>(halves / 2, 1 << 14)), UINT64_MAX) {}

  /// Returns whether the pair was known.
  bool note(Id a, Id b) {
    const std::uint64_t pair = std::uint64_t{std::min(a, b)} << 32 | std::max(a, b);
    return std::exchange(slots_[(pair * 0x9E3779B97F4A7C15U >> 40) & (slots_.size() - 1)], pair) ==
           pair;
  }

 private:
  std::vector<std::uint64_t> slots_;
};

class NeighbourMerger {
 public:
  NeighbourMerger(const Mesh& mesh, PieceSet& pieces, FreeSpace& space, Pace& pace)
      : mesh_(mesh),
        pieces_(pieces),
        space_(space),
        pace_(pace),
        scale_(unitScale(mesh.vertices)),
        refusals_(mesh.size(), {kNone, kNone}),
        tried_(mesh.size()),
        stepsToWaste_(4 * kLongMerge + mesh.size()) {}

  void run() {
    for (Id half = 0; half < mesh_.size(); ++half) enqueue(half);
    while (!queue_.empty()) {
      const auto batch = queue_.extract(queue_.begin());
      for (const Id half : batch.mapped()) tryToMerge(half, batch.key());
    }
  }

 private:
  // One merge may set off an avalanche that ends in a refusal, and so may the next. So the steps of
  // a merge are limited, and those that long merges may waste in all.
  static constexpr std::ptrdiff_t kShortMerge = 64;
  static constexpr std::ptrdiff_t kLongMerge = 1024;

  struct Offer {
    Id other = kNone;
    int way = 0;  ///< Of turning, to find it.
    int priceClass = 0;
  };

  /// The cheapest neighbour that faces the half-edge and has not been refused there.
  Offer offerAt(Id half) {
    Offer best;
    if (!pieces_.isBoundary(half) || mesh_.face(twin(half)) == Face::kOutside) return best;
    pace_.step();
    if (pieces_.isTaken(twin(half)) ? half % 2 != 0 : !space_.allows(twin(half))) return best;
    for (const int way : {0, 1}) {
      const Id other = neighbourOf(mesh_, pieces_, half, way == 0);
      const auto isOther = [&](Id refused) {
        return refused != kNone && pieces_.pieceOf(refused) == pieces_.pieceOf(other);
      };
      if (other == kNone || other == best.other || std::ranges::any_of(refusals_[half], isOther)) {
        continue;
      }
      const int priceClass = classOf(addedArea(mesh_, pieces_, half, other, scale_));
      if (best.other == kNone || priceClass < best.priceClass) best = {other, way, priceClass};
    }
    return best;
  }

  void enqueue(Id half) {
    const Offer offer = offerAt(half);
    if (offer.other != kNone) queue_[offer.priceClass].push_back(half);
  }

  void tryToMerge(Id half, int priceClass) {
    const Offer offer = offerAt(half);
    if (offer.other == kNone) return;
    if (offer.priceClass > priceClass) return queue_[offer.priceClass].push_back(half);

    if (!tried_.note(pieces_.pieceOf(half), pieces_.pieceOf(offer.other))) {
      const std::ptrdiff_t allowed = stepsToWaste_ > 0 ? kLongMerge : kShortMerge;
      std::ptrdiff_t steps = allowed;
      if (pieces_.merge(half, offer.other, space_, steps)) return enqueueChanged();
      stepsToWaste_ -= std::max<std::ptrdiff_t>(0, allowed - steps - kShortMerge);
    }
    refusals_[half][offer.way] = offer.other;
    enqueue(half);
  }

  void enqueueChanged() {
    changed_ = pieces_.changed();
    std::erase_if(changed_, [&](Id half) { return !pieces_.isBoundary(half); });
    std::ranges::sort(changed_);
    changed_.erase(std::unique(changed_.begin(), changed_.end()), changed_.end());
    for (const Id half : changed_) enqueue(pieces_.isTaken(twin(half)) ? half & ~1U : half);
  }

  const Mesh& mesh_;
  PieceSet& pieces_;
  FreeSpace& space_;
  Pace& pace_;
  double scale_;
  std::map<int, std::vector<Id>> queue_;  ///< Boundary half-edges, by the class of the price.

  /// For each half-edge, those of the neighbours refused there. Pieces only grow, so that stands.
  Buffer<std::array<Id, 2>> refusals_;
  RecentPairs tried_;
  std::vector<Id> changed_;
  std::ptrdiff_t stepsToWaste_;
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
  pace.sort(diagonals);
  for (const std::uint64_t diagonal : diagonals) {
    pace.step();
    pieces.joinIfConvex(static_cast<Id>(diagonal));
  }
}

void mergeNeighbours(const Mesh& mesh, PieceSet& pieces, FreeSpace& space, Pace& pace) {
  NeighbourMerger(mesh, pieces, space, pace).run();
}

}  // namespace convex_cover::detail::decomposing
