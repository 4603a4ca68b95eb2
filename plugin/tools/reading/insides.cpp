#include "tools/reading/insides.h"

#include <algorithm>
#include <cmath>

#include "geometry/rings.h"

namespace convex_cover {
namespace {

/// Whether its ends are apart, but by too little to be seen.
bool seemsClosed(std::span<const Point> line) {
  const auto awayFromStart = [&](Point p) {
    return std::abs(p.x - line[0].x) + std::abs(p.y - line[0].y);
  };
  const double gap = awayFromStart(line.back());
  return gap > 0 &&
         std::ranges::any_of(line, [&](Point p) { return awayFromStart(p) > 1000 * gap; });
}

}  // namespace

Insides::Insides(const Source& source, const Arguments& arguments)
    : source_(source),
      isOffered_(arguments.tool().find("FILL_CLOSED_LINES") != nullptr),
      fillsClosedLines_(isOffered_ && arguments.flag("FILL_CLOSED_LINES")) {}

void Insides::fill(Parts& parts, std::int64_t featureId) {
  std::vector<std::pair<Point, Point>> ends;
  for (const Part& part : parts.list) {
    if (isClosedLine(parts, part)) closedLines_.add(featureId);
    if (part.rings > 0) continue;
    if (seemsClosed(parts.verticesOf(part))) loops_.add(featureId);
    ends.emplace_back(parts.verticesOf(part).front(), parts.verticesOf(part).back());
  }
  if (fillsClosedLines_) fillClosedLines(parts);
  const Mending mending = mendRings(parts);
  if (mending.isSolid) solids_.add(featureId);
  if (mending.hadRepeats) repeats_.add(featureId);
  const auto isHollow = [&](const Part& part) {
    return part.rings > 0 && !part.hasArcs && seemsHollow(parts, part);
  };
  if (std::ranges::any_of(parts.list, isHollow)) hollows_.add(featureId);

  // The lines to keep clear are roads, which enclose blocks by their nature.
  if (source_.parameter != "INPUT") return;
  const std::set<std::pair<Point, Point>> walls(mending.walls.begin(), mending.walls.end());
  ends.insert(ends.end(), walls.begin(), walls.end());
  for (const auto& [from, to] : ends) {
    if (from != to && join(from, to)) loops_.add(featureId);
  }
}

bool Insides::join(Point a, Point b) {
  for (Point* end : {&a, &b}) {
    for (auto link = parents_.find(*end); link != parents_.end(); link = parents_.find(*end)) {
      const auto above = parents_.find(link->second);
      if (above != parents_.end()) link->second = above->second;
      *end = link->second;
    }
  }
  if (a != b) parents_[b] = a;
  return a == b;
}

void Insides::report(Progress& progress) const {
  const std::string layer = named(source_.parameter);
  const auto first = [&](const Tally& tally) {
    std::string place = source_.locate(tally.first);
    return place.replace(0, 1, toLower(place.substr(0, 1)));
  };
  if (closedLines_.count > 0 && fillsClosedLines_) {
    progress.inform(say("Filled {} closed line{|s} of {}.", closedLines_.count, layer));
  } else if (closedLines_.count > 0 && isOffered_) {
    progress.warn(
        say("{} has {} closed line{|s}, whose inside is left free, starting with {}. To take "
            "{it as a polygon|them as polygons}, turn on {FILL_CLOSED_LINES}.",
            layer, closedLines_.count, first(closedLines_)));
  }
  if (loops_.count > 0) {
    progress.warn(
        say("Open lines or walls of {} join, or nearly, in {} loop{|s}, whose inside is left "
            "free, starting with {}. If that is an obstacle, close it and make polygons with "
            "Polygonize.",
            layer, loops_.count, first(loops_)));
  }
  if (solids_.count > 0) {
    progress.inform(say("Took {} feature{|s} of {} as the footprint of a solid, starting with {}.",
                        solids_.count, layer, first(solids_)));
  }
  if (repeats_.count > 0) {
    progress.inform(say("Counted repeated rings once in {} feature{|s} of {}, starting with {}.",
                        repeats_.count, layer, first(repeats_)));
  }
  if (hollows_.count > 0) {
    progress.warn(
        say("Rings go twice round some area in {} feature{|s} of {}, starting with {}. By the "
            "even-odd rule that area is outside. If it is not, redraw the polygon.",
            hollows_.count, layer, first(hollows_)));
  }
}

}  // namespace convex_cover
