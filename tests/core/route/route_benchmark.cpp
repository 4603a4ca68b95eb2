// The measuring half of the benchmark's part on routes. Each run prints JSON.
//   route_benchmark places OBSTACLES COUNT         random free places in the bounding box
//   route_benchmark pairs OBSTACLES PLACES         from each odd place to the next, on one thread
//   route_benchmark table OBSTACLES PLACES THREADS
// OBSTACLES has a line of "x y x y …" for each ring, and an empty line after each polygon.
#include <convex_cover/route.h>

#include <cmath>
#include <ctime>
#include <fstream>
#include <iostream>
#include <sstream>

#include "support/box.h"
#include "support/random_scenes.h"

namespace convex_cover::testing {
namespace {

void appendPoints(std::istream&& in, Vertices& points) {
  for (Point p{}; in >> p.x >> p.y;) points.push_back(p);
}

Geometries readObstacles(const std::string& path) {
  Geometries obstacles;
  Vertices vertices;
  std::vector<std::uint32_t> ends;
  std::ifstream in(path);
  for (std::string line; std::getline(in, line);) {
    if (line.empty()) {
      obstacles.addPolygon(std::exchange(vertices, {}), std::exchange(ends, {}));
    } else {
      appendPoints(std::istringstream(line), vertices);
      ends.push_back(vertices.size());
    }
  }
  return obstacles;
}

void printPlaces(const Geometries& obstacles, std::size_t count) {
  detail::Box box = detail::Box::empty();
  for (std::size_t i = 0; i < obstacles.size(); ++i) {
    box.include(detail::Box::of(obstacles.vertices(i)));
  }
  const Router router(obstacles);
  Random random(1);
  for (const char* before = "["; count > 0;) {
    const Point p{random.real(box.minX, box.maxX), random.real(box.minY, box.maxY)};
    if (!router.snap({&p, 1}, 0)[0]) continue;
    std::cout << std::exchange(before, ", ") << '[' << p.x << ", " << p.y << ']';
    --count;
  }
  std::cout << "]\n";
}

/// The times are the processor's.
void timeRoutes(const Geometries& obstacles, const Vertices& from, const Vertices& to, Pairs pairs,
                unsigned threads) {
  const std::clock_t start = std::clock();
  const Router router(obstacles, {}, {threads});
  const std::clock_t built = std::clock();
  std::vector<double> lengths;
  const auto take = [&](const Routes& routes) {
    const double length = routes.list.back().length;
    lengths.push_back(std::isinf(length) ? -1 : length);
  };
  router.findRoutes(from, to, {pairs}, take, {threads});
  std::cout << R"({"building": )" << 1.0 * (built - start) / CLOCKS_PER_SEC << R"(, "searching": )"
            << 1.0 * (std::clock() - built) / CLOCKS_PER_SEC << R"(, "lengths": [)";
  for (std::size_t i = 0; i < lengths.size(); ++i) std::cout << (i > 0 ? ", " : "") << lengths[i];
  std::cout << "]}\n";
}

void runRouteBenchmark(const std::vector<std::string>& words) {
  std::cout.precision(17);
  const Geometries obstacles = readObstacles(words.at(1));
  if (words[0] == "places") return printPlaces(obstacles, std::stoul(words.at(2)));
  Vertices places;
  appendPoints(std::ifstream(words.at(2)), places);
  if (words[0] == "table") {
    return timeRoutes(obstacles, places, places, Pairs::kAll, std::stoul(words.at(3)));
  }
  std::array<Vertices, 2> ends;
  for (std::size_t i = 0; i < places.size(); ++i) ends[i % 2].push_back(places[i]);
  timeRoutes(obstacles, ends[0], ends[1], Pairs::kInTurn, 1);
}

}  // namespace
}  // namespace convex_cover::testing

int main(int count, char** words) {
  try {
    convex_cover::testing::runRouteBenchmark({words + 1, words + count});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
