#include "decompose/attempt.h"

#include <algorithm>

#include "decompose/greedy.h"
#include "decompose/recut.h"
#include "mesh/ears.h"
#include "mesh/overlay.h"

namespace convex_cover::detail::decomposing {
namespace {

/// A cover with fewer pieces is not worth cutting again.
constexpr std::size_t kManyPieces = 24;

/// So many pieces are cut anew at a time. Three times as many save under 1% on a coast.
constexpr std::size_t kWindow = 16;

/// Fills each patch of free triangles that filled ones enclose, if all of it is allowed.
void fillHoles(Mesh& mesh, FreeSpace& space, Pace& pace) {
  std::vector<bool> isSeen(mesh.size());
  std::vector<Id> patch;
  const auto add = [&](Id half) {
    if (!mesh.isFree(half) || isSeen[half]) return;
    for (const Id side : mesh.triangle(half)) isSeen[side] = true;
    patch.push_back(half);
  };
  for (Id first = 0; first < mesh.size(); ++first) {
    patch.clear();
    add(first);
    bool isEnclosed = true;
    for (std::size_t i = 0; i < patch.size(); ++i) {
      pace.step();
      for (const Id side : mesh.triangle(patch[i])) {
        isEnclosed = isEnclosed && mesh.face(twin(side)) != Face::kOutside;
        add(twin(side));
      }
    }
    if (isEnclosed && std::ranges::all_of(patch, [&](Id half) { return space.allows(half); })) {
      for (const Id half : patch) mesh.setFace(half, Face::kFilled);
    }
  }
}

enum class Take { kHoles, kAllAllowed };

/// The outline of the pieces and of what else it takes.
Region outlineOf(Attempt& attempt, Take take, Pace& pace) {
  Mesh grown = attempt.mesh;
  for (Id half = 0; half < grown.size(); ++half) {
    if (grown.isFree(half) && (attempt.pieces.isTaken(half) ||
                               (take == Take::kAllAllowed && attempt.space.allows(half)))) {
      grown.setFace(half, Face::kFilled);
    }
  }
  fillHoles(grown, attempt.space, pace);
  return outlineOf(grown);
}

/// Returns the number of pieces before they took any free space.
std::size_t putTogether(Attempt& attempt, std::size_t window, Pace& pace) {
  joinTriangles(attempt.mesh, attempt.pieces, pace);
  recutWindows(attempt.mesh, attempt.pieces, window, pace);
  const std::size_t joined = attempt.pieces.size();
  mergeNeighbours(attempt.mesh, attempt.pieces, attempt.space, pace);
  return joined;
}

std::unique_ptr<Attempt> improve(std::unique_ptr<Attempt> best, Limits& limits, Pace& pace) {
  if (limits.tolerance.isZero()) {
    joinTriangles(best->mesh, best->pieces, pace);
    recutWindows(best->mesh, best->pieces, kWindow, pace);
    return best;
  }
  const std::size_t joined = putTogether(*best, 0, pace);

  // Where merging saves little, the cuts matter most, and are worth a search.
  const bool isTight = best->pieces.size() > joined / 2;
  const auto tryAgain = [&](Take take, std::size_t fewerThan) {
    auto fresh = std::make_unique<Attempt>(outlineOf(*best, take, pace), limits.frame, limits,
                                           best->pieces.maxCorners(), pace);
    putTogether(*fresh, isTight ? kWindow / 2 : 0, pace);
    if (fresh->pieces.size() < fewerThan) best = std::move(fresh);
  };
  // Where the limits are loose, as off a ragged coast, cutting round what they forbid may take
  // fewer pieces. Those add much more area, so they must save a good share.
  std::size_t count = best->pieces.size();
  if (count >= kManyPieces && (count < joined / 4 || best->space.refusesAtMost(count / 4))) {
    tryAgain(Take::kAllAllowed, count - count / 4);
  }
  // Merging jams where small pieces lie against large ones, and new cuts free it. Each pass must
  // save a share of the pieces, so all together cost a multiple of the first.
  do {
    count = best->pieces.size();
    if (count >= (isTight ? 3 : kManyPieces)) tryAgain(Take::kHoles, count);
  } while (best->pieces.size() < count - count / 8);
  return best;
}

bool isWithinCap(Attempt& attempt, std::size_t maxCorners) {
  std::vector<Point> corners;
  return std::ranges::all_of(attempt.pieces.boundaries(), [&](Id half) {
    attempt.pieces.listCorners(half, corners);
    return corners.size() <= maxCorners;
  });
}

/// The region with fewer corners on its bends, where the limits allow.
Region withFewerCorners(const Region& region, Limits& limits, Pace& pace) {
  const auto allows = [&](const Triangle& ear) { return limits.allowsNew(ear, 0); };
  Region eared = withEars(region, {false, limits.maxCorners - 2, allows}, pace);
  if (!eared.isTangled) return region;
  Region clean = fillPositive(eared.rings(), pace);
  // Where ears cross something, the rounded edges must meet the limits too.
  pace.sort(eared.points);
  bool isAllowed = true;
  clean.rings().forEach([&](std::span<const Point> ring) {
    for (std::size_t i = 0; i < ring.size() && isAllowed; ++i) {
      if (std::binary_search(eared.points.begin(), eared.points.end(), ring[i])) continue;
      for (const Point end :
           {ring[(i + 1) % ring.size()], ring[(i + ring.size() - 1) % ring.size()]}) {
        isAllowed = isAllowed && limits.allowsNew({end, ring[i], end}, clean.drift);
      }
    }
  });
  return isAllowed ? clean : region;
}

}  // namespace

Attempt::Attempt(const Region& region, std::span<const Point> furtherPoints, Limits& limits,
                 std::size_t maxCorners, Pace& pace)
    : mesh(triangulate(region, furtherPoints, pace)),
      space(mesh, limits, pace),
      pieces(mesh, maxCorners, pace) {}

std::unique_ptr<Attempt> cutRegion(const Region& region, std::span<const Point> whole,
                                   Limits& limits, Pace& pace) {
  // With room for new corners, the cap is met afterwards.
  const std::size_t cap = limits.room != nullptr ? SIZE_MAX : limits.maxCorners;
  auto best =
      std::make_unique<Attempt>(region, whole.empty() ? limits.frame : whole, limits, cap, pace);
  if (!whole.empty() && best->space.refusesAtMost(0)) return nullptr;
  best = improve(std::move(best), limits, pace);
  if (cap == limits.maxCorners || isWithinCap(*best, limits.maxCorners)) return best;
  const Region outline = withFewerCorners(outlineOf(*best, Take::kHoles, pace), limits, pace);
  best = std::make_unique<Attempt>(outline, limits.frame, limits, limits.maxCorners, pace);
  return improve(std::move(best), limits, pace);
}

}  // namespace convex_cover::detail::decomposing
