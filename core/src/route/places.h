#pragma once

#include <convex_cover/geometries.h>

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "route/free_mesh.h"

namespace convex_cover::detail::routing {

/// Points with the free triangles that hold them: none for a point in an obstacle, and several for
/// one on an edge or a vertex. The points must outlive it.
class Places {
 public:
  Places(const FreeMesh& mesh, std::span<const Point> points, ThreadTeam& team);

  Id size() const { return points_.size(); }
  Point operator[](Id place) const { return points_[place]; }
  std::span<const Id> trianglesOf(Id place) const { return triangles_[rankOf_[place]]; }

  /// More than one only where obstacles touch.
  std::span<const Id> regionsOf(Id place) const { return regions_[rankOf_[place]]; }

 private:
  std::span<const Point> points_;
  std::vector<Id> rankOf_;
  Lists<Id> triangles_;
  Lists<Id> regions_;
};

/// A run of places that a search looks out for, filed by triangle.
class Goals {
 public:
  Goals(const Places& places, Id begin, Id end);

  const Places& places;
  const Id begin;
  const Id end;

  template <class Visit>
  void forEachIn(Id triangle, Visit visit) const {
    if ((filter_[triangle / 64 & (filter_.size() - 1)] >> triangle % 64 & 1) == 0) return;
    auto entry = std::ranges::lower_bound(byTriangle_, std::pair(triangle, Id{0}));
    for (; entry != byTriangle_.end() && entry->first == triangle; ++entry) visit(entry->second);
  }

  std::size_t countIn(Id region) const { return std::ranges::equal_range(regions_, region).size(); }

 private:
  std::vector<std::pair<Id, Id>> byTriangle_;
  std::vector<std::uint64_t> filter_;  ///< A bit for each triangle, wrapped round.
  std::vector<Id> regions_;
};

}  // namespace convex_cover::detail::routing
