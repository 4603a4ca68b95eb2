// file_floor INPUT OUTPUT SCRATCH: SQLite's own time for a job from GeoPackage to GeoPackage. It
// scans the input's geometries, and inserts from memory every row of the finished output and of
// its spatial index into a new file, with no journal.
#include <sqlite3.h>

#include <chrono>
#include <cstdio>
#include <functional>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

using Database = std::unique_ptr<sqlite3, decltype(&sqlite3_close)>;
using Query = std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)>;

Database openDatabase(const std::string& path, int flags) {
  sqlite3* database = nullptr;
  if (sqlite3_open_v2(path.c_str(), &database, flags | SQLITE_OPEN_NOMUTEX, nullptr) != SQLITE_OK) {
    throw std::runtime_error("cannot open " + path);
  }
  return {database, sqlite3_close};
}

Query prepared(const Database& database, const std::string& sql) {
  sqlite3_stmt* query = nullptr;
  if (sqlite3_prepare_v2(database.get(), sql.c_str(), -1, &query, nullptr) != SQLITE_OK) {
    throw std::runtime_error(sqlite3_errmsg(database.get()));
  }
  return {query, sqlite3_finalize};
}

bool hasRow(const Query& query) {
  const int status = sqlite3_step(query.get());
  if (status > SQLITE_OK && status < SQLITE_ROW) throw std::runtime_error(sqlite3_errstr(status));
  return status == SQLITE_ROW;
}

std::string answer(const Database& database, const std::string& sql) {
  const Query query = prepared(database, sql);
  return hasRow(query) ? reinterpret_cast<const char*>(sqlite3_column_text(query.get(), 0)) : "";
}

double secondsFor(const std::function<void()>& action) {
  const auto start = std::chrono::steady_clock::now();
  action();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void scanGeometries(const std::string& path) {
  const Database input = openDatabase(path, SQLITE_OPEN_READONLY);
  const Query rows = prepared(input, answer(input, R"(SELECT format('SELECT "%w" FROM "%w"',
      column_name, table_name) FROM gpkg_geometry_columns)"));
  while (hasRow(rows)) sqlite3_column_blob(rows.get(), 0);
}

class LoadedTable {
 public:
  LoadedTable(const Database& database, const std::string& name) {
    const Query rows = prepared(database, "SELECT * FROM \"" + name + '"');
    columns_ = sqlite3_column_count(rows.get());
    while (hasRow(rows)) {
      for (int i = 0; i < columns_; ++i) load(rows.get(), i);
    }
  }

  void insert(const Database& database, const std::string& name, std::size_t rowsAtOnce) const {
    std::string columns = "c0 INTEGER PRIMARY KEY";
    std::string row = "(?";
    for (int i = 1; i < columns_; ++i) {
      columns += ", c" + std::to_string(i);
      row += ",?";
    }
    answer(database, "CREATE TABLE " + name + " (" + columns + ')');
    const Cell* cell = cells_.data();
    const char* bytes = bytes_.data();
    std::size_t left = cells_.size() / columns_;
    const std::string oneRow = "INSERT OR FAIL INTO " + name + " VALUES " + row + ')';
    for (const std::size_t count : {rowsAtOnce, std::size_t{1}}) {
      std::string sql = oneRow;
      for (std::size_t i = 1; i < count; ++i) sql += ',' + row + ')';
      const Query query = prepared(database, sql);
      for (; left >= count; left -= count) {
        for (std::size_t i = 1; i <= count * columns_; ++i) bind(query.get(), i, *cell++, bytes);
        hasRow(query);
        sqlite3_reset(query.get());
      }
    }
  }

 private:
  struct Cell {
    int type;
    int size;
    std::int64_t whole;
    double real;
  };

  void load(sqlite3_stmt* row, int column) {
    Cell& cell = cells_.emplace_back(Cell{sqlite3_column_type(row, column), 0, 0, 0});
    if (cell.type == SQLITE_INTEGER) cell.whole = sqlite3_column_int64(row, column);
    if (cell.type == SQLITE_FLOAT) cell.real = sqlite3_column_double(row, column);
    if (cell.type != SQLITE_TEXT && cell.type != SQLITE_BLOB) return;
    cell.size = sqlite3_column_bytes(row, column);
    bytes_.append(static_cast<const char*>(sqlite3_column_blob(row, column)), cell.size);
  }

  static void bind(sqlite3_stmt* query, int place, const Cell& cell, const char*& bytes) {
    if (cell.type == SQLITE_NULL) sqlite3_bind_null(query, place);
    if (cell.type == SQLITE_INTEGER) sqlite3_bind_int64(query, place, cell.whole);
    if (cell.type == SQLITE_FLOAT) sqlite3_bind_double(query, place, cell.real);
    if (cell.type == SQLITE_TEXT) sqlite3_bind_text(query, place, bytes, cell.size, SQLITE_STATIC);
    if (cell.type == SQLITE_BLOB) sqlite3_bind_blob(query, place, bytes, cell.size, SQLITE_STATIC);
    bytes += cell.size;
  }

  int columns_ = 0;
  std::vector<Cell> cells_;
  std::string bytes_;
};

void measure(const std::string& input, const std::string& output, const std::string& scratch) {
  const Database finished = openDatabase(output, SQLITE_OPEN_READONLY);
  const std::string table = answer(finished, "SELECT table_name FROM gpkg_geometry_columns");
  const std::string index =
      "rtree_" + table + '_' + answer(finished, "SELECT column_name FROM gpkg_geometry_columns");
  std::vector<LoadedTable> tables;
  for (const std::string& name : {table, index + "_node", index + "_rowid", index + "_parent"}) {
    tables.emplace_back(finished, name);
  }
  const auto insertion = [&](std::size_t rowsAtOnce) {
    const double seconds = secondsFor([&] {
      const Database copy = openDatabase(scratch, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
      for (const char* sql : {"PRAGMA journal_mode = OFF", "PRAGMA synchronous = OFF", "BEGIN"}) {
        answer(copy, sql);
      }
      for (std::size_t i = 0; i < tables.size(); ++i) {
        tables[i].insert(copy, "table" + std::to_string(i), rowsAtOnce);
      }
      answer(copy, "COMMIT");
    });
    std::remove(scratch.c_str());
    return seconds;
  };
  std::cout << R"({"scan": )" << secondsFor([&] { scanGeometries(input); }) << R"(, "insert": )"
            << insertion(1) << R"(, "insert64": )" << insertion(64) << "}\n";
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc != 4) throw std::runtime_error("usage: file_floor INPUT OUTPUT SCRATCH");
    measure(argv[1], argv[2], argv[3]);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
