#pragma once

#include "outline/referee.h"

namespace convex_cover::detail::outlining {

/// The ways to change the outlines. Each adds to the draft's edit, for the referee to settle, or
/// returns false and leaves an edit to undo.
class Moves {
 public:
  enum class Kind : std::uint8_t {
    kCorner,  ///< Drops a reflex corner, or lays one edge through a convex one in place of two.
    kEdge,    ///< Drops an edge, by extending its neighbours until they meet.
    kHole,    ///< Fills the hole that has this corner.
    kJoin,    ///< Takes the space between two edges, and drops the corners that this makes cheap.
    kBay      ///< Likewise for two edges of one ring, and fills what they close off.
  };

  Moves(Draft& draft, const Rules& rules, const Referee& referee)
      : draft_(draft), rules_(rules), referee_(referee) {}

  /// About the area that kCorner or kEdge would add. Infinite if it cannot be made.
  double estimate(Kind kind, Id id) const;

  /// Saves at least one corner, and blunts those that it makes sharp.
  bool make(Kind kind, Id id, Id other);

  /// Drops a sharp corner if it is reflex. At a convex one it swings out the cheaper edge.
  bool blunt(Id id);

  /// Likewise for each corner that the edit has sharpened.
  bool bluntAll();

  /// Spends a corner, on an edge that cuts off this one.
  bool cutCorner(Id id);

  /// The line for an edge, between those of its neighbours, that wins back the most area by turning
  /// about the shapes. Nothing if it wins no more than `leastGain`.
  std::optional<Edge> tightest(Id id, double leastGain) const;

  /// Moves the edge this share of the way to what tightest() gave.
  bool refit(Id id, const Edge& tight, double share);

 private:
  std::optional<Edge> tangentAt(Id id) const;
  bool drop(Kind kind, Id id);
  bool join(Kind kind, Id first, Id second);

  Draft& draft_;
  const Rules& rules_;
  const Referee& referee_;
  std::vector<Id> edited_;
};

}  // namespace convex_cover::detail::outlining
