#pragma once

#include <convex_cover/point.h>

#include <functional>
#include <span>
#include <vector>

#include "ogr/writing/sqlite.h"

namespace convex_cover {

/// Fills an empty SQLite R*Tree by writing its nodes, packed sort-tile-recursive. SQLite's own
/// insertion, row by row, takes ten times as long as writing the features does.
class PackedRTree {
 public:
  /// The IDs rise.
  void addRow(std::uint32_t id, Point low, Point high);

  /// Calls `pulse` often; it may throw.
  void write(sqlite3* database, const std::string& name, const std::function<void()>& pulse);

 private:
  struct Cell {
    std::uint32_t id;
    float minX;
    float maxX;
    float minY;
    float maxY;
  };

  static std::string nodeBlob(std::span<const Cell> cells, int depth, std::size_t size);

  std::vector<Cell> cells_;
};

}  // namespace convex_cover
