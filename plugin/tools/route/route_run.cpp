#include "tools/route/route_run.h"

#include <unordered_map>

#include "tools/crs/footprint.h"
#include "tools/crs/long_edges.h"
#include "tools/route/free_space_input.h"
#include "tools/route/route_table.h"
#include "tools/route/ruler.h"

namespace convex_cover {
namespace {

/// Before any layer is read.
void requireRouteEnds(const Run& run) {
  const Arguments& arguments = run.arguments;
  const auto has = [&](const std::string& point) {
    return arguments.tool().find(point) != nullptr && arguments.has(point);
  };
  for (const auto& [layer, point] : {std::pair<std::string, std::string>{"FROM", "START"},
                                     std::pair<std::string, std::string>{"TO", "END"}}) {
    if (has(point) && run.source(layer) != nullptr) {
      fail("{} stands in place of {}. Give only one of them.", named(point), named(layer));
    }
    if (!arguments.text(layer + "_ID_FIELD").empty() && run.source(layer) == nullptr) {
      fail("{} applies to {}, which is left out. Give both, or neither.",
           named(layer + "_ID_FIELD"), named(layer));
    }
    if (has(point) && arguments.text("PAIRS") == "matching") {
      fail("{} has no ID to match. Give a layer, or set {PAIRS} to all.", named(point));
    }
  }
  if (run.source("FROM") == nullptr && !(has("START") && (has("END") || run.source("TO")))) {
    fail("A route needs two ends. Give {START} and {END}, or a layer of places in {FROM}.");
  }
}

/// With no leg longer than `step`.
std::vector<Point> densified(const std::vector<Point>& line, double step) {
  std::vector<Point> dense(line.begin(), line.begin() + (line.empty() ? 0 : 1));
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point a = line[i - 1];
    const Point b = line[i];
    // The cap is far beyond the size of the globe.
    const int count = static_cast<int>(std::min(1e6, std::hypot(b.x - a.x, b.y - a.y) / step)) + 1;
    for (int k = 1; k <= count; ++k) {
      dense.push_back({std::lerp(a.x, b.x, 1.0 * k / count), std::lerp(a.y, b.y, 1.0 * k / count)});
    }
  }
  return dense;
}

/// What does not depend on the places, so that a host may keep it for the next run.
class RouteSpace {
 public:
  static std::shared_ptr<RouteSpace> of(Run& run) {
    if (run.memory == nullptr) return std::make_shared<RouteSpace>(run);
    if (!run.memory->has_value()) *run.memory = std::make_shared<RouteSpace>(run);
    return std::any_cast<std::shared_ptr<RouteSpace>>(*run.memory);
  }

  explicit RouteSpace(Run& run) : input(run, {"MAX_LENGTH", "MAX_SNAP"}) {}

  /// Of the boundary, or else of the obstacles.
  const Footprint& footprint() {
    if (footprint_) return *footprint_;
    Footprint footprint;
    const Geometries& shapes = input.boundary ? *input.boundary : input.obstacles;
    for (std::size_t i = 0; i < shapes.size(); ++i) {
      for (const Point p : shapes.vertices(i)) footprint.add(p);
    }
    return footprint_.emplace(std::move(footprint));
  }

  const Router& routerFor(const std::vector<Point>& places, double longestMove, Run& run) {
    const auto isHeld = [&](Point p) { return extent_.holds(p); };
    if (router_ && (input.boundary || std::ranges::all_of(places, isHeld))) return *router_;
    run.progress.begin(45, "Finding the free space…");
    router_.reset();
    const std::vector<Point> extent = run.memory != nullptr ? roomyExtent(places) : places;
    RouterOptions options = input.options();
    options.extent = extent;
    if (run.memory == nullptr && places.size() == 2) {
      return router_.emplace(Router::forPair(input.obstacles, options, places[0], places[1],
                                             longestMove, run.progress.execution()));
    }
    return router_.emplace(input.obstacles, options, run.progress.execution());
  }

  FreeSpaceInput input;

