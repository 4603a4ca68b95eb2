#pragma once

#include <cstddef>
#include <vector>

#include "decompose/free_space.h"
#include "mesh/mesh.h"

namespace convex_cover::detail::decomposing {

/// Convex pieces, each a set of triangles of a mesh. The half-edges of a piece's boundary are
/// linked in a ring, so a merge costs what it changes, however many corners the pieces have.
class PieceSet {
 public:
  /// Each filled triangle is a piece at first.
  PieceSet(const Mesh& mesh, std::size_t maxCorners, Pace& pace);

  std::size_t size() const { return size_; }

  std::size_t maxCorners() const { return maxCorners_; }

  /// A piece is named by one of its half-edges. kNone for a triangle that no piece has.
  Id pieceOf(Id half);
  bool isTaken(Id half) const { return parents_[half] != kNone; }

  bool isBoundary(Id half) const { return links_[half].next != kNone; }
  Id next(Id boundary) const { return links_[boundary].next; }
  Id previous(Id boundary) const { return links_[boundary].previous; }

  /// The first half-edge on the boundary of each piece.
  std::vector<Id> boundaries();

  /// Of the piece that the half-edge bounds, counter-clockwise from the least.
  void listCorners(Id boundary, std::vector<Point>& corners) const;

  /// Makes a piece of each of the triangles, which have replaced so many whole pieces.
  void split(std::span<const Id> triangles, std::size_t replaced);

  /// Joins the two pieces that share the edge, if that is convex and within the cap.
  void joinIfConvex(Id half);

  /// Replaces two pieces by the least convex set that holds them and overlaps no other, absorbing
  /// those in its way. `half` bounds the first piece. `other` bounds the second: it is the twin of
  /// `half`, or else ends at the apex of the twin's free triangle. Returns false, and changes
  /// nothing, unless `space` allows the result and `steps` suffice. Counts them down.
  bool merge(Id half, Id other, FreeSpace& space, std::ptrdiff_t& steps);

  /// Half-edges whose surroundings the last merge changed.
  const std::vector<Id>& changed() const { return changed_; }

 private:
  struct Links {
    Id next = kNone;
    Id previous = kNone;
  };

  void addTriangle(Id half);
  int turnAfter(Id boundary) const;
  void set(Id& slot, Id value);
  void link(Id first, Id second);
  void unlink(Id boundary);
  void glue(Id half);
  bool take(Id half, FreeSpace& space);
  bool makeConvex(FreeSpace& space, std::ptrdiff_t& steps);
  bool commit();
  void rollBack();

  const Mesh& mesh_;
  Pace& pace_;
  std::size_t maxCorners_;
  std::size_t size_ = 0;
  Buffer<Id> parents_;  ///< A forest over half-edges, with a piece at each root.
  Buffer<Links> links_;
  std::vector<Id> cornerCounts_;  ///< Of each piece. Empty if there is no cap.

  // The merge under way.
  std::vector<std::pair<Id*, Id>> oldValues_;
  std::vector<Id> absorbed_;
  std::vector<Id> changed_;  ///< Also the queue of joints that may turn right.
  std::vector<Id> fan_;
  std::ptrdiff_t cornersGained_ = 0;
};

}  // namespace convex_cover::detail::decomposing
