#pragma once

#include <convex_cover/execution.h>
#include <convex_cover/geometries.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace convex_cover {

struct RouterOptions {
  /// As in CoverOptions. A line with no margin is a wall a few dozen roundings thick.
  double margin = 0;
  int segments = 5;
  std::span<const double> margins = {};

  /// Null, or polygons to stay inside. Lines and points count for nothing.
  const Geometries* boundary = nullptr;
  double boundaryMargin = 0;  ///< To keep from the edge of their union.

  /// With no boundary, each place that is asked about must lie in the bounding box of the obstacles
  /// and these points.
  std::span<const Point> extent = {};
};

/// Which places of `to` each place of `from` is paired with.
enum class Pairs {
  kAll,
  kNearest,       ///< The one with the shortest route.
  kNearestOther,  ///< Likewise, but never the one of the same index.
  kInTurn         ///< The one of the same index. The lists must be equally long.
};

struct RouteOptions {
  Pairs pairs = Pairs::kAll;

  /// If it is finite, the pairs with no route this short are left out.
  double maxLength = std::numeric_limits<double>::infinity();
};

/// Routes that share their waypoints.
struct Routes {
  static constexpr std::uint32_t kNone = UINT32_MAX;

  struct Waypoint {
    Point point;
    std::uint32_t next;  ///< An earlier waypoint, or kNone at the end of a route.

    /// The same number means the same point, throughout one call of findRoutes(). All are below the
    /// count of the places and the obstacles' corners.
    std::uint32_t number;
  };

  struct Route {
    std::uint32_t from;
    std::uint32_t to;     ///< kNone if the nearest was wanted, and none can be reached.
    double length;        ///< Infinite if there is no route.
    std::uint32_t first;  ///< A waypoint; kNone if there is no route.
  };

  std::vector<Route> list;
  std::vector<Waypoint> waypoints;
  bool runBackwards = false;  ///< Whether the waypoints lead from `to` to `from`.

  /// From `from` to `to`: two points or more, or none if there is no route.
  std::vector<Point> line(const Route& route) const;
};

namespace detail::routing {
class FreeMesh;
}

/// The free space round obstacles, with its border. A route stays in it exactly, and never passes
/// between two obstacles that touch. It is the shortest, to the rounding of its length.
///
/// Copies share their data, and any threads may ask at once. Each call throws Cancelled, and
/// std::invalid_argument for a bad option, a coordinate beyond 1e300, or a place off the extent.
class Router {
 public:
  explicit Router(const Geometries& obstacles, const RouterOptions& options = {},
                  const Execution& execution = {});

  /// Good only for the route between these two places, once both are snapped with that limit. It
  /// leaves out the obstacles that this route cannot reach, and so is much quicker to make.
  static Router forPair(const Geometries& obstacles, RouterOptions options, Point from, Point to,
                        double snapLimit = std::numeric_limits<double>::infinity(),
                        const Execution& execution = {});

  /// Each place itself if it is free; or else a free point within `limit`, if there is one. That is
  /// the nearest point of its region, to a few roundings. A region that holds other places is
  /// preferred to a nearer one that does not: docs/route.md has the rule.
  std::vector<std::optional<Point>> snap(std::span<const Point> places,
                                         double limit = std::numeric_limits<double>::infinity(),
                                         const Execution& execution = {}) const;

  /// Hands the routes to `take`, on the calling thread and a few at a time, so that memory does not
  /// grow with the number of pairs. They come in the order of `from` and then of `to`; but all
  /// pairs come in the order of `to` first if `from` has over 256 places and 4 times as many as
  /// `to`. A place that is not free has no route.
  void findRoutes(std::span<const Point> from, std::span<const Point> to,
                  const RouteOptions& options, const std::function<void(const Routes&)>& take,
                  const Execution& execution = {}) const;

 private:
  std::shared_ptr<const detail::routing::FreeMesh> mesh_;
};

}  // namespace convex_cover