 private:
  /// Later places may lie as far off again as all is wide.
  std::vector<Point> roomyExtent(std::vector<Point> points) {
    for (const Point p : footprint().points()) points.push_back(p);
    if (points.empty()) return {};
    const auto [west, east] = std::ranges::minmax(points, {}, &Point::x);
    const auto [south, north] = std::ranges::minmax(points, {}, &Point::y);
    const double room = std::max(east.x - west.x, north.y - south.y);
    extent_ = {{west.x - room, south.y - room}, {east.x + room, north.y + room}};
    return {extent_.low, extent_.high};
  }

  std::optional<Footprint> footprint_;
  Window extent_{{NAN, NAN}, {NAN, NAN}};
  std::optional<Router> router_;
};

class RouteRun {
 public:
  explicit RouteRun(Run& run)
      : run_(run),
        progress_(run.progress),
        hasLines_(run.arguments.tool().at("OUTPUT").geometry == Parameter::Geometry::kLines),
        kept_(RouteSpace::of(run)),
        space_(kept_->input),
        workspace_(space_.workspace, run),
        crs_(workspace_.crs()),
        from_(readRouteEnds("FROM", "START", workspace_, run).value_or(RouteEnds())),
        ownTo_(readRouteEnds("TO", "END", workspace_, run)),
        to_(ownTo_ ? *ownTo_ : from_),
        places_(allPlaces()),
        ruler_(crs_, run.arguments.text("UNITS") == "meters" ? outermost() : std::vector<Point>(),
               run),
        maxLength_(limit("MAX_LENGTH")) {}

  Results compute() {
    const double clearance = hasLines_ ? allowForFormat() : 0;
    const double longestMove = limit("MAX_SNAP") + 2 * clearance / ruler_.onMap(1);
    const Router& router = kept_->routerFor(places_, ruler_.onMap(longestMove), run_);
    progress_.begin(47);
    snap(router, longestMove);

    progress_.begin(85, "Finding routes…");
    const auto movesOf = [](auto moves) { return std::vector(moves.begin(), moves.end()); };
    rows_ =
        std::make_shared<RouteTable>(RouteTable::Side{from_.ids, movesOf(ofFrom(moves_))},
                                     RouteTable::Side{to_.ids, movesOf(ofTo(moves_))}, hasLines_);
    const std::size_t pairs = run_.arguments.text("PAIRS") == "matching" ? findMatching(router)
                                                                         : findAllOrNearest(router);
    reportMissing(pairs - found_);
    return {.tables = {{"OUTPUT", rows_->table(crs_)}},
            .scalars = {{"ROUTE_COUNT", found_}, {"NO_ROUTE_COUNT", pairs - found_}},
            .summary = pairs == 1 && found_ == 1
                           ? say("Found a route of {}.", ruler_.text(longest_))
                           : say("Found {} route{|s} for {} pair{|s} of places.", found_, pairs)};
  }

 private:
  double limit(const std::string& parameter) const {
    return run_.arguments.has(parameter) ? run_.arguments.number(parameter) : HUGE_VAL;
  }

  std::vector<Point> allPlaces() const {
    std::vector<Point> all = from_.points;
    if (ownTo_) all.insert(all.end(), to_.points.begin(), to_.points.end());
    return all;
  }

  // Parts of what is listed for all places.
  template <class Item>
  std::span<const Item> ofFrom(const std::vector<Item>& all) const {
    return std::span(all).first(from_.points.size());
  }
  template <class Item>
  std::span<const Item> ofTo(const std::vector<Item>& all) const {
    return std::span(all).last(to_.points.size());
  }

  std::string nameOf(std::size_t place) const {
    const std::size_t count = from_.points.size();
    return place < count ? from_.nameOf(place) : to_.nameOf(place - count);
  }

  /// Of all that a route may reach, margins aside.
  std::vector<Point> outermost() const {
    Footprint footprint = kept_->footprint();
    for (const Point p : std::span(places_).first(space_.boundary ? 0 : places_.size())) {
      footprint.add(p);
    }
    return footprint.points();
  }

