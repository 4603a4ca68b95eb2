#include "decompose/attempt.h"

#include <algorithm>

#include "decompose/greedy.h"
#include "mesh/overlay.h"

namespace convex_cover::detail::decomposing {
namespace {

/// A cover with fewer pieces is not worth cutting again.
constexpr std::size_t kManyPieces = 24;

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

/// Starts afresh from the outline of the pieces and of what else it takes.
std::unique_ptr<Attempt> recut(Attempt& last, Take take, Limits& limits, Pace& pace) {
  Region outline;
  {
    Mesh grown = *last.mesh;
    for (Id half = 0; half < grown.size(); ++half) {
      if (grown.isFree(half) &&
          (last.pieces.isTaken(half) || (take == Take::kAllAllowed && last.space.allows(half)))) {
        grown.setFace(half, Face::kFilled);
      }
    }
    fillHoles(grown, last.space, pace);
    outline = outlineOf(grown);
  }
  auto fresh = std::make_unique<Attempt>(std::make_shared<Mesh>(triangulate(outline, {}, pace)),
                                         limits, pace);
  joinTriangles(*fresh->mesh, fresh->pieces, pace);
  mergeNeighbours(*fresh->mesh, fresh->pieces, fresh->space, pace);
  return fresh;
}

}  // namespace

std::unique_ptr<Attempt> improve(std::unique_ptr<Attempt> best, Limits& limits, Pace& pace) {
  joinTriangles(*best->mesh, best->pieces, pace);
  if (limits.tolerance.isZero()) return best;
  const std::size_t joined = best->pieces.size();
  mergeNeighbours(*best->mesh, best->pieces, best->space, pace);

  const auto tryAgain = [&](Take take, std::size_t fewerThan) {
    std::unique_ptr<Attempt> fresh = recut(*best, take, limits, pace);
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
    if (count >= kManyPieces) tryAgain(Take::kHoles, count);
  } while (best->pieces.size() < count - count / 16);
  return best;
}

}  // namespace convex_cover::detail::decomposing
