#pragma once

#include <memory>

#include "decompose/piece_set.h"

namespace convex_cover::detail::decomposing {

/// Pieces that hold the filled triangles of a mesh. Each triangle is a piece at first.
struct Attempt {
  Attempt(const std::shared_ptr<Mesh>& triangles, Limits& limits, Pace& pace)
      : mesh(triangles), space(*mesh, limits, pace), pieces(*mesh, limits.maxCorners, pace) {}

  std::shared_ptr<Mesh> mesh;
  FreeSpace space;
  PieceSet pieces;
};

/// An attempt with few pieces, which hold all that the given one holds.
std::unique_ptr<Attempt> improve(std::unique_ptr<Attempt> best, Limits& limits, Pace& pace);

}  // namespace convex_cover::detail::decomposing
