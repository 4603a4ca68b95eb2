// The moves that win area back.
#include "outline/moves.h"

namespace convex_cover::detail::outlining {
namespace {

/// An edge that turns inwards about a pivot, while its end slides along a track.
struct Swing {
  Point pivot;
  Edge track;
  bool isTrackInside;  ///< Whether it runs through the outline, so that a wall may cross it.

  /// Cuts the track short where the edge first meets a wall, and returns the point of contact.
  std::optional<Point> stopAtWalls(const Walls& walls, double slack) {
    const Point arm = track.from - pivot;
    const Point run = track.along();
    const double sense = wedge(arm, run) > 0 ? 1 : -1;
    const auto inward = [&](const Edge& edge) { return sense > 0 ? edge : edge.reversed(); };
    const LeftSide first(inward({pivot, track.from}), slack);
    const LeftSide far(inward(track), slack);
    LeftSide last(inward({track.to, pivot}), slack);
    const double armLength = lengthOf(arm);
    const double runLength = lengthOf(run);
    const Point start = track.from;
    double least = 1;
    std::optional<Point> contact;
    Box zone = Box::of(std::array{pivot, track.from, track.to}).reach(slack);
    const auto stop = [&](double share, Point at) {
      if (!(share < least)) return;
      least = share;
      contact = at;
      track.to = start + std::max(0.0, share) * run;
      last = LeftSide(inward({track.to, pivot}), slack);
      zone = Box::of(std::array{pivot, track.from, track.to}).reach(slack);
    };
    const auto isInSweep = [&](unsigned level, std::size_t entry) {
      const Box box = walls.tree().box(level, entry);
      return last.mayMeet(box) && first.mayMeet(box) && far.mayMeet(box);
    };
    const auto meet = [&](Id wall) {
      const Edge& edge = walls[wall];
      const Point d = edge.from - pivot;
      const double depth = sense * wedge(arm, d);
      const double ahead = sense * wedge(d, run);
      if (ahead > slack * runLength && depth >= -slack * armLength &&
          sense * wedge(run, edge.from - start) >= -slack * runLength) {
        stop(depth / ahead, edge.from);
      }
      if (isTrackInside && wedge(edge.along(), run) > 0) {
        const double along = wedge(start - edge.from, run) / wedge(edge.along(), run);
        const double share = inner(edge.at(along) - start, run) / inner(run, run);
        if (along >= 0 && along <= 1 && share * runLength >= -slack) stop(share, edge.at(along));
      }
      return false;
    };
    anyWhere(walls.tree(), zone, isInSweep, meet, walls.tree().topLevel());
    return contact;
  }
};

/// The four corners round an edge, in either direction.
struct Stretch {
  Point before;
  Point near;
  Point far;
  Point after;
  bool isFarConvex;
};

/// Rolls the edge over the walls from its near end, for as long as the arm that swings in is the
/// longer one. Each turn wins area, as the other arm takes less than this one gives.
void roll(Stretch& s, const Walls& walls, double slack, const Referee& referee) {
  constexpr int kMostTurns = 48;
  constexpr int kMostHalvings = 6;
  constexpr double kNearlyAll = 63.0 / 64;
  const Edge nearLine{s.before, s.near};
  const Point inwards = unit(s.isFarConvex ? s.after - s.far : s.far - s.after);
  Point pivot = s.near;
  for (int turn = 0; turn < kMostTurns; ++turn) {
    const double arm = lengthOf(s.far - pivot);
    if (arm <= (1 + 0x1p-16) * lengthOf(s.near - pivot)) return;
    double slide = s.isFarConvex ? kNearlyAll * lengthOf(s.after - s.far) : arm;
    const double balance = wedge((pivot - s.near) + (pivot - s.far), nearLine.along()) /
                           wedge(inwards, nearLine.along());
    if (balance > 0) slide = std::min(slide, balance);
    const auto nearEndFor = [&](Point far) {
      return pivot == s.near ? s.near : crossingOf(nearLine, {pivot, far});
    };
    const auto isUsable = [&](Point far) {
      const Point near = nearEndFor(far);
      return inner(near - s.before, nearLine.along()) > 0 &&
             inner(near - pivot, far - pivot) <= 0 && !referee.isSharp(s.before, near, far) &&
             !referee.isSharp(near, far, s.after);
    };
    for (int halvings = 0; !isUsable(s.far + slide * inwards); ++halvings) {
      if (halvings == kMostHalvings) return;
      slide /= 2;
    }
    Swing swing{pivot, {s.far, s.far + slide * inwards}, !s.isFarConvex};
    const std::optional<Point> contact = swing.stopAtWalls(walls, slack);
    if (swing.track.to != s.far) s.near = nearEndFor(swing.track.to);
    s.far = swing.track.to;
    if (!contact) return;
    pivot = *contact;
  }
}

}  // namespace

std::optional<Edge> Moves::tightest(Id id, double leastGain) const {
  const Id next = draft_.next(id);
  const Edge& old = draft_.edge(id);
  const double slack = rules_.chart.grain() / 16;
  Stretch there{draft_.before(id), old.from, old.to, draft_.after(next), draft_.isConvex(next)};
  roll(there, rules_.held, slack, referee_);
  Stretch back{there.after, there.far, there.near, there.before, draft_.isConvex(id)};
  roll(back, rules_.held, slack, referee_);
  const Edge tight{back.far, back.near};
  const double gain = ringArea(std::array{old.from, old.to, tight.to, tight.from});
  return gain > leastGain ? std::optional(tight) : std::nullopt;
}

bool Moves::refit(Id id, const Edge& tight, double share) {
  const Chart& chart = rules_.chart;
  const Id next = draft_.next(id);
  const Edge old = draft_.edge(id);
  Edge line{Edge{old.from, tight.from}.at(share), Edge{old.to, tight.to}.at(share)};
  const Point pad = (chart.hasGrid() ? 2 * chart.clearance() : chart.grain() / 4) * line.outwards();
  if (tight.from != old.from) line.from = line.from + pad;
  if (tight.to != old.to) line.to = line.to + pad;
  const auto from =
      tight.from == old.from ? old.from : chart.corner(draft_.edge(draft_.previous(id)), line);
  const auto to = tight.to == old.to ? old.to : chart.corner(line, draft_.edge(next));
  if (!from || !to) return false;
  if (*from != old.from) draft_.move(id, *from);
  if (*to != old.to) draft_.move(next, *to);
  return true;
}

}  // namespace convex_cover::detail::outlining
