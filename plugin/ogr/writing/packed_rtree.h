#pragma once

#include <convex_cover/point.h>

#include <functional>
#include <span>
#include <vector>

#include "ogr/writing/bulk_insert.h"
#include "support/progress.h"

namespace convex_cover {

/// Fills an empty SQLite R*Tree by writing its nodes, packed sort-tile-recursive. SQLite's own
/// insertion, row by row, takes ten times as long as writing the features does.
class PackedRTree {
 public:
  void reserve(std::size_t rows) { level_.reserve(rows); }

  /// The IDs rise.
  void addRow(std::uint32_t id, Point low, Point high);

  /// Takes what is left of the phase.
  void write(sqlite3* database, const std::string& name, Progress& progress, double shareBefore);

 private:
  struct Cell {
    std::uint32_t id;
    float minX;
    float maxX;
    float minY;
    float maxY;
  };

  /// Cuts the cells into runs of `size`, from west to east.
  static void forEachSlice(std::span<Cell> cells, std::size_t size,
                           const std::function<void(std::span<Cell>)>& take);
  void appendNode(std::span<const Cell> cells, int depth, std::string& bytes) const;

  /// Makes the nodes that hold level_, which become the next level.
  void packLevel(int depth, sqlite::Rows& nodes, const std::function<void()>& pass);

  std::vector<Cell> level_;
  std::vector<std::uint32_t> holderOf_;  ///< The node of each cell just packed, from firstId_ on.
  std::uint32_t firstId_ = 0;
  std::uint32_t nextNode_ = 2;
  std::size_t nodeBytes_ = 0;
};

}  // namespace convex_cover