  /// A format that moves coordinates must not move a route into an obstacle. Returns the clearance.
  double allowForFormat() {
    constexpr double kForBends =
        0.02;  // In metres. A short edge bends less, up to 88° of latitude.
    const Handover handover = run_.handover("OUTPUT", crs_);
    double clearance = 0;
    if (handover.forcesDegrees &&
        !run_.projections.areSame(crs_, run_.projections.parse("EPSG:4326"))) {
      clearance = kForBends / metresInUnit(crs_);
      step_ = kShortEdgeInMetres / metresInUnit(crs_);
      progress_.inform(
          say("{OUTPUT} is in degrees, so routes keep 2 cm further off, and have a vertex every "
              "150 m."));
    } else if (handover.roundsDigits) {
      double largest = 1;
      for (const Point p : outermost()) largest = std::max({largest, std::abs(p.x), std::abs(p.y)});
      for (const double margin : space_.options().margins) clearance = std::max(clearance, margin);
      clearance = 1e-14 * (largest + 2 * clearance);
    }
    clearance += 1.5 * handover.step;
    space_.keepOff(clearance);
    return clearance;
  }

  void snap(const Router& router, double most) {
    const std::vector<std::optional<Point>> free =
        router.snap(places_, ruler_.onMap(most), progress_.execution());
    std::vector<Point> landings;
    landings.reserve(free.size());
    for (std::size_t i = 0; i < free.size(); ++i) landings.push_back(free[i].value_or(places_[i]));
    marks_ = ruler_.marksOf(places_);
    const std::vector<Ruler::Mark> landed = ruler_.marksOf(landings);
    Strings stuck;
    std::size_t moved = 0;
    std::size_t farthest = 0;
    for (std::size_t i = 0; i < free.size(); ++i) {
      const double move = Ruler::between(marks_[i], landed[i]);
      moves_.push_back(free[i] && move <= most ? move : HUGE_VAL);
      if (moves_[i] == HUGE_VAL) {
        stuck.push_back(nameOf(i));
      } else if (std::exchange(places_[i], landings[i]) != landings[i]) {
        marks_[i] = landed[i];
        if (moved++ == 0 || move > moves_[farthest]) farthest = i;
      }
    }
    if (moved > 0) {
      progress_.warn(
          say("Moved {} place{|s} into free space. The longest move is {}, for {}. {MAX_SNAP} sets "
              "a limit.",
              moved, ruler_.text(moves_[farthest]), nameOf(farthest)));
    }
    if (stuck.empty()) return;
    progress_.warn(say("{} place{|s} {has|have} no free space {}, and so no route: {}.",
                       stuck.size(), most < HUGE_VAL ? say("within {MAX_SNAP}") : "to move to",
                       listSome(stuck)));
  }

  // Each returns the number of pairs.
  std::size_t findAllOrNearest(const Router& router) {
    const bool isAll = run_.arguments.text("PAIRS") == "all";
    const Pairs pairs = isAll ? Pairs::kAll : ownTo_ ? Pairs::kNearest : Pairs::kNearestOther;
    router.findRoutes(
        ofFrom(places_), ofTo(places_), {pairs, ruler_.onMap(maxLength_)},
        [&](const Routes& routes) { take(routes); }, progress_.execution());
    return from_.points.size() * (isAll ? to_.points.size() : 1);
  }

