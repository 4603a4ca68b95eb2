#pragma once

#include <vector>

#include "merging/union_find.h"
#include "outline/walls.h"

namespace convex_cover::detail::outlining {

/// The outlines while they are searched for: rings of corners, each with the edge that leaves it.
/// Changes make up an *edit*, which may pass through any state, and is then kept or undone.
class Draft {
 public:
  /// How far an edit has come.
  struct Mark {
    std::size_t records = 0;
    double addedArea = 0;
    int savedCorners = 0;
    bool hasShrunk = false;  ///< False proves that the edit has given up no point.
    Id joined = kNone;       ///< A polygon that it has joined to another.
    Id joinedTo = kNone;
  };

  /// The rings must not touch. The corners of the frame, if one is given, never change or count.
  Draft(const Region& region, std::optional<Point> frameCorner, Pace& pace);

  /// Numbers the corners afresh, and indexes them. With room, a corner can be added after each.
  void renumber(bool leavesRoom);

  std::size_t cornerCount() const { return count_; }
  Id slotCount() const { return nodes_.size(); }
  bool isLive(Id id) const { return nodes_[id].next != kNone; }
  bool isMovable(Id id) const { return isLive(id) && !nodes_[id].isFrame; }

  const Edge& edge(Id id) const { return nodes_[id].edge; }
  Point at(Id id) const { return edge(id).from; }
  Id next(Id id) const { return nodes_[id].next; }
  Id previous(Id id) const { return nodes_[id].previous; }  ///< Of a dead corner: its last one.
  Point before(Id id) const { return at(previous(id)); }
  Point after(Id id) const { return edge(id).to; }
  bool isConvex(Id id) const { return orient(before(id), at(id), after(id)) > 0; }
  bool isTriangle(Id id) const { return next(next(id)) == previous(id); }

  /// A number that the rings of one polygon share.
  Id polygon(Id id);

  /// The corners of the ring, from this one on. Empty if they are more than `most`.
  std::vector<Point> ring(Id id, std::size_t most = SIZE_MAX) const;

  /// Calls action(corner) for one corner of each ring but the frame.
  template <class Action>
  void forEachRing(Action action) const {
    std::vector<bool> isSeen(slotCount());
    for (Id first = 0; first < slotCount(); ++first) {
      if (!isMovable(first) || isSeen[first]) continue;
      for (Id id = first; !isSeen[id]; id = next(id)) isSeen[id] = true;
      action(first);
    }
  }

  /// All the rings but the frame.
  Region region() const;

  /// Entry i holds edge i as it was before the edit, and as it has been since renumber().
  const BoxTree& tree() const { return tree_; }

  /// A range of numbers round this one that are all of its polygon.
  std::pair<Id, Id> rangeOfPolygon(Id id) const { return ranges_[nodes_[id].polygon]; }

  void move(Id id, Point to);
  void remove(Id id);
  void removeRing(Id id);

  /// Replaces the edge by a corner, which keeps the number.
  void collapse(Id id, Point to);

  /// Adds a corner on the way from this one to the next. Returns it, or kNone if there is no room.
  Id insertAfter(Id id, Point at);

  /// Makes each of two edges end where the other did. That joins two rings, or parts one.
  void splice(Id first, Id second);

  const Mark& mark() const { return mark_; }
  void undoTo(const Mark& mark);
  void undo() { undoTo({}); }
  void keep();

  /// Calls action(corner, its edge before the edit or null) once for each that the edit wrote to.
  template <class Action>
  void forEachEdited(Action action) const {
    for (std::size_t i = 0; i < records_.size(); ++i) {
      const Record& record = records_[i];
      if (record.node.firstRecord != kNone) continue;
      action(record.id, record.node.next != kNone ? &record.node.edge : nullptr);
    }
  }

  /// Whether the live edge differs from what it was before the edit.
  bool isNew(Id id) const;

  /// The sharpness that the corner had before the edit, or -1 if it was not at this place.
  double oldSharpness(Id id) const;

 private:
  struct Node {
    Edge edge{};
    Id previous = kNone;
    Id next = kNone;
    Id polygon = 0;
    Id firstRecord = kNone;  ///< In this edit.
    bool isFrame = false;
  };

  struct Record {
    Id id;
    Node node;
  };

  Node& write(Id id);
  const Node& original(Id id) const;
  void link(Id from, Id to);
  void sweep(Point a, Point b, Point c);

  std::vector<Node> nodes_;
  std::size_t count_ = 0;
  UnionFind polygons_;
  std::vector<std::pair<Id, Id>> ranges_;  ///< For each polygon, as at renumber().
  BoxTree tree_;
  std::vector<Record> records_;
  Mark mark_;
  Pace* pace_;
};

}  // namespace convex_cover::detail::outlining
