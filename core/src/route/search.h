#pragma once

#include <convex_cover/route.h>

#include <vector>

#include "route/frontier.h"
#include "route/sight.h"
#include "route/tangent_graph.h"

namespace convex_cover::detail::routing {

/// From the nearest of a run of places, to some goals.
struct Question {
  const Places& sources;
  Id begin;
  Id end;
  const Goals& goals;
  double maxLength;
  Id nearestBut = kNone;  ///< If it is a goal, the search ends at the first other one.
  const TangentGraph* graph = nullptr;  ///< Of these goals.
  double mostCorners = HUGE_VAL;        ///< The search gives up once it has left more.
};

/// Dijkstra's search over the corners; for a single goal, A*. With no graph it looks through the
/// mesh, and lets each cone wait in the queue until it may matter, as Polyanya does (Cui, Harabor
/// and Grastien, 2017). One for each thread.
///
/// A corner is left only in the directions that are taut after its best route. Rounding may hide
/// which of two routes is the best, so after a near tie it is left in all directions. Thus no
/// corner is left more than twice.
class Search {
 public:
  Search(const FreeMesh& mesh, Id goalCount, ThreadTeam& team);

  void run(const Question& question);

  // Of the last question, which must still exist:
  /// In the order of their lengths.
  const std::vector<Id>& reachedGoals() const { return reached_; }
  std::size_t cornersLeft() const { return cornersLeft_; }

  /// Adds the waypoints from the goal to its source that are not yet among them. Gives the route
  /// from the source.
  Routes::Route trace(Id goal, std::vector<Routes::Waypoint>& waypoints);

  // For Sight:
  void see(Id node, Point p);
  bool defers(const Cone& cone) { return cone.depth % kStride == kStride - 1 && deferIfFar(cone); }

 private:
  /// A cone's bound costs as much as a few triangles, so it is taken once in so many.
  static constexpr unsigned kStride = 4;

  // A label's state is the flank or the run of edges to go on by, or one of these. From kLeft on,
  // the corner does not wait for its turn. Once it has had one, its length and its parent stay.
  static constexpr Id kTied = kNone - 4;
  static constexpr Id kTiedLate = kNone - 3;
  static constexpr Id kLeft = kNone - 2;
  static constexpr Id kDone = kNone - 1;
  static constexpr Id kDeadEnd = kNone;

  struct Label {
    double length = HUGE_VAL;
    Id parent = kNone;  ///< A corner, or the number of nodes plus that of a source.
    Id state = kDeadEnd;
  };

  struct WaitingCone {
    Cone cone;
    Id eye;
  };

  void reset();
  std::size_t goalsToFind() const;
  Point pointOf(Id node) const;
  void standAt(Id node);
  Id takeNext();
  void leave(Id corner);
  void relax(std::span<const TangentGraph::Edge> edges, double before);
  bool mayMatter(double length, const Label& label) const;
  void arrive(Id node, double length, Id onward);
  void enqueue(Id node);
  bool deferIfFar(const Cone& cone);
  double leastThrough(const Cone& cone) const;

  const FreeMesh& mesh_;
  Sight sight_;
  CancelPoller poller_;
  Frontier frontier_;  ///< Of nodes; and past their number, of cones.
  Buffer<Label> labels_;
  Buffer<Id> labelled_;
  std::size_t labelledCount_ = 0;
  std::vector<const TangentGraph::Edge*> useful_;
  std::vector<WaitingCone> cones_;
  std::vector<Id> unusedCones_;
  std::vector<Id> reached_;
  std::size_t cornersLeft_ = 0;

  const Question* question_ = nullptr;
  std::optional<Point> aim_;
  double slack_ = 0;  ///< What the estimate of the rest of the way may lose to rounding.
  double limit_ = 0;

  Id eye_ = kNone;
  Point eyePoint_ = {};
  double eyeLength_ = 0;

  struct Traced {
    Id waypoint = kNone;
    Id source = kNone;
  };
  std::vector<Traced> traced_;  ///< For each node, and then each source of the question.
  std::vector<Id> trail_;
};

}  // namespace convex_cover::detail::routing
