#include "outline/moves.h"

namespace convex_cover::detail::outlining {
namespace {

bool isAhead(const Edge& edge, Point p) {
  return inner(p - edge.from, edge.along()) > 0;
}

Point turned(Point d, double angle) {
  return std::cos(angle) * d + std::sin(angle) * Point{-d.y, d.x};
}

}  // namespace

/// Parallel to the chord of the convex corner, from the line before its edges to the line after.
std::optional<Edge> Moves::tangentAt(Id id) const {
  const Edge& in = draft_.edge(draft_.previous(draft_.previous(id)));
  const Edge& out = draft_.edge(draft_.next(id));
  const Point corner = draft_.at(id);
  const Edge line{corner, corner + (out.from - in.to)};
  const Edge tangent{crossingOf(in, line), crossingOf(line, out)};
  const bool isSound = isAhead(in, tangent.from) && isAhead(out.reversed(), tangent.to) &&
                       !isAhead(line, tangent.from) && isAhead(line, tangent.to);
  return isSound ? std::optional(tangent) : std::nullopt;
}

double Moves::estimate(Kind kind, Id id) const {
  if (draft_.isTriangle(id)) return HUGE_VAL;
  const Edge& in = draft_.edge(draft_.previous(id));
  const Edge& own = draft_.edge(id);
  double area = -triangleArea(in.from, own.from, own.to);
  if (kind == Kind::kEdge) {
    const Edge& out = draft_.edge(draft_.next(id));
    const Point corner = crossingOf(in, out);
    if (!isAhead(in, corner) || !isAhead(out.reversed(), corner)) return HUGE_VAL;
    area = triangleArea(own.from, corner, own.to);
  } else if (area < 0) {
    const std::optional<Edge> tangent = tangentAt(id);
    if (!tangent) return HUGE_VAL;
    area = triangleArea(in.from, tangent->from, own.from) +
           triangleArea(own.from, tangent->to, own.to);
  }
  return area >= 0 ? area : HUGE_VAL;
}

bool Moves::drop(Kind kind, Id id) {
  if (estimate(kind, id) == HUGE_VAL) return false;
  const Id before = draft_.previous(id);
  const Id after = draft_.next(id);
  if (kind == Kind::kEdge) {
    const auto corner = rules_.chart.corner(draft_.edge(before), draft_.edge(after));
    if (corner) draft_.collapse(id, *corner);
    return corner.has_value();
  }
  if (draft_.isConvex(id)) {
    const Edge line{draft_.at(id), draft_.at(id) + (draft_.at(after) - draft_.at(before))};
    const auto first = rules_.chart.corner(draft_.edge(draft_.previous(before)), line);
    const auto second = rules_.chart.corner(line, draft_.edge(after));
    if (!first || !second) return false;
    draft_.move(before, *first);
    draft_.move(after, *second);
  }
  draft_.remove(id);
  return true;
}

bool Moves::join(Kind kind, Id first, Id second) {
  constexpr std::size_t kLongestBay = 24;
  constexpr int kMostDrops = 8;
  const bool isOneRing = draft_.polygon(first) == draft_.polygon(second);
  if (first == second || draft_.next(first) == second || draft_.next(second) == first ||
      (kind == Kind::kBay ? !isOneRing : isOneRing && !rules_.allowHoles)) {
    return false;
  }
  draft_.splice(first, second);
  if (draft_.mark().hasShrunk) return false;
  if (isOneRing && (draft_.next(first) == draft_.previous(first) ||
                    draft_.next(second) == draft_.previous(second))) {
    return false;
  }
  if (kind == Kind::kBay) {
    const double firstArea = ringArea(draft_.ring(first, kLongestBay));
    const double secondArea = ringArea(draft_.ring(second, kLongestBay));
    if (firstArea >= 0 && secondArea >= 0) return false;
    const bool isFirst = firstArea < 0 && (secondArea >= 0 || firstArea > secondArea);
    draft_.removeRing(isFirst ? first : second);
  }

  // Each further drop must lower the area that the edit pays for a corner.
  std::array links{first, second};
  for (int drops = 0; drops < kMostDrops; ++drops) {
    const Draft::Mark& mark = draft_.mark();
    double least = mark.savedCorners > 0 ? mark.addedArea / mark.savedCorners : HUGE_VAL;
    std::optional<std::pair<Kind, Id>> best;
    for (const Id link : links) {
      if (!draft_.isLive(link)) continue;
      const Id after = draft_.next(link);
      for (const std::pair<Kind, Id>& move : {std::pair{Kind::kCorner, link},
                                              {Kind::kCorner, after},
                                              {Kind::kEdge, draft_.previous(link)},
                                              {Kind::kEdge, link},
                                              {Kind::kEdge, after}}) {
        const double area = estimate(move.first, move.second);
        if (area < least * (1 - 0x1p-16)) std::tie(least, best) = std::pair(area, move);
      }
    }
    if (!best || !drop(best->first, best->second)) break;
    for (Id& link : links) {
      if (!draft_.isLive(link)) link = draft_.previous(link);
    }
  }
  return draft_.mark().savedCorners > 0;
}

bool Moves::make(Kind kind, Id id, Id other) {
  if (kind == Kind::kHole) {
    draft_.removeRing(id);
    return draft_.mark().addedArea >= 0;
  }
  return (kind >= Kind::kJoin ? join(kind, id, other) : drop(kind, id)) && bluntAll();
}

bool Moves::bluntAll() {
  edited_.clear();
  draft_.forEachEdited([&](Id id, const Edge* /*old*/) {
    if (draft_.isLive(id)) edited_.insert(edited_.end(), {id, draft_.next(id)});
  });
  return std::ranges::all_of(
      edited_, [&](Id id) { return !draft_.isLive(id) || !referee_.isSharpened(id) || blunt(id); });
}

bool Moves::blunt(Id id) {
  if (!draft_.isConvex(id)) return drop(Kind::kCorner, id);
  const double angle = 1.02 * rules_.leastAngle();
  const Point tip = draft_.at(id);
  const Id before = draft_.previous(id);
  const Id after = draft_.next(id);
  const Edge& in = draft_.edge(draft_.previous(before));
  const Edge& out = draft_.edge(after);
  const Edge widerIn{tip + turned(out.from - tip, angle), tip};
  const Edge widerOut{tip, tip + turned(in.to - tip, -angle)};
  const auto first = rules_.chart.corner(in, widerIn);
  const auto second = rules_.chart.corner(widerOut, out);
  const double firstArea = first && isAhead(in, *first) && isAhead(widerIn.reversed(), *first)
                               ? triangleArea(in.to, *first, tip)
                               : HUGE_VAL;
  const double secondArea = second && isAhead(out.reversed(), *second) && isAhead(widerOut, *second)
                                ? triangleArea(tip, *second, out.from)
                                : HUGE_VAL;
  if (firstArea < secondArea * (1 - 0x1p-16)) {
    draft_.move(before, *first);
  } else if (secondArea < HUGE_VAL) {
    draft_.move(after, *second);
  } else {
    return false;
  }
  return true;
}

bool Moves::cutCorner(Id id) {
  if (!draft_.isConvex(id)) return false;
  const Edge in = draft_.edge(draft_.previous(id));
  const Edge out = draft_.edge(id);
  const double size = 0x1p-8 * std::min(lengthOf(in.along()), lengthOf(out.along()));
  const Edge cut{in.to - size * unit(in.along()), in.to + size * unit(out.along())};
  if (draft_.insertAfter(id, cut.to) == kNone) return false;
  draft_.move(id, cut.from);
  const std::optional<Edge> tight = tightest(id, 0);
  if (!tight) return false;
  draft_.move(draft_.next(id), out.from);
  draft_.move(id, out.from);
  const Point pad = 2 * (rules_.chart.clearance() + rules_.chart.grain() / 8) * tight->outwards();
  const Edge line{tight->from + pad, tight->to + pad};
  const auto first = rules_.chart.corner(in, line);
  const auto second = rules_.chart.corner(line, out);
  if (!first || !second) return false;
  draft_.move(id, *first);
  draft_.move(draft_.next(id), *second);
  return true;
}

}  // namespace convex_cover::detail::outlining
