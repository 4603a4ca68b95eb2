#pragma once

#include <sqlite3.h>

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

#include "ogr/gdal_api.h"

namespace convex_cover::sqlite {

struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The connection that GDAL holds to a GeoPackage or SQLite file. A second connection through
/// another copy of SQLite would cancel its locks. Null if it is out of reach.
inline sqlite3* connectionOf(GDALDatasetH dataset) {
  return static_cast<sqlite3*>(GDALGetInternalHandle(dataset, "SQLITE_HANDLE"));
}

/// Every call that fails throws Error.
inline int check(sqlite3* database, int status) {
  if (status == SQLITE_OK || status == SQLITE_ROW || status == SQLITE_DONE) return status;
  if (status == SQLITE_NOMEM) throw std::bad_alloc();
  throw Error(sqlite3_errmsg(database));
}

inline void run(sqlite3* database, const std::string& sql) {
  check(database, sqlite3_exec(database, sql.c_str(), nullptr, nullptr, nullptr));
}

struct Blob {
  std::string_view bytes;
};

class Statement {
 public:
  Statement(sqlite3* database, const std::string& sql) : database_(database) {
    check(database, sqlite3_prepare_v2(database, sql.c_str(), -1, &handle_, nullptr));
  }
  ~Statement() { sqlite3_finalize(handle_); }
  Statement(const Statement&) = delete;

  /// Each binds the next parameter. Text and blobs must stay until the statement has run.
  void bind(std::nullptr_t) { check(database_, sqlite3_bind_null(handle_, ++bound_)); }
  void bind(std::int64_t value) { check(database_, sqlite3_bind_int64(handle_, ++bound_, value)); }
  void bind(double value) { check(database_, sqlite3_bind_double(handle_, ++bound_, value)); }
  void bind(std::string_view text) {
    check(database_, sqlite3_bind_text64(handle_, ++bound_, text.data(), text.size(), SQLITE_STATIC,
                                         SQLITE_UTF8));
  }
  void bind(Blob blob) {
    check(database_, sqlite3_bind_blob64(handle_, ++bound_, blob.bytes.data(), blob.bytes.size(),
                                         SQLITE_STATIC));
  }

  /// Moves to the next row of the result, if there is one.
  bool step() { return check(database_, sqlite3_step(handle_)) == SQLITE_ROW; }

  /// Of the current row. The bytes are those of a text or a blob, and last until the next step.
  int typeAt(int column) const { return sqlite3_column_type(handle_, column); }
  std::int64_t integerAt(int column) const { return sqlite3_column_int64(handle_, column); }
  double realAt(int column) const { return sqlite3_column_double(handle_, column); }
  std::string_view bytesAt(int column) const {
    // A database may store its text as UTF-16.
    const void* bytes = typeAt(column) == SQLITE_BLOB ? sqlite3_column_blob(handle_, column)
                                                      : sqlite3_column_text(handle_, column);
    return {static_cast<const char*>(bytes),
            static_cast<std::size_t>(sqlite3_column_bytes(handle_, column))};
  }

  /// Binds the rest, runs, and returns the first value of the first row as text.
  template <class... Values>
  std::string run(const Values&... values) {
    (bind(values), ...);
    std::string result(step() ? bytesAt(0) : "");
    sqlite3_reset(handle_);
    bound_ = 0;
    return result;
  }

 private:
  sqlite3* database_;
  sqlite3_stmt* handle_ = nullptr;
  int bound_ = 0;
};

}  // namespace convex_cover::sqlite
