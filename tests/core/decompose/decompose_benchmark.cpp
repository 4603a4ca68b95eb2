// The measuring half of the benchmark's parts on convex pieces. Each run prints one line of JSON.
//   decompose_benchmark families
//   decompose_benchmark family NAME SIZE THREADS
//   decompose_benchmark file FILE THREADS TOLERANCE MARGIN
//   decompose_benchmark peer FILE
//   decompose_benchmark rings        as cgal_peer.cpp does
#include <convex_cover/measures.h>
#include <geos_c.h>
#include <ogrsf_frmts.h>
#include <sys/resource.h>

#include <algorithm>
#include <chrono>
#include <ctime>
#include <iostream>
#include <sstream>

#include "core/decompose/piece_families.h"

namespace convex_cover::testing {
namespace {

using Clock = std::chrono::steady_clock;

double secondsSince(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

std::vector<std::unique_ptr<OGRPolygon>> readPolygons(const std::string& path) {
  GDALAllRegister();
  const GDALDatasetUniquePtr dataset(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR));
  if (!dataset || dataset->GetLayerCount() == 0) throw std::runtime_error("cannot read " + path);
  std::vector<std::unique_ptr<OGRPolygon>> polygons;
  for (const auto& feature : *dataset->GetLayer(0)) {
    const OGRGeometryUniquePtr all(
        OGRGeometryFactory::forceToMultiPolygon(feature->StealGeometry()));
    if (!all || wkbFlatten(all->getGeometryType()) != wkbMultiPolygon) continue;
    for (const OGRPolygon* part : *all->toMultiPolygon()) {
      if (part->IsEmpty() == 0) polygons.emplace_back(part->clone());
    }
  }
  return polygons;
}

void timeCore(const PieceScene& scene, unsigned threads) {
  const Geometries shapes = geometriesOf(scene.shapes);
  const Geometries keepClear = geometriesOf(scene.keepClear);
  const Clock::time_point start = Clock::now();
  const std::clock_t startTicks = std::clock();
  double lastReport = 0;
  double longestWait = 0;
  const auto progress = [&](double /*share*/) {
    const double now = secondsSince(start);
    longestWait = std::max(longestWait, now - std::exchange(lastReport, now));
    return true;
  };
  const Decomposition result = decompose(shapes,
                                         {.tolerance = scene.tolerance,
                                          .margin = scene.shapes.at(0).margin,
                                          .segments = scene.segments,
                                          .keepClear = keepClear.size() > 0 ? &keepClear : nullptr},
                                         {threads, progress});
  const double seconds = secondsSince(start);
  const double busy = 1.0 * (std::clock() - startTicks) / CLOCKS_PER_SEC;
  double sum = 0;
  for (std::size_t i = 0; i < result.pieces.size(); ++i) sum += area(result.pieces.corners(i));
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  std::cout << R"({"pieces": )" << result.pieces.size() << R"(, "area": )" << sum
            << R"(, "seconds": )" << seconds << R"(, "busy": )" << busy << R"(, "wait": )"
            << longestWait << R"(, "megabytes": )" << usage.ru_maxrss * 1024 / 1e6 << "}\n";
}

/// GEOS unites the polygons and triangulates the union. Making them valid is not timed.
void timePeer(const std::string& path) {
  GEOSContextHandle_t geos = GEOS_init_r();
  std::vector<GEOSGeometry*> parts;
  for (const auto& polygon : readPolygons(path)) {
    polygon->closeRings();
    GEOSGeometry* raw = polygon->exportToGEOS(geos);
    if (raw == nullptr) continue;
    parts.push_back(GEOSisValid_r(geos, raw) == 1 ? raw : GEOSBuffer_r(geos, raw, 0, 1));
  }
  const GEOSGeometry* all =
      GEOSGeom_createCollection_r(geos, GEOS_GEOMETRYCOLLECTION, parts.data(), parts.size());
  const Clock::time_point start = Clock::now();
  const GEOSGeometry* triangles =
      GEOSConstrainedDelaunayTriangulation_r(geos, GEOSUnaryUnion_r(geos, all));
  const double seconds = secondsSince(start);
  if (triangles == nullptr) throw std::runtime_error("GEOS cannot triangulate " + path);
  std::cout << R"({"pieces": )" << GEOSGetNumGeometries_r(geos, triangles) << R"(, "seconds": )"
            << seconds << "}\n";
}

PieceScene readPieceScene(const std::string& path, double tolerance, double margin) {
  PieceScene scene{{}, tolerance};
  for (const auto& polygon : readPolygons(path)) {
    Figure& shape = scene.shapes.emplace_back();
    shape.margin = margin;
    for (const OGRLinearRing* ring : *polygon) {
      Vertices& vertices = shape.rings.emplace_back();
      for (const OGRPoint& p : *ring) vertices.push_back({p.getX(), p.getY()});
    }
  }
  return scene;
}

void countPiecesOfRings() {
  for (std::string line; std::getline(std::cin, line);) {
    std::istringstream numbers(line);
    Vertices ring;
    for (Point p{}; numbers >> p.x >> p.y;) ring.push_back(p);
    std::cout << PieceScene{{{{ring}}}}.decompose({1}).pieces.size() << '\n';
  }
}

void run(const std::vector<std::string>& words) {
  if (words.size() == 1 && words[0] == "families") {
    for (const PieceFamily& family : pieceFamilies()) std::cout << family.name << '\n';
  } else if (words.size() == 4 && words[0] == "family") {
    const auto family = std::ranges::find(pieceFamilies(), words[1], &PieceFamily::name);
    if (family == pieceFamilies().end()) throw std::runtime_error("no family " + words[1]);
    Random random(1);
    timeCore(family->make(std::stoul(words[2]), random), std::stoul(words[3]));
  } else if (words.size() == 5 && words[0] == "file") {
    timeCore(readPieceScene(words[1], std::stod(words[3]), std::stod(words[4])),
             std::stoul(words[2]));
  } else if (words.size() == 1 && words[0] == "rings") {
    countPiecesOfRings();
  } else if (words.size() == 2 && words[0] == "peer") {
    timePeer(words[1]);
  } else {
    throw std::runtime_error("usage: see the head of decompose_benchmark.cpp");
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
