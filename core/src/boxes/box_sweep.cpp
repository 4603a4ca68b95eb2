#include "boxes/box_sweep.h"

#include <array>

#include "boxes/max_tree.h"
#include "exact/offsets.h"
#include "support/sorting.h"

namespace convex_cover::detail {
namespace {

bool areWithin(const Box& a, const Box& b, double gap) {
  // The stretch from the lower high side to the higher low side, if there is one.
  const Point to{std::max(a.minX, b.minX), std::max(a.minY, b.minY)};
  const Point from{std::min({a.maxX, b.maxX, to.x}), std::min({a.maxY, b.maxY, to.y})};
  if (compareToSum(to.x, from.x, gap) > 0 || compareToSum(to.y, from.y, gap) > 0) return false;
  return from.x == to.x || from.y == to.y || isWithin(from, to, to, gap);
}

/// Atoms enter from left to right. The top and the bottom of each cover are its *ends*: they stand
/// in a row by height, each with the cover's right side as its value.
class BoxSweep {
 public:
  BoxSweep(Atoms& atoms, double gap, MergeLog& log, ThreadTeam& team)
      : atoms_(atoms), gap_(gap), log_(log), team_(team), poller_(team), boxes_(atoms.size()) {
    for (std::size_t i = 0; i < boxes_.size(); ++i) boxes_[i] = atoms.boxes[i];
  }

  void run() {
    rankEnds();
    for (const Keyed item : orderBy(atoms_.size(), [&](std::size_t i) { return box(i).minX; })) {
      enter(item.index);
    }
    std::size_t kept = 0;
    for (std::size_t i = 0; i < atoms_.size(); ++i) {
      if (ends_[i][0] == kAbsorbed) continue;
      atoms_.boxes.set(kept, box(i));
      atoms_.leaves[kept++] = atoms_.leaves[i];
    }
    atoms_.resize(kept);
  }

 private:
  static constexpr std::uint32_t kAbsorbed = UINT32_MAX;

  Box& box(std::size_t atom) { return boxes_[atom]; }

  template <class ValueOf>
  Buffer<Keyed> orderBy(std::size_t count, ValueOf valueOf) {
    Buffer<Point> keys(count);
    for (std::size_t i = 0; i < count; ++i) keys[i] = {valueOf(i), static_cast<double>(i)};
    return sortedByPoint(keys, team_);
  }

  void rankEnds() {
    const Buffer<Keyed> order = orderBy(2 * atoms_.size(), [&](std::size_t end) {
      return end % 2 == 0 ? box(end / 2).minY : box(end / 2).maxY;
    });
    ends_.resize(atoms_.size());
    for (std::uint32_t rank = 0; rank < order.size(); ++rank) {
      ends_[order[rank].index / 2][order[rank].index % 2] = rank;
    }
    coverAt_.resize(order.size());
    rightSides_.reset(order.size());
  }

  void enter(std::uint32_t atom) {
    const std::uint32_t start = ends_[atom][0];
    for (bool grew = true; grew;) {
      grew = absorbAlong(atom, start, -1);
      grew |= absorbAlong(atom, start, 1);
    }
    for (const std::uint32_t end : ends_[atom]) {
      coverAt_[end] = atom;
      rightSides_.set(end, box(atom).maxX);
    }
  }

  /// Tries the covers that reach far enough to the right, as far as the first whose end is out of
  /// range: that one may span the whole range.
  bool absorbAlong(std::uint32_t atom, std::ptrdiff_t from, int way) {
    bool grew = false;
    while (const auto end = rightSides_.find(from, way, leftLimit(box(atom).minX))) {
      poller_.tick();
      from = static_cast<std::ptrdiff_t>(*end) + way;
      const std::uint32_t other = coverAt_[*end];
      if (areWithin(box(atom), box(other), gap_)) {
        absorb(atom, other);
        grew = true;
      } else if (way > 0 ? compareToSum(box(other).minY, box(atom).maxY, gap_) > 0
                         : compareToSum(box(atom).minY, box(other).maxY, gap_) > 0) {
        break;
      }
    }
    return grew;
  }

  /// The least double that is at most the gap to the left of x.
  double leftLimit(double x) const {
    const double limit = std::max(x - gap_, -DBL_MAX);
    return compareToSum(limit, x, -gap_) < 0 ? std::nextafter(limit, x) : limit;
  }

  void absorb(std::uint32_t atom, std::uint32_t other) {
    log_.join(atoms_.leaves[atom], atoms_.leaves[other]);
    box(atom).include(box(other));
    for (const std::uint32_t end : ends_[other]) rightSides_.set(end, MaxTree::kAbsent);
    ends_[atom] = {std::min(ends_[atom][0], ends_[other][0]),
                   std::max(ends_[atom][1], ends_[other][1])};
    ends_[other][0] = kAbsorbed;
  }

  Atoms& atoms_;
  double gap_;
  MergeLog& log_;
  ThreadTeam& team_;
  CancelPoller poller_;
  Buffer<Box> boxes_;
  Buffer<std::array<std::uint32_t, 2>> ends_;  ///< The ranks of each cover's bottom and top.
  Buffer<std::uint32_t> coverAt_;
  MaxTree rightSides_;
};

}  // namespace

void sweepBoxes(Atoms& atoms, double gap, MergeLog& log, ThreadTeam& team) {
  if (atoms.size() > 1) BoxSweep(atoms, gap, log, team).run();
}

}  // namespace convex_cover::detail
