#pragma once

#include <convex_cover/point.h>

#include <functional>
#include <span>
#include <vector>

#include "writing/sqlite.h"

namespace convex_cover {

/// Fills an empty SQLite R*Tree by writing its nodes, packed sort-tile-recursive. SQLite's own
/// insertion, row by row, takes ten times as long as writing the features does.
class PackedRTree {
 public:
  /// The rows get the IDs 1, 2, 3 and so on.
  void addRow(Point low, Point high);

  /// Calls `pulse` often; it may throw.
  void write(const sqlite::Database& database, const QString& name,
             const std::function<void()>& pulse);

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
