#include "simplify/fitter.h"

#include <algorithm>

#include "hull/convex_hull.h"
#include "hull/queries.h"

namespace convex_cover::detail::simplifying {
namespace {

/// The distance between doubles where the ring lies, along each axis.
Point spacingAt(const Ring& ring) {
  const auto spacing = [](double low, double high) {
    const double scale = scaleFor(low, high);
    return scaledSpacing(scale) / scale;
  };
  const Box box = Box::of(ring);
  return {spacing(box.minX, box.maxX), spacing(box.minY, box.maxY)};
}

/// Exact. Walks both boundaries once: each edge is tested against the corner furthest out from it.
bool holds(const Ring& outer, const Ring& inner) {
  if (outer.size < 3 || inner.points[0] < outer.points[0]) return false;
  std::size_t corner = 0;
  for (std::size_t edge = 0; edge < outer.size; ++edge) {
    const Point from = outer.points[edge];
    const Point to = outer.points[edge + 1];
    const bool isLower = edge < outer.greatest;
    if (!isLower) corner = std::max<std::size_t>(corner, inner.greatest);
    const std::size_t chainEnd = isLower ? inner.greatest : inner.size;
    while (corner < chainEnd &&
           cross(from, to, inner.points[corner], inner.points[corner + 1]) < 0) {
      ++corner;
    }
    if (orient(from, to, inner.points[corner]) < 0) return false;
  }
  return true;
}

}  // namespace

std::optional<Ring> Fitter::ringOf(const Cycle& cycle) {
  if (!(cycle.addedArea < HUGE_VAL)) return std::nullopt;
  corners_.clear();
  for (std::size_t i = 0; i < cycle.lines.size(); ++i) {
    const auto corner = tangents_.outerApex(cycle.lines[i], lineAfter(cycle, i, tangents_));
    if (!corner) return std::nullopt;
    corners_.push_back(*corner);
  }
  std::rotate(corners_.begin(), std::min_element(corners_.begin(), corners_.end()), corners_.end());
  store_.clear();
  const Ring ring = convexHullOfRing(corners_, store_);
  return holds(ring, hull_) ? std::optional(ring) : std::nullopt;
}

/// Searches the lines that touch `guide`, which holds the hull: with no obstacles at first, and
/// again each time that the result meets new ones.
std::optional<Ring> Fitter::steer(const Ring& guide, CornerGoal goal, Slot self, Boundary avoided) {
  constexpr double kMostSpacings = 0x1p20;
  tangents_.reset(guide);
  double spacings = 0;
  while (spacings <= kMostSpacings) {
    std::vector<Ring> rings;
    rings.reserve(blockers_.size());
    for (const Slot slot : blockers_) rings.push_back(layout_.ring(slot, avoided));
    const Point spacing = spacings > 0 ? spacingAt(guide) : Point{0, 0};
    obstacles_.reset(std::move(rings),
                     std::min(DBL_MAX, layout_.gap() + spacings * std::max(spacing.x, spacing.y)));
    const Cycle* cycle = search_.run(Ears(tangents_, obstacles_, poller_), goal);
    const std::optional<Ring> ring = cycle != nullptr ? ringOf(*cycle) : std::nullopt;
    wasLostToRounding_ = cycle != nullptr && !ring;
    if (!ring) break;
    // A spike may cross very many, of which a few near ones are enough to stop it.
    layout_.findNear(*ring, avoided, self, near_, kManyNeighbours + blockers_.size());
    addedArea_ = cycle->addedArea;
    if (near_.empty()) return ring;

    const std::size_t known = blockers_.size();
    blockers_.insert(blockers_.end(), near_.begin(), near_.end());
    std::ranges::sort(blockers_);
    blockers_.erase(std::unique(blockers_.begin(), blockers_.end()), blockers_.end());
    // If the search knew them all, rounding a corner outwards used up the room: leave more.
    if (blockers_.size() == known) spacings = std::max(4.0, 64 * spacings);
  }
  return std::nullopt;
}

/// Whether the ring just found adds over twice what as many corners would with no neighbours.
bool Fitter::isLongDetour(const Ring& ring) {
  obstacles_.reset({}, 0);
  const Cycle* inTheOpen =
      search_.run(Ears(tangents_, obstacles_, poller_), {ring.size, ring.size});
  return inTheOpen != nullptr && addedArea_ > 2 * inTheOpen->addedArea;
}

/// A guide round the hull. Its corners are on a coarse grid, so that its edges turn clearly.
std::optional<Ring> Fitter::thickened(const Ring& hull, double spacings) {
  const Point by = spacings * spacingAt(hull);
  corners_.clear();
  for (const Point p : hull.corners()) {
    const Point low{(std::round(p.x / by.x) - 1) * by.x, (std::round(p.y / by.y) - 1) * by.y};
    const Point high = low + 2 * by;
    corners_.insert(corners_.end(), {low, {high.x, low.y}, high, {low.x, high.y}});
  }
  if (!std::ranges::all_of(corners_, isInRange)) return std::nullopt;
  thickStore_.clear();
  return convexHull(corners_, thickStore_);
}

std::optional<Ring> Fitter::fit(const Ring& hull, CornerGoal goal, Slot self, Boundary avoided) {
  blockers_.clear();
  if (hull.size <= goal.wanted) return hull;
  hull_ = hull;
  std::optional<Ring> ring = steer(hull, goal, self, avoided);

  // The last few corners can cost far more than all the rest: a waste if the goal is missed anyway.
  while (!blockers_.empty() && ring && ring->size > goal.wanted && isLongDetour(*ring)) {
    const std::size_t more = ring->size + stepFrom(ring->size);
    const bool mayHelp = more < hull.size && more <= goal.tolerated;
    ring = mayHelp ? steer(hull, {more, goal.tolerated}, self, avoided) : std::nullopt;
    if (ring && ring->size < more) break;
  }

  // Rounding misleads the search where the hull is thin, or its edges are all but in line.
  for (const double spacings : {0x1p3, 0x1p8, 0x1p14, 0x1p20, 0x1p26}) {
    const bool isBlocked = !blockers_.empty() && !wasLostToRounding_;
    if (isBlocked || (ring && ring->size <= goal.wanted)) break;
    const std::optional<Ring> thick = thickened(hull, spacings);
    if (thick) ring = steer(*thick, goal, self, avoided);
  }
  if (ring && ring->size < hull.size) return ring;
  return hull.size <= goal.tolerated ? std::optional(hull) : std::nullopt;
}

}  // namespace convex_cover::detail::simplifying
