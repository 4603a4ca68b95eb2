#include "mesh/mesh.h"

#include <stdexcept>

namespace convex_cover::detail::meshing {

void Mesh::reserve(std::size_t halves) {
  halves_.reserve(halves);
  faces_.reserve(halves);
}

Id Mesh::addEdge(Id from, Id to) {
  if (size() > kNone - 4) throw std::length_error("a cover has too many vertices and crossings");
  for (const Id vertex : {from, to}) {
    halves_.push_back({vertex, kNone});
    faces_.push_back(Face::kFree);
  }
  return size() - 2;
}

std::array<Id, 3> Mesh::start(Id a, Id b, Id c) {
  const std::array sides{addEdge(a, b), addEdge(b, c), addEdge(c, a)};
  setTriangle(sides[0], sides[1], sides[2]);
  setTriangle(twin(sides[2]), twin(sides[1]), twin(sides[0]));
  setFace(twin(sides[0]), Face::kOutside);
  return sides;
}

void Mesh::splitTriangle(Id half, Id vertex) {
  const std::array sides = triangle(half);
  std::array<Id, 3> spokes{};
  for (int i = 0; i < 3; ++i) spokes[i] = addEdge(vertex, origin(sides[i]));
  for (int i = 0; i < 3; ++i) setTriangle(spokes[i], sides[i], twin(spokes[(i + 1) % 3]));
}

Id Mesh::splitEdge(Id half, Id vertex) {
  const auto [same, second, third] = triangle(half);
  const Id back = twin(half);
  const Id afterBack = next(back);
  const Id lead = addEdge(origin(half), vertex);
  const Id left = addEdge(vertex, origin(third));
  setOrigin(half, vertex);
  setTriangle(lead, left, third);
  setTriangle(half, second, twin(left));
  if (face(back) == Face::kOutside) {
    faces_[twin(lead)] = Face::kOutside;
    halves_[twin(lead)].next = afterBack;
    halves_[back].next = twin(lead);
  } else {
    const Id beforeBack = next(afterBack);
    const Id right = addEdge(vertex, origin(beforeBack));
    setTriangle(back, right, beforeBack);
    setTriangle(twin(lead), afterBack, twin(right));
  }
  return lead;
}

bool Mesh::canFlip(Id half) const {
  const Id left = apex(half);
  const Id right = apex(twin(half));
  return vertices.orient(right, left, origin(half)) > 0 &&
         vertices.orient(right, left, head(half)) < 0;
}

void Mesh::flip(Id half) {
  const std::array left = triangle(half);
  const std::array right = triangle(twin(half));
  setOrigin(left[0], origin(right[2]));
  setOrigin(right[0], origin(left[2]));
  setTriangle(left[0], left[2], right[1]);
  setTriangle(right[0], right[2], left[1]);
}

Id Mesh::locate(Point p, Id half) const {
  const auto isBeyond = [&](Id side) {
    return orient(from(side), to(side), p) < 0 && face(twin(side)) != Face::kOutside;
  };
  if (isBeyond(half)) half = twin(half);
  // A fixed choice between two exits could circle for ever in a mesh that is not Delaunay's.
  for (std::uint64_t dice = 1;; dice = dice * 6364136223846793005U + 1442695040888963407U) {
    Id first = next(half);
    Id second = next(first);
    if (dice >> 63 != 0) std::swap(first, second);
    if (isBeyond(first)) {
      half = twin(first);
    } else if (isBeyond(second)) {
      half = twin(second);
    } else {
      return half;
    }
  }
}

}  // namespace convex_cover::detail::meshing
