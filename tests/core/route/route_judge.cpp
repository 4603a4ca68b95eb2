#include "core/route/route_judge.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

#include "core/decompose/exact_plane.h"
#include "core/route/visibility_graph.h"
#include "mesh/solids.h"
#include "route/router.h"
#include "route/survey.h"
#include "support/oracle.h"

namespace convex_cover::testing {
namespace {

using LengthTable = std::vector<std::vector<double>>;

/// What the options of a scene refer to.
struct RouterInput {
  explicit RouterInput(const RouteScene& scene) : obstacles(geometriesOf(scene.obstacles)) {
    for (const Figure& obstacle : scene.obstacles) margins.push_back(obstacle.margin);
    if (scene.boundary) boundary = geometriesOf({*scene.boundary});
    options = {0, scene.segments, margins, scene.boundary ? &boundary : nullptr, 0, scene.places};
  }

  Geometries obstacles;
  Geometries boundary;
  std::vector<double> margins;
  RouterOptions options;
};

template <class... Values>
void expectOfRoutes(bool holds, const Values&... complaint) {
  if (holds) return;
  std::ostringstream out;
  ((out << std::setprecision(17) << complaint << ' '), ...);
  throw std::logic_error(out.str());
}

/// Whether no two edges overlap, so that each one bounds the inside.
bool hasPlainEdges(const Figure& figure) {
  std::vector<std::pair<Point, Point>> edges;
  for (const Vertices& ring : figure.rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const auto [a, b] = std::minmax(ring[i], ring[(i + 1) % ring.size()]);
      for (const auto& [c, d] : edges) {
        const bool areInLine = oracle::cross(a, b, a, c) == 0 && oracle::cross(a, b, a, d) == 0;
        if (areInLine && a < d && c < b) return false;
      }
      edges.emplace_back(a, b);
    }
  }
  return true;
}

/// Lengths are judged round the obstacles as drawn, with their margins and rounded crossings.
/// Safety is judged on the shapes as given, and so are the lengths where rounding closes no gap.
class RouteJudge {
 public:
  explicit RouteJudge(const RouteScene& scene)
      : scene_(scene),
        mesh_(detail::routing::freeMeshOf(input_.obstacles, input_.options, team_)),
        drawn_(drawnFigures(), nullptr),
        hasPlainBoundary_(!scene.boundary || hasPlainEdges(*scene.boundary)),
        given_(scene.obstacles, scene.boundary && hasPlainBoundary_ ? &*scene.boundary : nullptr) {
    const detail::Box& frame = mesh_->frame();
    rounding_ = 0x1p-44 * std::max({-frame.minX, -frame.minY, frame.maxX, frame.maxY});
  }

  void run() {
    const Router router = scene_.router();
    places_ = scene_.places;
    const std::vector<std::optional<Point>> snapped = router.snap(scene_.places);
    for (const std::optional<Point>& point : snapped) {
      if (point && std::ranges::count(places_, *point) == 0) places_.push_back(*point);
    }
    lengths_ = drawn_.lengthsBetween(places_);
    for (std::size_t i = 0; i < places_.size(); ++i) {
      // With nothing else in the plane, a place has no step to take.
      if (!scene_.boundary && std::isinf(drawn_.clearanceOf(places_[i]))) lengths_[i][i] = 0;
      if (!mesh_->frame().meets(detail::Box::of(places_[i]))) lengths_[i][i] = HUGE_VAL;
    }
    checkSnapping(router, snapped);
    if (isOnGrid()) compareWithGiven();

    const double someLength = lengths_[0].back();
    for (const double limit : {HUGE_VAL, std::isinf(someLength) ? 0 : 0.9 * someLength}) {
      for (const Pairs pairs : {Pairs::kAll, Pairs::kNearestOther}) {
        for (const double cost : {HUGE_VAL, -1.0}) check(places_, places_, {pairs, limit}, cost);
      }
      const Vertices few(places_.begin(), places_.begin() + places_.size() / 2);
      const Vertices rest(places_.begin() + places_.size() / 2, places_.end());
      check(rest, few, {Pairs::kNearest, limit});
      check({rest[0]}, few, {Pairs::kNearest, limit});
      Vertices from;
      Vertices to;
      for (const Point start : places_) {
        from.insert(from.end(), places_.size(), start);
        to.insert(to.end(), places_.begin(), places_.end());
      }
      check(from, to, {Pairs::kInTurn, limit});
    }
  }

