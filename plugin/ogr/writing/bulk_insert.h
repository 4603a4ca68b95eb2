#pragma once

#include <cstdint>
#include <vector>

#include "data/value.h"
#include "ogr/sqlite.h"

namespace convex_cover::sqlite {

/// The values of some rows in turn, in memory that is used again.
class Rows {
 public:
  void addNull() { cells_.push_back({Kind::kNull, 0}); }
  void add(std::int64_t integer) { cells_.push_back({Kind::kInteger, integer}); }
  void add(const Value& value, FieldType type);

  /// Adds what append() adds to the end of a string.
  template <class Append>
  void addBlob(Append append) {
    const std::size_t start = bytes_.size();
    append(bytes_);
    cells_.push_back({Kind::kBlob, static_cast<std::int64_t>(bytes_.size() - start)});
  }

  /// Whether it is time to insert them: they still fit the processor's cache.
  bool isFull() const { return cells_.size() * sizeof(Cell) + bytes_.size() >= 1 << 19; }

 private:
  friend class Inserter;
  enum class Kind { kNull, kInteger, kReal, kText, kBlob };
  struct Cell {
    Kind kind;
    std::int64_t content;  ///< The number's bits, or how many of the bytes are its own.
  };

  std::vector<Cell> cells_;
  std::string bytes_;
};

/// Inserts many rows with each statement, which takes SQLite half the time.
class Inserter {
 public:
  /// `target` is the table, in SQL, with or without a list of columns.
  Inserter(sqlite3* database, const std::string& target, std::size_t columns);

  /// Empties `rows`, and returns how many there were.
  std::size_t insert(Rows& rows);

 private:
  std::size_t columns_;
  std::size_t rowsAtOnce_;
  Statement one_;
  Statement many_;
};

}  // namespace convex_cover::sqlite
