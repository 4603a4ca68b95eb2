#include "simplify/cycle_search.h"

#include <bit>

#include "simplify/first_cycle.h"

namespace convex_cover::detail::simplifying {
namespace {

/// Up to this many edges, every one is a candidate in every round.
constexpr Position kFewEdges = 32;

/// Samples the lines between two, more densely where that matters more.
struct Sampler {
  const Tangents& tangents;
  Position stride;
  double finestEar;
  double finestCosine;

  /// The position between the two that is a multiple of the highest power of two, so an edge if
  /// there is one. The offset makes both positive.
  static Position roundestBetween(Position low, Position high) {
    const Position offset = Position{1} << 60;
    const auto first = static_cast<std::uint64_t>(low + offset);
    const auto last = static_cast<std::uint64_t>(high - 1 + offset);
    return static_cast<Position>(last & ~(std::bit_floor(first ^ last) - 1)) - offset;
  }

  bool shouldSplit(const Tangent& from, const Tangent& to) const {
    if (to.position - from.position <= stride) return false;
    if (!Tangents::meetAtCorner(from, to) &&
        (tangents.edges() <= kFewEdges || Tangents::earArea(from, to) > finestEar)) {
      return true;
    }
    // The bound on the depth holds where rounding has made the directions meaningless.
    return stride == 1 && to.position - from.position > kPerEdge / 32 &&
           tangents.cosineOfTurn(from, to) < finestCosine;
  }

  void addBetween(const Tangent& from, const Tangent& to, Windows& windows) const {
    if (!shouldSplit(from, to)) return;
    const Tangent middle = tangents.at(roundestBetween(from.position, to.position));
    addBetween(from, middle, windows);
    windows.add(middle);
    addBetween(middle, to, windows);
  }
};

/// Whether a line through the corner that `before` and `after` share, placed between `from` and
/// `to` so that the corner halves it, adds less than `area`. Needs `from` and `to` to diverge.
bool isBalancedLineCheaper(const Tangent& from, const Tangent& before, const Tangent& after,
                           const Tangent& to, double area) {
  const Point corner = before.last;
  const double run = wedge(to.direction, (corner - from.last) + (corner - to.first)) /
                     wedge(to.direction, from.direction);
  const Point direction = corner - from.last - run * from.direction;
  if (!(wedge(before.direction, direction) > 0 && wedge(direction, after.direction) > 0)) {
    return false;
  }
  const Tangent line{before.position + 1, direction,         corner, corner,
                     before.sweptToLast,  before.sweptToLast};
  return Tangents::earArea(from, line) + Tangents::earArea(line, to) < area;
}

/// With no obstacle, a line off the edges pays only if the lines beside it diverge, and then it is
/// best when its corner halves it. `cycle` is the best on the edges.
bool mayPivotPay(const Tangents& tangents, const Cycle& cycle) {
  const std::size_t count = cycle.lines.size();
  if (tangents.edges() > kFewEdges) {
    for (std::size_t i = 0; count > 8 && i < count; ++i) {
      if (wedge(cycle.lines[i].direction, cycle.lines[(i + 3) % count].direction) <= 0) return true;
    }
    return count <= 8;
  }
  const Position mostSpan = (tangents.edges() - static_cast<Position>(count) + 2) * kPerEdge;
  for (Position start = 0; start < tangents.lap(); start += kPerEdge) {
    const Tangent from = tangents.at(start);
    for (Position end = start + mostSpan; end >= start + 3 * kPerEdge; end -= kPerEdge) {
      const Tangent to = tangents.at(end);
      if (wedge(from.direction, to.direction) >= 0) break;
      for (Position edge = start + kPerEdge; edge + kPerEdge < end; edge += kPerEdge) {
        const Tangent before = tangents.at(edge);
        if (!(Tangents::earArea(from, before) < cycle.addedArea)) break;
        if (isBalancedLineCheaper(from, before, tangents.at(edge + kPerEdge), to,
                                  cycle.addedArea)) {
          return true;
        }
      }
    }
  }
  return false;
}

}  // namespace

/// Lets each line move anywhere up to the next, until that gains nothing. The areas of ears obey
/// the quadrangle inequality, so the cycle is then the best among the lines sampled.
void CycleSearch::slide(const Ears& ears, Position stride) {
  constexpr int kMostRounds = 24;
  constexpr double kWorthAnotherRound = 0.9999;
  const Tangents& tangents = ears.tangents;
  const std::size_t count = cycle_.lines.size();
  for (int round = 0; round < kMostRounds && cycle_.addedArea > 0; ++round) {
    // An ear's area goes by the cube of its span, so this gives some 16 samples a window.
    const Sampler sampler{tangents, stride, cycle_.addedArea / static_cast<double>(4096 * count),
                          ears.hasObstacles() ? 0.85 : 0.98};
    windows_.clear();
    for (std::size_t i = 0; i < count; ++i) {
      const Tangent next = lineAfter(cycle_, i, tangents);
      windows_.add(cycle_.lines[i]);
      sampler.addBetween(cycle_.lines[i], next, windows_);
      windows_.add(next);
      windows_.close();
    }
    const double before = cycle_.addedArea;
    windows_.improve(ears, cycle_);
    if (!(cycle_.addedArea < kWorthAnotherRound * before)) return;
  }
}

/// Lets each line move a little either way, in ever smaller steps.
void CycleSearch::zoom(const Ears& ears, Position stride) {
  const Tangents& tangents = ears.tangents;
  const std::size_t count = cycle_.lines.size();
  steps_.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    const Position before =
        i > 0 ? cycle_.lines[i - 1].position : cycle_.lines.back().position - tangents.lap();
    const Position span = lineAfter(cycle_, i, tangents).position - before;
    steps_[i] = static_cast<Position>(std::bit_floor(static_cast<std::uint64_t>(span / 8)));
  }
  while (std::ranges::max(steps_) >= stride && cycle_.addedArea > 0) {
    windows_.clear();
    for (std::size_t i = 0; i < count; ++i) {
      const Tangent& line = cycle_.lines[i];
      const Position step = std::max(steps_[i], stride);
      const Position below = (line.position - 1) & -step;
      const Position above = (line.position & -step) + step;
      for (const Position position : {below - step, below, line.position, above, above + step}) {
        windows_.add(position == line.position ? line : tangents.at(position));
      }
      windows_.close();
      steps_[i] /= 2;
    }
    windows_.improve(ears, cycle_);
  }
}

bool CycleSearch::start(const Ears& ears, std::size_t wanted, Position stride) {
  findFirstCycle(ears, wanted, stride, cycle_);
  return cycle_.lines.size() <= wanted;
}

void CycleSearch::polish(const Ears& ears, Position stride) {
  slide(ears, stride);
  if (stride == 1 || ears.tangents.edges() > kFewEdges) zoom(ears, stride);
}

const Cycle* CycleSearch::run(const Ears& ears, CornerGoal goal) {
  // With more lines than this, one off the edges gains next to nothing in steering.
  constexpr std::size_t kMostLinesToSteer = 32;
  const bool steers = ears.hasObstacles() && goal.wanted <= kMostLinesToSteer;
  if (!steers && start(ears, goal.wanted, kPerEdge)) {
    polish(ears, kPerEdge);
    if (mayPivotPay(ears.tangents, cycle_)) polish(ears, 1);
  } else {
    if (!start(ears, goal.wanted, 1) && cycle_.lines.size() > goal.tolerated) return nullptr;
    polish(ears, 1);
  }
  return &cycle_;
}

}  // namespace convex_cover::detail::simplifying