 private:
  /// With a boundary, the frame is filled, and the world beyond it is never reached.
  std::vector<Figure> drawnFigures() {
    using namespace detail::meshing;
    Pace pace(team_, 1, 1);
    const CoverOptions margins{.segments = scene_.segments, .margins = input_.margins};
    std::vector<Region> parts{Solids(input_.obstacles, margins, Flat::kWall, pace).united()};
    if (scene_.boundary) parts.push_back(outsideOf(input_.boundary, mesh_->frame(), pace));
    Figure figure;
    unite(parts, pace).rings().forEach([&](auto ring) { figure.rings.push_back(copyOf(ring)); });
    return {figure};
  }

  bool isOnGrid() const {
    const auto isPlain = [](const Figure& figure) {
      return figure.margin == 0 && std::ranges::all_of(figure.rings, [](const Vertices& ring) {
               return std::ranges::all_of(ring, [](Point p) {
                 return std::abs(p.x) < 99 && p.x == std::round(p.x) && p.y == std::round(p.y);
               });
             });
    };
    return hasPlainBoundary_ && (!scene_.boundary || isPlain(*scene_.boundary)) &&
           std::ranges::all_of(scene_.obstacles, isPlain);
  }

  bool isFree(std::size_t place) const { return lengths_[place][place] == 0; }
  std::size_t indexOf(Point p) const { return std::ranges::find(places_, p) - places_.begin(); }

  static bool areClose(double a, double b, double slack = 0) {
    return a == b || std::abs(a - b) <= 0x1p-46 * std::min(a, b) + 64 * DBL_TRUE_MIN + slack;
  }

  void compareWithGiven() const {
    const LengthTable given = given_.lengthsBetween(scene_.places);
    for (std::size_t i = 0; i < given.size(); ++i) {
      for (std::size_t k = 0; k < i; ++k) {
        if (!isFree(i) || !isFree(k) || places_[i] == places_[k]) continue;
        expectOfRoutes(areClose(given[i][k], lengths_[i][k], 1e-9),
                       "drawing changes the length from", places_[i], "to", places_[k], given[i][k],
                       lengths_[i][k]);
      }
    }
  }

  void checkSnapping(const Router& router, const std::vector<std::optional<Point>>& snapped) const {
    const std::vector<std::optional<Point>> unmoved = router.snap(scene_.places, 0);
    for (std::size_t i = 0; i < snapped.size(); ++i) {
      const Point place = places_[i];
      expectOfRoutes(unmoved[i] == (isFree(i) ? std::optional(place) : std::nullopt),
                     "wrongly taken as free or not:", place);
      expectOfRoutes(snapped[i].has_value() == (mesh_->regionCount() > 0), "no landing for", place);
      if (!snapped[i]) continue;
      const Point landing = snapped[i].value_or(place);
      expectOfRoutes(isFree(indexOf(landing)), "a landing is not free:", landing);
      expectOfRoutes(!isFree(i) || landing == place, "a free place has moved:", place);
      if (isFree(i) || !isOnGrid()) continue;
      const Point alone = router.snap({&place, 1})[0].value_or(place);
      const double move = std::hypot(alone.x - place.x, alone.y - place.y);
      expectOfRoutes(scene_.boundary || areClose(move, drawn_.clearanceOf(place), rounding_),
                     "not the nearest landing for", place, alone);
    }
  }

