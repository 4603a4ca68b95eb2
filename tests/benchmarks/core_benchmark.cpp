// The measuring half of scripts/benchmark. SOURCE is a file or FAMILY:VARIANT:SHAPES.
//   core_benchmark families
//   core_benchmark write SOURCE FILE.gpkg
//   core_benchmark time SOURCE [--peer] [--threads N]... [--repeats N] [--plain-too]
//   core_benchmark runs
//   core_benchmark run FAMILY:VARIANT:SHAPES REPEATS RUN...
#include <malloc.h>

#include <algorithm>
#include <chrono>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>
#include <string>

#include "benchmarks/geos_loop.h"
#include "benchmarks/layer_files.h"
#include "support/avx2.h"
#include "support/runs.h"

namespace convex_cover::testing {
namespace {

Scene load(const std::string& source) {
  if (std::filesystem::exists(source)) return readScene(source);
  const std::size_t first = source.find(':');
  const std::size_t second = source.rfind(':');
  if (first == second) throw std::runtime_error("no such file or family: " + source);
  return familyScene(source.substr(0, first), source.substr(first + 1, second - first - 1),
                     std::stoul(source.substr(second + 1)));
}

double megabytes(const std::string& key) {
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;) {
    if (double kilobytes = 0; word == key && status >> kilobytes) return kilobytes * 1024 / 1e6;
  }
  throw std::runtime_error("no " + key + " in /proc/self/status");
}

/// How far the action raises the memory in use, at its peak.
template <class Action>
double extraMegabytes(Action action) {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << 5;  // Resets the peak.
  const double before = megabytes("VmRSS:");
  action();
  return megabytes("VmHWM:") - before;
}

/// The least time of several runs, and the number of covers. Freeing the result is not timed.
struct Best {
  template <class Run>
  void take(Run run) {
    const auto start = std::chrono::steady_clock::now();
    const std::clock_t startTicks = std::clock();
    const auto result = run();
    busy = std::min(busy, 1.0 * (std::clock() - startTicks) / CLOCKS_PER_SEC);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    seconds = std::min(seconds, elapsed.count());
    if constexpr (std::is_integral_v<decltype(result)>) {
      covers = result;
    } else {
      covers = result.size();
    }
  }

  double seconds = HUGE_VAL;
  double busy = HUGE_VAL;  ///< Processor time, which other programs disturb less.
  std::size_t covers = 0;
};

struct Request {
  explicit Request(std::span<const std::string> words) {
    for (auto word = words.begin(); word != words.end(); ++word) {
      const auto number = [&] {
        if (++word == words.end()) throw std::runtime_error("an option lacks its number");
        return std::stod(*word);
      };
      if (*word == "--peer") {
        withPeer = true;
      } else if (*word == "--plain-too") {
        withPlain = true;
      } else if (*word == "--threads") {
        threads.push_back(static_cast<unsigned>(number()));
      } else if (*word == "--repeats") {
        repeats = static_cast<int>(number());
      } else {
        throw std::runtime_error("unknown option " + *word);
      }
    }
    if (threads.empty()) threads = {1};
  }

  bool withPeer = false;
  bool withPlain = false;  ///< Also times one thread without AVX2.
  std::vector<unsigned> threads;
  int repeats = 3;
};

/// The vertices of all shapes side by side, as a reader would have them.
struct PackedScene {
  explicit PackedScene(const Scene& scene) {
    for (const Vertices& shape : scene) vertices.insert(vertices.end(), shape.begin(), shape.end());
    for (const Point* next = vertices.data(); const Vertices& shape : scene) {
      shapes.emplace_back(std::exchange(next, next + shape.size()), shape.size());
    }
  }

  Shapes hulls(unsigned threads) const {
    Shapes result;
    result.addAll(shapes, {threads});
    return result;
  }

  Vertices vertices;
  std::vector<std::span<const Point>> shapes;
};

void time(const Scene& scene, const Request& request) {
  const PackedScene packed(scene);
  const std::vector<GeosGeometry> parts = toGeos(request.withPeer ? scene : Scene());

  const auto timeCore = [&](Best& best, unsigned threads) {
    best.take([&] { return cover(packed.hulls(threads), {}, {threads}); });
  };
  std::map<unsigned, Best> core;
  Best plain;
  Best peer;
  for (int repeat = 0; repeat < request.repeats; ++repeat) {
    for (const unsigned threads : request.threads) timeCore(core[threads], threads);
    if (request.withPlain) {
      const bool hasAvx2 = std::exchange(detail::usesAvx2, false);
      timeCore(plain, 1);
      detail::usesAvx2 = hasAvx2;
    }
    if (request.withPeer) peer.take([&] { return geosLoop(parts); });
  }

  const std::size_t covers = core.begin()->second.covers;
  std::cout << R"({"covers": )" << covers;
  for (const auto& [threads, best] : core)
    std::cout << ", \"core" << threads << "\": " << best.seconds;
  if (request.withPlain) std::cout << R"(, "plain": )" << plain.seconds;
  if (request.withPeer) std::cout << R"(, "peer": )" << peer.seconds;
  std::cout << "}\n";
  if (request.withPeer && peer.covers != covers) {
    throw std::runtime_error("the peer found " + std::to_string(peer.covers) + " covers");
  }
}

/// Prints a line for each of kRuns that is named. They take one thread, and each figure
/// includes the hulls of the shapes.
void timeRuns(const std::string& source, int repeats, std::span<const std::string> names) {
  const Family& family = familyNamed(source.substr(0, source.find(':')));
  const Scene scene = load(source);
  Best hulls;
  double hullMemory = 0;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    const PackedScene packed(scene);
    hullMemory = extraMegabytes([&] { hulls.take([&] { return packed.hulls(1); }); });
  }
  for (const std::string& name : names) {
    const PreparedRun run(name, family, scene);
    Best best;
    double memory = 0;
    for (int repeat = 0; repeat < repeats; ++repeat) {
      memory = std::max(memory, extraMegabytes([&] { best.take([&] { return run({}); }); }));
    }
    std::cout << R"({"run": ")" << name << R"(", "count": )" << best.covers << R"(, "busy": )"
              << hulls.busy + best.busy << R"(, "megabytes": )" << hullMemory + memory << '}'
              << std::endl;
  }
}

void run(const std::vector<std::string>& words) {
  if (words.size() == 1 && words[0] == "families") {
    for (const Family& family : families()) std::cout << family.name << '\n';
  } else if (words.size() == 1 && words[0] == "runs") {
    for (const std::string_view name : kRuns) std::cout << name << '\n';
  } else if (words.size() >= 4 && words[0] == "run") {
    timeRuns(words[1], std::stoi(words[2]), std::span(words).subspan(3));
  } else if (words.size() == 3 && words[0] == "write") {
    writeGeoPackage(load(words[1]), words[2]);
  } else if (words.size() >= 2 && words[0] == "time") {
    time(load(words[1]), Request(std::span(words).subspan(2)));
  } else {
    throw std::runtime_error(
        "usage: core_benchmark families | runs | write SOURCE FILE | time SOURCE | run SOURCE "
        "REPEATS RUN...");
  }
}

}  // namespace
}  // namespace convex_cover::testing

int main(int argc, char** argv) {
  try {
    convex_cover::testing::run({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
