#include "outline/facing.h"

#include "mesh/overlay.h"
#include "support/sorting.h"

namespace convex_cover::detail::outlining {

std::vector<Facing> findFacing(const Region& region, Pace& pace, std::vector<Facing>* links) {
  const meshing::Mesh mesh = meshing::triangulate(region, {}, pace);
  std::vector<Point> vertices(mesh.vertices.size());
  for (Id i = 0; i < vertices.size(); ++i) vertices[i] = mesh.vertices[i];
  if (vertices.size() != region.points.size()) throw std::logic_error("outlines touch");
  const Buffer<Keyed> ofMesh = sortedByPoint(vertices, pace.team());
  const Buffer<Keyed> ofRegion = sortedByPoint(region.points, pace.team());
  std::vector<Id> pointOf(vertices.size());
  for (Id i = 0; i < vertices.size(); ++i) pointOf[ofMesh[i].index] = ofRegion[i].index;

  std::vector<Facing> facing;
  for (Id half = 0; half < mesh.size(); ++half) {
    if (!mesh.isFree(half)) continue;
    pace.step();
    if (mesh.isFilled(meshing::twin(half))) {
      facing.push_back({pointOf[mesh.head(half)], pointOf[mesh.apex(half)]});
    } else if (links != nullptr && mesh.origin(half) < mesh.head(half)) {
      links->push_back({pointOf[mesh.origin(half)], pointOf[mesh.head(half)]});
    }
  }
  return facing;
}

}  // namespace convex_cover::detail::outlining