  void checkMargins(const Vertices& line) const {
    for (const Figure& obstacle : scene_.obstacles) {
      if (obstacle.margin == 0) continue;
      exact::Grid grid;
      grid.fit(obstacle.margin);
      Scene all = obstacle.rings;
      all.push_back(line);
      for (const Vertices& ring : all) {
        for (const Point p : ring) grid.fit(p.x), grid.fit(p.y);
      }
      expectOfRoutes(
          exact::compareDistance(grid({line}, false), grid(obstacle.rings, obstacle.isPolygon),
                                 grid(obstacle.margin)) >= 0,
          "a route enters a margin, from", line.front(), "to", line.back());
    }
  }

  void checkLine(const Vertices& line, Point from, Point to, double length) {
    expectOfRoutes(line.size() >= 2 && line.front() == from && line.back() == to,
                   "a route has the wrong ends:", from, to);
    double sum = 0;
    for (std::size_t i = 1; i < line.size(); ++i) {
      sum += std::hypot(line[i].x - line[i - 1].x, line[i].y - line[i - 1].y);
    }
    expectOfRoutes(areClose(sum, length), "a line has another length, from", from, "to", to);
    if (!safeLines_.insert(to < from ? Vertices(line.rbegin(), line.rend()) : line).second) return;
    expectOfRoutes(drawn_.allows(line) && given_.allows(line), "unsafe route from", from, "to", to);
    checkMargins(line);
  }

  void check(const Vertices& from, const Vertices& to, const RouteOptions& options,
             double graphCost = HUGE_VAL) {
    const bool isNearest =
        options.pairs == Pairs::kNearest || options.pairs == Pairs::kNearestOther;
    const auto lengthOf = [&](std::size_t i, std::size_t k) {
      const bool areFree = isFree(indexOf(from[i])) && isFree(indexOf(to[k]));
      return areFree ? lengths_[indexOf(from[i])][indexOf(to[k])] : HUGE_VAL;
    };
    std::vector<Routes::Route> wanted;
    for (std::uint32_t i = 0; i < from.size(); ++i) {
      if (isNearest) wanted.push_back({i, Routes::kNone, HUGE_VAL, 0});
      for (std::uint32_t k = 0; k < to.size(); ++k) {
        if (options.pairs == Pairs::kAll || (options.pairs == Pairs::kInTurn && i == k)) {
          wanted.push_back({i, k, lengthOf(i, k), 0});
        } else if (isNearest && (options.pairs == Pairs::kNearest || i != k)) {
          wanted.back().length = std::min(wanted.back().length, lengthOf(i, k));
        }
      }
    }
    // Rounding decides for a route as long as the limit.
    const auto isOnLimit = [&](const Routes::Route& route) {
      return route.length != options.maxLength && areClose(route.length, options.maxLength);
    };
    if (std::ranges::any_of(wanted, isOnLimit)) return;
    std::erase_if(wanted, [&](const auto& route) { return route.length > options.maxLength; });

    std::size_t count = 0;
    const auto take = [&](const Routes& routes) {
      for (const Routes::Route& route : routes.list) {
        const int kind = static_cast<int>(options.pairs);
        expectOfRoutes(count < wanted.size(), "too many routes of kind", kind);
        const Routes::Route& want = wanted[count++];
        expectOfRoutes(route.from == want.from && (isNearest || route.to == want.to) &&
                           areClose(route.length, want.length),
                       "kind", kind, "cost", graphCost, "gives", route.from, route.to, route.length,
                       "for", want.from, want.to, want.length, "from", from[want.from]);
        if (std::isinf(route.length)) continue;
        checkLine(routes.line(route), from[route.from], to[route.to], route.length);
      }
    };
    survey(*mesh_, from, to, options, take, team_, {.cost = graphCost});
    expectOfRoutes(count == wanted.size(), "too few routes of kind",
                   static_cast<int>(options.pairs));
  }

