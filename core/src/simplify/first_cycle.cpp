#include "simplify/first_cycle.h"

#include <algorithm>
#include <utility>

namespace convex_cover::detail::simplifying {
namespace {

/// Goes round the polygon, taking each ear as large as is allowed.
struct GreedyWalk {
  const Ears& ears;
  Position stride;
  double mostArea;

  Tangent after(const Tangent& from) const {
    Tangent reached = ears.tangents.at(lastCorner(from.position) * kPerEdge);
    const auto advance = [&](Position step) {
      const Tangent next = ears.tangents.at(reached.position + step);
      const bool isAllowed = ears.allows(from, next, mostArea);
      if (isAllowed) reached = next;
      return isAllowed;
    };
    Position step = kPerEdge;
    while (advance(step)) step *= 2;
    for (step /= 2; step >= stride; step /= 2) advance(step);
    return reached;
  }

  /// One lap from line 0, and then the line that passes it. Gives up after `most` lines.
  void lap(std::size_t most, std::vector<Tangent>& lines) const {
    lines.assign(1, ears.tangents.at(0));
    while (lines.back().position < ears.tangents.lap() && lines.size() <= most + 1) {
      lines.push_back(after(lines.back()));
    }
  }

  /// A lap from another start may need one line fewer, and walking on tends towards such a start.
  void fewestLines(std::size_t enough, std::vector<Tangent>& lines) const {
    constexpr std::size_t kLaps = 6;
    lap(ears.tangents.edges(), lines);
    std::size_t count = lines.size() - 1;
    for (std::size_t start = 1; count > enough && start <= kLaps * count; ++start) {
      if (lines[start + count - 1].position - lines[start].position >= ears.tangents.lap()) {
        lines.erase(lines.begin(), lines.begin() + start);
        --count;
        break;
      }
      lines.push_back(after(lines.back()));
    }
    lines.resize(count);
  }
};

/// Bisects for the least bound on an ear's area under which `wanted` lines go round.
void evenOut(GreedyWalk walk, std::size_t wanted, std::vector<Tangent>& lines) {
  double enough = walk.mostArea;
  double tooLittle = enough * 0x1p-80;
  std::vector<Tangent> trial;
  for (int round = 0; round < 16 && lines.size() < wanted; ++round) {
    walk.mostArea = std::sqrt(enough * tooLittle);
    walk.lap(wanted, trial);
    trial.pop_back();
    if (trial.size() > wanted) {
      tooLittle = walk.mostArea;
    } else {
      enough = walk.mostArea;
      lines.swap(trial);
    }
  }
}

/// Splits the largest ears at an edge, until there are `wanted` lines or no ears.
void splitEars(const Tangents& tangents, std::size_t wanted, Cycle& cycle) {
  thread_local std::vector<std::pair<double, std::size_t>> ears;
  std::vector<Tangent>& lines = cycle.lines;
  while (lines.size() < wanted) {
    ears.clear();
    for (std::size_t i = 0; i < lines.size(); ++i) {
      const Tangent next = lineAfter(cycle, i, tangents);
      if (!Tangents::meetAtCorner(lines[i], next)) {
        ears.emplace_back(-Tangents::earArea(lines[i], next), i);
      }
    }
    if (ears.empty()) return;
    std::ranges::sort(ears);
    ears.resize(std::min(ears.size(), wanted - lines.size()));
    const std::size_t count = lines.size();
    for (const auto& [area, i] : ears) {
      const Position end =
          i + 1 < count ? lines[i + 1].position : lines[0].position + tangents.lap();
      const Position edge = (lastCorner(lines[i].position) + firstCorner(end) - 1) >> 1;
      lines.push_back(tangents.at(edge * kPerEdge));
    }
    std::ranges::sort(lines, {}, &Tangent::position);
  }
}

}  // namespace

void findFirstCycle(const Ears& ears, std::size_t wanted, Position stride, Cycle& cycle) {
  // With fewer lines than this, improving an uneven cycle is quicker than making it even.
  constexpr std::size_t kManyLines = 12;
  const GreedyWalk walk{ears, stride, ears.largestArea()};
  walk.fewestLines(wanted, cycle.lines);
  if (wanted > kManyLines && walk.mostArea > 0) evenOut(walk, wanted, cycle.lines);
  splitEars(ears.tangents, wanted, cycle);
  cycle.addedArea = 0;
  for (std::size_t i = 0; i < cycle.lines.size(); ++i) {
    cycle.addedArea += Tangents::earArea(cycle.lines[i], lineAfter(cycle, i, ears.tangents));
  }
}

}  // namespace convex_cover::detail::simplifying
