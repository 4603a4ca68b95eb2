#include "route/places.h"

#include <bit>
#include <stdexcept>

#include "support/sorting.h"

namespace convex_cover::detail::routing {

Places::Places(const FreeMesh& mesh, std::span<const Point> points, ThreadTeam& team)
    : points_(points), rankOf_(points.size()) {
  if (points.size() > kNone / 8) throw std::length_error("there are too many places");
  for (const Point p : points) {
    meshing::requireModerate(Box::of(p));
    if (!mesh.isEnclosed() && !mesh.frame().meets(Box::of(p))) {
      throw std::invalid_argument("a place lies off the extent that the router was made for");
    }
  }
  CancelPoller poller(team);
  Id hint = 0;
  std::vector<Id> found;
  for (const Keyed item : sortedByPlace(points, team)) {
    poller.tick();
    rankOf_[item.index] = triangles_.size();
    mesh.locate(points[item.index], hint, found);
    triangles_.add(found);
    for (Id& triangle : found) triangle = mesh.regionOf(triangle);
    std::ranges::sort(found);
    regions_.add({found.begin(), std::unique(found.begin(), found.end())});
  }
}

Goals::Goals(const Places& places, Id begin, Id end) : places(places), begin(begin), end(end) {
  for (Id place = begin; place < end; ++place) {
    for (const Id triangle : places.trianglesOf(place)) byTriangle_.emplace_back(triangle, place);
    for (const Id region : places.regionsOf(place)) regions_.push_back(region);
  }
  std::ranges::sort(byTriangle_);
  std::ranges::sort(regions_);
  filter_.resize(std::bit_ceil(4 * byTriangle_.size() + 16));
  for (const auto& [triangle, place] : byTriangle_) {
    filter_[triangle / 64 & (filter_.size() - 1)] |= std::uint64_t{1} << triangle % 64;
  }
}

}  // namespace convex_cover::detail::routing