  const RouteScene& scene_;
  RouterInput input_{scene_};
  detail::ThreadTeam team_{Execution()};
  std::shared_ptr<const detail::routing::FreeMesh> mesh_;
  VisibilityGraph drawn_;
  bool hasPlainBoundary_;
  VisibilityGraph given_;
  double rounding_;
  Vertices places_;  ///< Those of the scene, and then their landings.
  LengthTable lengths_;
  std::set<Vertices> safeLines_;
};

Figure randomObstacle(Random& random, Point at) {
  const auto box = [&](double x, double y, double width, double height) {
    const Point low{at.x + x, at.y + y};
    const Point high{low.x + width, low.y + height};
    return Vertices{low, {high.x, low.y}, high, {low.x, high.y}};
  };
  switch (random.integer(0, 7)) {
    case 0:
    case 1:
      return {{box(0, 0, 1, 1)}};
    case 2:
      return {{box(0, 0, random.integer(1, 3), random.integer(1, 3))}};
    case 3:
      return {{box(-2, -2, 4, 4),
               random.integer(0, 1) == 0 ? box(-1, -1, 2, 2) : gridShape(random, at, 2, 4)}};
    case 4:
    case 5:
      return {{gridShape(random, at, 3, 4)}, false};
    default:
      return {{gridShape(random, at, 2, 5)}};
  }
}

}  // namespace

Router RouteScene::router() const {
  const RouterInput input(*this);
  return Router(input.obstacles, input.options);
}

std::string RouteScene::text() const {
  std::ostringstream out;
  const auto printPoints = [&](const Vertices& points) {
    out << '{';
    for (const Point p : points) out << p << ", ";
    out << "}, ";
  };
  const auto printFigure = [&](const Figure& figure) {
    out << "Figure{{";
    std::ranges::for_each(figure.rings, printPoints);
    out << "}, " << std::boolalpha << figure.isPolygon << ", " << figure.margin << "},\n";
  };
  out << "{{";
  std::ranges::for_each(obstacles, printFigure);
  out << "}, ";
  printPoints(places);
  boundary ? printFigure(*boundary) : void(out << "{}, ");
  out << segments << '}';
  return out.str();
}

RouteScene randomRouteScene(Random& random) {
  const auto oneIn = [&](int count) { return random.integer(1, count) == 1; };
  const int side = random.integer(3, 12);
  const auto anywhere = [&](int steps) {
    return Point{1.0 * random.integer(0, side * steps) / steps,
                 1.0 * random.integer(0, side * steps) / steps};
  };
  Distortion distortion = oneIn(2) ? Distortion{1, {0, 0}} : Distortion::random(random);
  distortion.scale = std::min(distortion.scale, 1e298);
  // A slight turn leaves corners all but in line.
  const double sine = oneIn(4) ? random.real(0, 1) : 0;
  const auto move = [&](Point& p) { p = distortion({p.x - sine * p.y, p.y + sine * p.x}); };
  const bool hasMargins = oneIn(5);

  RouteScene scene;
  scene.segments = random.integer(1, 2);
  for (int i = random.integer(0, hasMargins ? 4 : 9); i > 0; --i) {
    Figure& obstacle = scene.obstacles.emplace_back(randomObstacle(random, anywhere(1)));
    if (hasMargins) obstacle.margin = random.integer(0, 4) / 4.0 * distortion.scale;
    const Vertices& ring = obstacle.rings.back();
    const Point a = ring[random.integer(0, ring.size() - 1)];
    if (oneIn(4)) scene.places.push_back(a);
    if (oneIn(6)) scene.places.push_back({(a.x + ring[0].x) / 2, (a.y + ring[0].y) / 2});
    for (Vertices& each : obstacle.rings) std::ranges::for_each(each, move);
  }
  while (scene.places.size() < 5) scene.places.push_back(anywhere(random.integer(1, 2)));
  std::ranges::for_each(scene.places, move);
  if (oneIn(4)) {
    Vertices ring = gridShape(random, {std::floor(side / 2.0), std::floor(side / 2.0)}, side, 9);
    if (oneIn(2)) ring = oracle::hull(ring);
    std::ranges::for_each(ring, move);
    scene.boundary = Figure{{ring}};
  }
  return scene;
}

std::string judgeRoutes(const RouteScene& scene) {
  try {
    RouteJudge(scene).run();
  } catch (const std::logic_error& complaint) {
    return complaint.what();
  }
  return {};
}

}  // namespace convex_cover::testing
