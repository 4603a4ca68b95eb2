#pragma once

#include <optional>
#include <span>

#include "route/places.h"

namespace convex_cover::detail::routing {

/// What each corner sees of the other corners and of the goals, kept for many searches. It holds
/// the segments that touch the obstacles at both ends, less those that lead only into dead ends.
/// Those of a flank are sorted from its wall outwards, so the ones that go on tautly from any
/// direction are a run at its start.
class TangentGraph {
 public:
  struct Edge {
    double length;
    Id node;    ///< As in Sight.
    Id onward;  ///< For edgesUpTo(); kNone at a goal.
  };

  /// Nothing if there would be more edges than that.
  static std::optional<TangentGraph> build(const FreeMesh& mesh, const Goals& goals,
                                           std::size_t mostEdges, ThreadTeam& team);

  /// The end of the run of edges that are taut after `behind`, or kNone if there are none.
  Id onwardFrom(Id corner, Point behind) const;

  std::span<const Edge> edgesUpTo(Id corner, Id onward) const {
    return {edges_.data() + starts_[flankOf(corner, onward)], edges_.data() + onward};
  }

  std::span<const Edge> edgesOf(Id corner) const {
    return {edges_.data() + starts_[2 * corner], edges_.data() + starts_[2 * corner + 2]};
  }

 private:
  TangentGraph(const FreeMesh& mesh, const Goals& goals) : mesh_(&mesh), goals_(&goals) {}

  Id flankOf(Id corner, Id onward) const {
    return 2 * corner + (onward > starts_[2 * corner + 1] ? 1 : 0);
  }

  Point pointOf(Id node) const {
    const Id corners = mesh_->cornerCount();
    return node < corners ? mesh_->point(node) : goals_->places[node - corners];
  }

  bool findEdges(std::size_t mostEdges, ThreadTeam& team);
  void linkEdges(ThreadTeam& team);
  void dropDeadEnds(ThreadTeam& team);

  const FreeMesh* mesh_;
  const Goals* goals_;
  Buffer<Id> starts_;  ///< At 2 × corner + flank.
  Buffer<Edge> edges_;
};

}  // namespace convex_cover::detail::routing