  /// IDs are compared as text, so that 7 in a table of text matches the number.
  std::size_t findMatching(const Router& router) {
    constexpr std::size_t kPairsAtOnce = 1 << 16;
    const auto keyOf = [](const Id& id) { return toText(id, FieldType::kText); };
    std::unordered_map<std::string, std::vector<std::uint32_t>> toById;
    for (std::uint32_t to = 0; to < to_.points.size(); ++to) {
      if (!isNull(to_.ids[to])) toById[keyOf(to_.ids[to])].push_back(to);
    }
    const std::size_t count = from_.points.size();
    std::size_t pairs = 0;
    std::vector<bool> isMatched(places_.size());
    for (std::uint32_t from = 0; from < count;) {
      const double begin = from;
      std::vector<std::array<std::uint32_t, 2>> turns;
      std::array<std::vector<Point>, 2> ends;
      for (; from < count && turns.size() < kPairsAtOnce; ++from) {
        if (isNull(from_.ids[from])) continue;
        for (const std::uint32_t to : toById[keyOf(from_.ids[from])]) {
          turns.push_back({from, to});
          ends[0].push_back(places_[from]);
          ends[1].push_back(ofTo(places_)[to]);
          isMatched[from] = isMatched[places_.size() - to_.points.size() + to] = true;
        }
      }
      ruler_.forget();
      const auto report = [&](double share) {
        progress_.report(std::lerp(begin, 1.0 * from, share) / count);
        return true;
      };
      router.findRoutes(ends[0], ends[1], {Pairs::kInTurn, ruler_.onMap(maxLength_)},
                        [&](const Routes& routes) { take(routes, turns); },
                        {progress_.threads(), report});
      pairs += turns.size();
    }
    Strings alone;
    for (std::size_t i = 0; i < places_.size(); ++i) {
      if (!isMatched[i]) alone.push_back(nameOf(i));
    }
    if (!alone.empty()) {
      progress_.warn(say("{} place{|s} {has|have} no match by ID, and so no row: {}.", alone.size(),
                         listSome(alone)));
    }
    return pairs;
  }

  /// `turns` has the places of pairs that were asked in turn.
  void take(const Routes& routes, std::span<const std::array<std::uint32_t, 2>> turns = {}) {
    ruler_.measure(routes, lengths_);
    for (std::size_t i = 0; i < routes.list.size(); ++i) {
      progress_.tick();
      const Routes::Route& route = routes.list[i];
      const double length = lengths_[i];
      if (length > maxLength_) continue;
      const auto [from, to] = turns.empty() ? std::array{route.from, route.to} : turns[route.from];
      const bool hasEnd = to != Routes::kNone;
      if (length < HUGE_VAL) {
        ++found_;
        longest_ = std::max(longest_, length);
      } else if (moves_[from] < HUGE_VAL && (!hasEnd || ofTo(moves_)[to] < HUGE_VAL) &&
                 cutOff_++ == 0) {
        firstCutOff_ = from_.nameOf(from) + (hasEnd ? " to " + to_.nameOf(to) : "");
      }
      std::vector<Point> line = hasLines_ ? routes.line(route) : std::vector<Point>();
      if (step_ > 0) line = densified(line, step_);
      const double straight = hasEnd ? Ruler::between(marks_[from], ofTo(marks_)[to]) : HUGE_VAL;
      rows_->add({from, to, length, straight}, line);
    }
  }

  void reportMissing(std::size_t missing) const {
    if (maxLength_ < HUGE_VAL && missing > 0) {
      progress_.inform(
          say("{} pair{|s} {has|have} no route within {MAX_LENGTH}, and so no row.", missing));
    }
    if (cutOff_ == 0) return;
    progress_.warn(
        say("{} pair{|s} {has|have} no route, as obstacles or the boundary close every way. The "
            "first is from {}.",
            cutOff_, firstCutOff_));
  }

  Run& run_;
  Progress& progress_;
  bool hasLines_;
  std::shared_ptr<RouteSpace> kept_;
  FreeSpaceInput& space_;
  const Workspace workspace_;
  const Crs& crs_;
  RouteEnds from_;
  std::optional<RouteEnds> ownTo_;
  const RouteEnds& to_;
  std::vector<Point> places_;  ///< Of from_, and then of ownTo_. snap() moves them.
  Ruler ruler_;
  double maxLength_;
  double step_ = 0;  ///< Between the vertices of a line, if it needs more than its corners.

  std::vector<Ruler::Mark> marks_;
  std::vector<double> moves_;
  std::shared_ptr<RouteTable> rows_;
  std::vector<double> lengths_;
  std::size_t found_ = 0;
  double longest_ = 0;
  std::size_t cutOff_ = 0;
  std::string firstCutOff_;
};

}  // namespace

Results computeRoutes(Run& run) {
  requireRouteEnds(run);
  return RouteRun(run).compute();
}

}  // namespace convex_cover
