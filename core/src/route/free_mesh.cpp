#include "route/free_mesh.h"

#include <bit>
#include <stdexcept>

#include "support/sorting.h"

namespace convex_cover::detail::routing {

using meshing::twin;

FreeMesh::FreeMesh(meshing::Mesh mesh, const Box& frame, bool isEnclosed, meshing::Pace& pace)
    : mesh_(std::move(mesh)), frame_(frame), isEnclosed_(isEnclosed) {
  if (mesh_.size() > kNone / 4) throw std::length_error("the obstacles have too many vertices");
  // Triangles take the order of the vertices, so that neighbours lie near in memory.
  Buffer<Keyed> wallHalves;
  for (Id half = 0; half < mesh_.size(); ++half) {
    if (mesh_.isFree(half) && !mesh_.isFree(twin(half))) {
      wallHalves.push_back({mesh_.origin(half), half});
    }
  }
  sortByKey(wallHalves, std::bit_width(mesh_.vertices.size()), pace.team());
  sideOfHalf_.assign(mesh_.size(), kNone);
  triangles_.reserve(mesh_.size() / 3);
  for (const Keyed wall : wallHalves) {
    pace.step();
    for (Id half = wall.index; mesh_.isFree(half); half = mesh_.counterClockwise(half)) {
      if (sideOfHalf_[half] != kNone) continue;
      Id side = 4 * triangleCount();
      for (const Id each : mesh_.triangle(half)) sideOfHalf_[each] = side++;
      triangles_.push_back({{}, {}, kNone, half});
    }
    walls_.push_back(sideOfHalf_[wall.index]);
  }
  for (Triangle& triangle : triangles_) {
    const std::array halves = mesh_.triangle(triangle.half);
    for (int i = 0; i < 3; ++i) triangle.across[i] = sideOfHalf_[twin(halves[i])];
  }
  addWedges(pace);
  labelRegions(pace);
}

void FreeMesh::addWedges(meshing::Pace& pace) {
  const auto halfOf = [&](Id side) { return mesh_.triangle(triangles_[side / 4].half)[side % 4]; };
  const auto add = [&](Id wall) {
    for (Id side = wall; side != kNone; side = across(previous(side))) {
      triangles_[side / 4].wedges[side % 4] = points_.size();
    }
    points_.push_back(mesh_.from(halfOf(wall)));
  };
  points_.reserve(walls_.size());
  corners_.reserve(walls_.size());
  std::vector<Id> narrow;
  for (const Id wall : walls_) {
    pace.step();
    Id last = wall;
    while (across(previous(last)) != kNone) last = across(previous(last));
    const Id half = halfOf(wall);
    const std::array ends{mesh_.to(half), mesh_.vertices[mesh_.apex(halfOf(last))]};
    if (orient(mesh_.from(half), ends[0], ends[1]) > 0) {
      narrow.push_back(wall);
    } else {
      corners_.push_back({ends, {wall, last}});
      add(wall);
    }
  }
  for (const Id wall : narrow) add(wall);
}

void FreeMesh::labelRegions(meshing::Pace& pace) {
  std::vector<Id> waiting;
  for (Id first = 0; first < triangleCount(); ++first) {
    if (regionOf(first) != kNone) continue;
    for (waiting.assign({first}); !waiting.empty();) {
      pace.step();
      Triangle& triangle = triangles_[waiting.back()];
      waiting.pop_back();
      triangle.region = regionCount_;
      for (const Id side : triangle.across) {
        if (side != kNone && regionOf(side / 4) == kNone) waiting.push_back(side / 4);
      }
    }
    ++regionCount_;
  }
}

void FreeMesh::locate(Point p, Id& hint, std::vector<Id>& found) const {
  found.clear();
  if (triangles_.empty() || !frame_.meets(Box::of(p))) return;
  const auto add = [&](Id half) {
    if (mesh_.isFree(half)) found.push_back(hint = triangleOf(sideOfHalf_[half]));
  };
  const std::array halves = mesh_.triangle(mesh_.locate(p, triangles_[hint].half));
  for (const Id first : halves) {
    if (mesh_.from(first) != p) continue;
    Id half = first;
    do add(half = mesh_.clockwise(half));
    while (half != first);
    return;
  }
  add(halves[0]);
  for (const Id half : halves) {
    if (orient(mesh_.from(half), mesh_.to(half), p) == 0) add(twin(half));
  }
}

}  // namespace convex_cover::detail::routing
