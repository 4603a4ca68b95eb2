#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "mesh/mesh.h"

namespace convex_cover::detail::decomposing {

/// Cuts a polygon along diagonals into the fewest convex parts, by dynamic programming after Keil
/// and Snoeyink (2002). For n corners, of which r are reflex, it takes about O(n r²).
class FewestParts {
 public:
  static constexpr std::size_t kMostCorners = 192;

  /// The triangle on a chord of the polygon, with what lies beyond its two other sides.
  struct Top {
    std::uint8_t apex;
    std::uint8_t second;      ///< The corner of its part that follows the chord's first,
    std::uint8_t lastButOne;  ///< and the one before the chord's last.
    std::uint8_t corners;     ///< Of that part.
    std::array<bool, 2> isJoined;
    std::array<std::uint32_t, 2> beyond;  ///< For top(). Means nothing at an edge of the polygon.
  };

  /// The ring runs counter-clockwise, and may touch itself. Returns the number of parts, which is
  /// the least unless `maxCorners` binds.
  std::size_t solve(std::span<const Point> ring, std::size_t maxCorners);

  /// That on the edge between the first corner and the last.
  const Top& root() const { return tops_[chord(0, ring_.size() - 1).first]; }
  const Top& top(std::uint32_t number) const { return tops_[number]; }

 private:
  using CornerSet = std::array<std::uint64_t, kMostCorners / 64>;

  /// The best ways to cut what lies between its ends: those with the narrowest part on the chord.
  struct Chord {
    std::uint32_t first;
    std::uint16_t count;
    std::uint16_t parts;
  };

  Chord& chord(std::size_t i, std::size_t k) { return chords_[i * ring_.size() + k]; }
  const Chord& chord(std::size_t i, std::size_t k) const { return chords_[i * ring_.size() + k]; }
  bool leadsInside(std::size_t from, std::size_t to) const;
  void solveChord(std::size_t i, std::size_t k);
  void tryApex(std::size_t i, std::size_t j, std::size_t k, Chord& own);
  void offer(const Top& top, std::size_t parts, Chord& own);
  void addChord(std::size_t i, std::size_t k, Chord own);

  std::span<const Point> ring_;
  std::size_t maxCorners_ = 0;
  std::array<bool, kMostCorners> isReflex_{};      ///< Or straight.
  std::array<CornerSet, kMostCorners> later_{};    ///< The ends of the chords from each corner,
  std::array<CornerSet, kMostCorners> earlier_{};  ///< and of those to it.
  Buffer<Chord> chords_;
  std::vector<Top> tops_;
};

}  // namespace convex_cover::detail::decomposing
