#include "sweep/sweep.h"

#include "hull/distance.h"
#include "sweep/events.h"
#include "sweep/filed_corners.h"
#include "sweep/sweep_line.h"

namespace convex_cover::detail {
namespace {

constexpr std::uint32_t kNone = SweepLine::kNone;
constexpr std::size_t kFitsCache = 4096;

class Sweep {
 public:
  Sweep(Partition& partition, double gap, const Tuning& tuning, ThreadTeam& team)
      : partition_(partition),
        gap_(gap),
        team_(team),
        poller_(team),
        events_(partition, team),
        line_(partition.size()),
        placeOf_(partition.size(), kNone),
        ceilings_(events_.corners, partition.size(), kUpper, tuning.shortList, team),
        floors_(events_.corners, partition.size(), kLower, tuning.shortList, team) {}

  void run() {
    for (std::uint32_t rank = 0, end = 0; rank < events_.size(); rank = end) {
      if (rank >= warmUntil_ && line_.size() > kFitsCache) warmCache(rank);

      // Once the pieces that start at a point have entered, all that have it share a cover.
      const Point corner = events_.corners[rank];
      unsigned roles = 0;
      for (; end < events_.size() && events_.corners[end] == corner; ++end) {
        poller_.tick();
        roles |= events_.roles[end];
        if ((events_.roles[end] & Events::kLeast) != 0) enter(events_.pieces[end]);
      }
      const std::uint32_t cover = partition_.coverOf(events_.pieces[rank]);
      const std::uint32_t place = placeOf_[cover];
      if ((roles & Events::kOnLower) != 0) file(ceilings_, line_.below(place), cover, kLower, rank);
      if ((roles & Events::kOnUpper) != 0) file(floors_, line_.above(place), cover, kUpper, rank);
      if (line_.greatest(place) == corner) leave(cover);
    }
  }

 private:
  /// A long sweep line is all cache misses. This takes those of the next few events together: each
  /// loop's loads are independent, and each follows the pointers that the last has fetched.
  void warmCache(std::size_t first) {
    warmUntil_ = std::min(first + SweepLine::kScouts, events_.size());
    std::array<Point, SweepLine::kScouts> entering;
    std::array<std::uint32_t, 3 * SweepLine::kScouts> pieces;
    std::size_t count = 0;
    for (std::size_t rank = first; rank < warmUntil_; ++rank) {
      CONVEX_COVER_PREFETCH(line_.addressOf(events_.pieces[rank]));
      CONVEX_COVER_PREFETCH(&placeOf_[events_.pieces[rank]]);
      if ((events_.roles[rank] & Events::kLeast) != 0) entering[count++] = events_.corners[rank];
    }
    line_.scout(std::span(entering).first(count), pieces);
    for (std::size_t rank = first; rank < warmUntil_; ++rank) {
      const std::uint32_t piece = events_.pieces[rank];
      if (placeOf_[piece] == piece && partition_.sets().isRoot(piece)) pieces[count++] = piece;
    }
    for (std::size_t i = 0, places = count; i < places; ++i) {
      pieces[count++] = line_.below(pieces[i]);
      pieces[count++] = line_.above(pieces[i]);
    }
    for (const std::uint32_t piece : std::span(pieces).first(count)) {
      if (piece == kNone) continue;
      CONVEX_COVER_PREFETCH(line_.addressOf(piece));
      CONVEX_COVER_PREFETCH(partition_.sets().addressOf(piece));
      CONVEX_COVER_PREFETCH(partition_.piece(piece).points);
      CONVEX_COVER_PREFETCH(partition_.piece(piece).points + partition_.piece(piece).size);
    }
    for (std::size_t rank = first; rank < warmUntil_; ++rank) {
      CONVEX_COVER_PREFETCH(partition_.piece(events_.pieces[rank]).points);
    }
  }

  void enter(std::uint32_t piece) {
    const Ring& ring = partition_.piece(piece);
    line_.open(piece, ring.points[0], ring.points[ring.greatest]);
    placeOf_[piece] = piece;
    settle(piece);
    constexpr std::size_t kReportEvery = 1024;
    if (++entered_ % kReportEvery == 0) team_.advance(kReportEvery);
  }

  void leave(std::uint32_t cover) {
    const std::uint32_t place = std::exchange(placeOf_[cover], kNone);
    const std::uint32_t under = line_.below(place);
    const std::uint32_t over = line_.above(place);
    line_.close(place);
    if (under != kNone && absorbIfReached(under, over)) settle(under);
  }

  /// Shoots the vertical ray from a corner of `cover` to its neighbour, and keeps it there.
  void file(FiledCorners& lists, std::uint32_t neighbour, std::uint32_t cover, Side side,
            std::uint32_t rank) {
    if (neighbour == kNone) return;
    if (partition_.hasGrown(cover) && partition_.visit(cover, [&](const auto& hull) {
          return beyond(hull, side, events_.corners[rank]) < 0;
        })) {
      return;
    }
    const std::uint32_t target = partition_.coverOf(neighbour);
    lists.file(target, rank);
    partition_.sets().addWeight(target);
  }

  /// Grows the cover at a place until it holds no filed corner and reaches neither neighbour.
  void settle(std::uint32_t place) {
    do {
      while (!enclosed_.empty()) {
        const std::uint32_t piece = events_.pieces[enclosed_.back()];
        enclosed_.pop_back();
        poller_.tick();
        if (partition_.coverOf(piece) != partition_.coverOf(place)) absorb(place, piece);
      }
    } while (absorbIfReached(place, line_.above(place)) ||
             absorbIfReached(place, line_.below(place)));
  }

  bool absorbIfReached(std::uint32_t place, std::uint32_t neighbour) {
    if (neighbour == kNone) return false;
    poller_.tick();
    const bool reached = partition_.visit(partition_.coverOf(place), [&](const auto& a) {
      return partition_.visit(partition_.coverOf(neighbour),
                              [&](const auto& b) { return areWithin(a, b, gap_); });
    });
    if (reached) absorb(place, neighbour);
    return reached;
  }

  /// Any covers between the two on the line now meet the merged hull, so settle() takes them next.
  void absorb(std::uint32_t place, std::uint32_t piece) {
    const std::uint32_t vacated = placeOf_[partition_.coverOf(piece)];
    if (vacated != kNone) line_.close(vacated);
    const UnionFind::Roots roots = partition_.merge(place, piece);
    placeOf_[roots.heavy] = place;
    partition_.visit(roots.heavy, [&](const auto& hull) {
      line_.setSpine(place, hull.least, hull.greatest);
      ceilings_.merge(roots, hull, partition_.newEdges(), enclosed_);
      floors_.merge(roots, hull, partition_.newEdges(), enclosed_);
    });
  }

  Partition& partition_;
  double gap_;
  ThreadTeam& team_;
  CancelPoller poller_;
  Events events_;
  SweepLine line_;
  Buffer<std::uint32_t> placeOf_;  ///< For each cover, its place on the line or kNone.
  FiledCorners ceilings_;
  FiledCorners floors_;
  std::vector<std::uint32_t> enclosed_;  ///< Filed corners that the growing hull holds.
  std::size_t entered_ = 0;
  std::size_t warmUntil_ = 0;
};

}  // namespace

void sweep(Partition& partition, double gap, const Tuning& tuning, ThreadTeam& team) {
  Sweep(partition, gap, tuning, team).run();
}

}  // namespace convex_cover::detail
