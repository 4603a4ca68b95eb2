#include "outline/referee.h"

namespace convex_cover::detail::outlining {

double Rules::leastAngle() const {
  constexpr double kDegree = std::numbers::pi / 180;
  return std::min(10.1 * chart.distortion(), 40.0) * kDegree;
}

Referee::Referee(Draft& draft, const Rules& rules)
    : draft_(draft), rules_(rules), sharpest_(std::cos(rules.leastAngle())) {}

bool Referee::settle() {
  const bool isAllowed = allows();
  isAllowed ? draft_.keep() : draft_.undo();
  return isAllowed;
}

/// The cycle winds once round what the edit takes, and back round what it gives up.
bool Referee::allows() {
  added_.clear();
  cycle_.clear();
  draft_.forEachEdited([&](Id id, const Edge* old) {
    if (draft_.isLive(id) && !draft_.isNew(id)) return;
    if (old != nullptr) cycle_.push_back(old->reversed());
    if (!draft_.isLive(id)) return;
    added_.push_back(id);
    cycle_.push_back(draft_.edge(id));
  });
  if (cycle_.empty() || !hasSoundCorners()) return false;
  box_ = Box::empty();
  for (const Edge& edge : cycle_) box_.include(Box::of(edge.from));
  findNeighbours();
  return !hasCrossing() && (!draft_.mark().hasShrunk || holdsShapes()) &&
         avoids(rules_.tolerance) && avoids(rules_.clearPaths) && avoids(rules_.clearAreas) &&
         !rules_.clearAreas.hold({cycle_[0]}) && swallowRings() && hasSoundNewRings() &&
         keepsGap() && (allowsNeedles_ || !hasThinBridge());
}

bool Referee::isSharpened(Id id) const {
  const std::array p{draft_.before(id), draft_.at(id), draft_.after(id)};
  return isSharp(p[0], p[1], p[2]) && !(sharpness(p[0], p[1], p[2]) <= draft_.oldSharpness(id));
}

bool Referee::hasSoundCorners() const {
  const auto isSound = [&](Id id) {
    const std::array p{draft_.before(id), draft_.at(id), draft_.after(id)};
    return rules_.chart.reaches(p[1]) && rules_.chart.reaches(p[2]) && !isSharpened(id) &&
           (orient(p[0], p[1], p[2]) != 0 || dot(p[0], p[1], p[1], p[2]) > 0);
  };
  return std::ranges::all_of(added_,
                             [&](Id id) {
                               return rules_.chart.reaches(draft_.at(id)) &&
                                      rules_.chart.reaches(draft_.before(id));
                             }) &&
         std::ranges::all_of(added_,
                             [&](Id id) { return isSound(id) && isSound(draft_.next(id)); });
}

/// How far from the edge the other side of a thin bridge is looked for.
double Referee::bridgeReach(Id id) const {
  double length = 0;
  for (const Id edge : {draft_.previous(id), id, draft_.next(id)}) {
    length += lengthOf(draft_.edge(edge).along());
  }
  return length / kSlenderness;
}

void Referee::findNeighbours() {
  double reach = rules_.chart.clearance();
  for (const Id id : added_) reach = std::max(reach, bridgeReach(id));
  nearby_.clear();
  draft_.tree().any(box_.reach(reach), [&](Id id) {
    if (draft_.isLive(id) && !draft_.isNew(id)) nearby_.push_back(id);
    return false;
  });
}

bool Referee::hasCrossing() const {
  for (std::size_t i = 0; i < added_.size(); ++i) {
    const Id id = added_[i];
    const auto meets = [&](Id other) {
      return other != draft_.next(id) && other != draft_.previous(id) &&
             comesWithin(draft_.edge(id), draft_.edge(other), rules_.chart.clearance());
    };
    if (std::ranges::any_of(nearby_, meets) ||
        std::any_of(added_.begin(), added_.begin() + i, meets)) {
      return true;
    }
  }
  return false;
}

/// Beside an old edge the winding must not change, unless its whole polygon has been overrun.
bool Referee::swallowRings() {
  for (const Id id : nearby_) {
    if (!draft_.isLive(id) || !box_.meets(Box::of(draft_.at(id)))) continue;
    const int change = Probe{draft_.edge(id)}.winding(cycle_);
    if (change == 0) continue;
    if (change != 1 || (!added_.empty() && draft_.polygon(id) == draft_.polygon(added_[0]))) {
      return false;
    }
    draft_.removeRing(id);
  }
  return true;
}

/// A ring with no old edge may have been turned inside out, or have left its place.
bool Referee::hasSoundNewRings() const {
  return std::ranges::all_of(added_, [&](Id first) {
    for (Id id = draft_.next(first); id != first; id = draft_.next(id)) {
      if (id < first || !draft_.isNew(id)) return true;
    }
    const bool isHole = isClockwise(draft_.ring(first));
    if (!rules_.allowHoles && !rules_.hasFrame) return !isHole;
    const Probe inside{draft_.edge(first)};
    int winding = 0;
    for (const Id id : added_) winding += inside.crossing(draft_.edge(id));
    draft_.tree().any(inside.ray(), [&](Id id) {
      if (draft_.isLive(id) && !draft_.isNew(id)) winding += inside.crossing(draft_.edge(id));
      return false;
    });
    return winding == 1 && !(isHole && rules_.held.hold({inside.edge.reversed()}));
  });
}

bool Referee::holdsShapes() const {
  const double clearance = rules_.chart.clearance();
  return std::ranges::none_of(added_,
                              [&](Id id) {
                                return clearance > 0
                                           ? rules_.held.comeWithin(draft_.edge(id), clearance)
                                           : rules_.held.areEnteredBy(draft_.edge(id));
                              }) &&
         !rules_.held.anyStart(box_, [&](const Probe& probe) { return probe.winding(cycle_) < 0; });
}

bool Referee::avoids(const Walls& barrier) const {
  if (barrier.size() == 0) return true;
  // A path that was cut at the shapes has ends that are rounded.
  const Chart& chart = rules_.chart;
  const double clearance = chart.hasGrid() ? chart.clearance() : chart.grain() / 8;
  return std::ranges::none_of(
             cycle_, [&](const Edge& edge) { return barrier.comeWithin(edge, clearance); }) &&
         !barrier.anyStart(box_, [&](const Probe& probe) { return probe.winding(cycle_) != 0; });
}

bool Referee::keepsGap() {
  return rules_.gap == 0 || std::ranges::none_of(added_, [&](Id id) {
           const Edge& edge = draft_.edge(id);
           const auto own = draft_.rangeOfPolygon(id);
           const auto hasOthers = [&](unsigned level, std::size_t entry) {
             return !isUnder(level, entry, own.first, own.second);
           };
           const auto isTooNear = [&](Id other) {
             return draft_.isLive(other) && draft_.polygon(other) != draft_.polygon(id) &&
                    comesWithin(edge, draft_.edge(other), rules_.gap);
           };
           return anyWhere(draft_.tree(), edge.box().reach(rules_.gap), hasOthers, isTooNear,
                           draft_.tree().topLevel());
         });
}

bool Referee::hasThinBridge() const {
  for (std::size_t i = 0; i < added_.size(); ++i) {
    const Id id = added_[i];
    const double reach = bridgeReach(id);
    const Box zone = draft_.edge(id).box().reach(reach);
    const auto isThin = [&](Id other) {
      return draft_.isLive(other) && other != draft_.next(id) && other != draft_.previous(id) &&
             zone.meets(draft_.edge(other).box()) &&
             (isThinBetween(id, other, reach) || isThinBetween(other, id, reach));
    };
    if (std::ranges::any_of(nearby_, isThin) ||
        std::any_of(added_.begin(), added_.begin() + i, isThin)) {
      return true;
    }
  }
  return false;
}

/// Tries the chords to the second edge from the reflex ends of the first, and from the middle of
/// the stretch over which the two face each other.
bool Referee::isThinBetween(Id first, Id second, double reach) const {
  const Edge& own = draft_.edge(first);
  const Edge& other = draft_.edge(second);
  const auto isShortAndInside = [&](const Edge& chord) {
    return inner(chord.along(), chord.along()) < reach * reach &&
           orient(other.from, other.to, chord.from) > 0;
  };
  for (const Id end : {first, draft_.next(first)}) {
    const Edge chord{draft_.at(end), other.nearestTo(draft_.at(end))};
    if (isShortAndInside(chord) && !draft_.isConvex(end) && chord.to != draft_.before(end) &&
        chord.to != draft_.after(end) &&
        leadsInside(draft_.before(end), chord.from, draft_.after(end), chord.to) &&
        isFarFromShapes(chord)) {
      return true;
    }
  }
  const Edge facing{own.nearestTo(other.to), own.nearestTo(other.from)};
  if (!(inner(facing.along(), own.along()) > 0)) return false;
  const Edge chord{facing.at(0.5), other.nearestTo(facing.at(0.5))};
  return isShortAndInside(chord) && lengthOf(chord.along()) < lengthOf(facing.along()) &&
         orient(own.from, own.to, chord.to) > 0 && isFarFromShapes(chord);
}

/// Whether the nearest shapes on its two sides are too far apart for a bridge of its width.
bool Referee::isFarFromShapes(const Edge& chord) const {
  const double longest = 0.98 * kSlenderness / rules_.chart.distortion() * lengthOf(chord.along());
  const Point middle = chord.at(0.5);
  std::array nearest{HUGE_VAL, HUGE_VAL};
  const auto supports = [&](Id wall) {
    const Edge& edge = rules_.held[wall];
    const Point foot = edge.nearestTo(middle);
    if (comesWithin(edge, chord, rules_.chart.grain())) return true;
    double& least = nearest[wedge(chord.along(), foot - middle) > 0 ? 1 : 0];
    least = std::min(least, lengthOf(foot - middle));
    return nearest[0] + nearest[1] <= longest;
  };
  return !rules_.held.anyNear(chord, rules_.chart.grain(), supports) &&
         !rules_.held.tree().any(Box::of(middle).reach(longest), supports);
}

}  // namespace convex_cover::detail::outlining
