#include "core/decompose/cell_judge.h"

#include <numeric>
#include <set>

#include "core/decompose/exact_plane.h"

namespace convex_cover::testing {
namespace {

std::vector<Figure> boundaryOf(const PieceScene& scene) {
  std::vector<Figure> polygons = scene.keepClear;
  std::erase_if(polygons, [](const Figure& figure) { return !figure.isPolygon; });
  return polygons;
}

double largestOf(const std::vector<Figure>& figures) {
  double largest = 0;
  for (const Figure& figure : figures) {
    for (const Vertices& ring : figure.rings) {
      for (const Point p : ring) {
        largest = std::max({largest, std::abs(p.x) + figure.margin, std::abs(p.y) + figure.margin});
      }
    }
  }
  return largest;
}

bool shareAStretch(const exact::Stretch& a, const exact::Stretch& b) {
  return leftOf(a, b.from) == 0 && leftOf(a, b.to) == 0 && along(a, b.from) > 0 &&
         along(a, b.to) < along(a, a.to) && along(a, b.to) < along(a, b.from);
}

std::string judgePortals(const Cells& cells, std::span<const exact::Outline> outlines) {
  std::set<std::pair<std::size_t, std::size_t>> shared;
  std::vector<std::size_t> regions(outlines.size());
  std::iota(regions.begin(), regions.end(), 0);
  for (std::size_t a = 0; a < outlines.size(); ++a) {
    for (std::size_t b = a + 1; b < outlines.size(); ++b) {
      if (std::ranges::find_first_of(outlines[a].edges, outlines[b].edges, shareAStretch) !=
          outlines[a].edges.end()) {
        shared.emplace(a, b);
        std::ranges::replace(regions, std::size_t{regions[b]}, std::size_t{regions[a]});
      }
    }
  }
  std::set<std::pair<std::size_t, std::size_t>> listed;
  for (const Portal& portal : cells.portals) listed.emplace(portal.left, portal.right);
  if (listed != shared) return "the portals are not the shared edges";
  for (std::size_t a = 0; a < regions.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      if ((regions[a] == regions[b]) != (cells.regionOf[a] == cells.regionOf[b]))
        return "a region is wrong";
    }
  }
  return {};
}

}  // namespace

Cells cellsOf(const PieceScene& scene, const Execution& execution) {
  std::vector<double> margins;
  margins.reserve(scene.shapes.size());
  for (const Figure& shape : scene.shapes) margins.push_back(shape.margin);
  const Geometries boundary = geometriesOf(boundaryOf(scene));
  const RouterOptions space{.segments = scene.segments,
                            .margins = margins,
                            .boundary = boundary.size() > 0 ? &boundary : nullptr};
  return freeCells(geometriesOf(scene.shapes), {space, scene.tolerance, scene.maxCorners},
                   execution);
}

std::string judgeCells(const PieceScene& scene, const Cells& cells) {
  std::vector<Figure> all = scene.shapes;
  for (const Figure& polygon : boundaryOf(scene)) all.push_back(polygon);
  const std::size_t firstBound = scene.shapes.size();
  const std::size_t firstCell = all.size();
  const double rounding = 0x1p-40 * std::max(largestOf(all), 0x1p-490);
  for (std::size_t i = 0; i < cells.polygons.size(); ++i)
    all.push_back({{copyOf(cells.polygons.vertices(i))}});
  exact::Grid grid;
  std::vector<double> reaches;
  for (const Figure& figure : all) {
    reaches.push_back(
        figure.margin + rounding +
        std::max(std::min(scene.tolerance, 1e305), figure.margin * marginExcess(scene.segments)));
    for (const double value : {figure.margin, reaches.back()}) grid.fit(value);
    for (const Vertices& ring : figure.rings) {
      for (const Point p : ring) {
        grid.fit(p.x);
        grid.fit(p.y);
      }
    }
  }
  std::vector<exact::Outline> outlines;
  outlines.reserve(all.size());
  for (const Figure& figure : all) outlines.push_back(grid(figure.rings, figure.isPolygon));
  const std::span cellOutlines = std::span(outlines).subspan(firstCell);

  for (const exact::Outline& cell : cellOutlines) {
    for (const exact::Stretch& edge : cell.edges) {
      const auto isLeft = [&](const exact::Stretch& other) { return leftOf(edge, other.to) > 0; };
      if (std::ranges::count_if(cell.edges, isLeft) + 2 != std::ssize(cell.edges))
        return "not convex";
    }
    if (cell.edges.size() < 3 || cell.edges.size() > scene.maxCorners)
      return "too few or many corners";
    for (std::size_t i = 0; i < firstBound; ++i) {
      const int apart = compareDistance(cell, outlines[i], grid(all[i].margin));
      if (all[i].margin > 0 && apart < 0) return "a cell enters a margin";
      if (!all[i].isPolygon && all[i].margin == 0 && apart <= 0) return "a cell meets a wall";
    }
  }

  std::string complaint;
  const auto judgeFace = [&](const exact::Spot& p, const std::vector<bool>& isIn, bool isAtFrame) {
    const auto count = [&](std::size_t begin, std::size_t end) {
      return std::count(isIn.begin() + begin, isIn.begin() + end, true);
    };
    const auto holders = count(firstCell, isIn.size());
    const bool isBlocked =
        count(0, firstBound) > 0 || (firstBound < firstCell && count(firstBound, firstCell) == 0);
    if (holders > 1) complaint = "cells overlap";
    if (holders > 0 && isBlocked) complaint = "a cell overlaps what is blocked";
    if (holders > 0 || isBlocked || isAtFrame) return;
    for (std::size_t i = 0; i < firstCell; ++i) {
      const auto isNear = [&](const exact::Stretch& edge) {
        return compareDistance(p, edge, grid(reaches[i])) <= 0;
      };
      if (std::ranges::any_of(outlines[i].edges, isNear)) return;
    }
    complaint = "free space is in no cell";
  };
  for (const exact::Outline& outline : outlines) {
    for (const exact::Stretch& edge : outline.edges) {
      const auto isNotBeyond = [&](const exact::Outline& other) {
        return std::ranges::all_of(
            other.edges, [&](const exact::Stretch& each) { return leftOf(edge, each.to) >= 0; });
      };
      const bool isAtFrame = firstBound == firstCell && std::ranges::all_of(outlines, isNotBeyond);
      forEachFaceBeside(edge, outlines, [&](const exact::Spot& p, const std::vector<bool>& isIn) {
        judgeFace(p, isIn, isAtFrame);
      });
    }
  }
  return complaint.empty() ? judgePortals(cells, cellOutlines) : complaint;
}

std::string judgeCells(const PieceScene& scene) {
  if (std::max(largestOf(scene.shapes), largestOf(scene.keepClear)) > 1e299) return {};
  return judgeCells(scene, cellsOf(scene));
}

}  // namespace convex_cover::testing
