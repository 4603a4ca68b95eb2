#pragma once

#include <sqlite3.h>

#include <QString>
#include <memory>
#include <stdexcept>
#include <string_view>

namespace convex_cover::sqlite {

struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Every call that fails throws Error.
class Database {
 public:
  Database(const QString& path, int flags) {
    sqlite3* handle = nullptr;
    const int status =
        sqlite3_open_v2(qUtf8Printable(path), &handle, flags | SQLITE_OPEN_NOMUTEX, nullptr);
    handle_.reset(handle);
    check(status);
  }

  sqlite3* handle() const { return handle_.get(); }
  void run(const char* sql) const { check(sqlite3_exec(handle(), sql, nullptr, nullptr, nullptr)); }

  int check(int status) const {
    if (status == SQLITE_OK || status == SQLITE_ROW || status == SQLITE_DONE) return status;
    throw Error(sqlite3_errmsg(handle()));
  }

 private:
  std::unique_ptr<sqlite3, decltype(&sqlite3_close)> handle_{nullptr, sqlite3_close};
};

class Statement {
 public:
  Statement(const Database& database, const QString& sql) : database_(database) {
    sqlite3_stmt* handle = nullptr;
    database.check(
        sqlite3_prepare_v2(database.handle(), qUtf8Printable(sql), -1, &handle, nullptr));
    handle_.reset(handle);
  }

  /// Each binds the next parameter. A blob must stay until the statement has run.
  void bind(std::nullptr_t) { database_.check(sqlite3_bind_null(handle_.get(), ++bound_)); }
  void bind(qint64 value) { database_.check(sqlite3_bind_int64(handle_.get(), ++bound_, value)); }
  void bind(double value) { database_.check(sqlite3_bind_double(handle_.get(), ++bound_, value)); }
  void bind(const QString& value) {
    const QByteArray text = value.toUtf8();
    database_.check(sqlite3_bind_text64(handle_.get(), ++bound_, text.constData(), text.size(),
                                        SQLITE_TRANSIENT, SQLITE_UTF8));
  }
  void bind(std::string_view blob) {
    database_.check(
        sqlite3_bind_blob64(handle_.get(), ++bound_, blob.data(), blob.size(), SQLITE_STATIC));
  }

  /// Binds the rest, runs, and returns the first value of the first row, or 0.
  template <class... Values>
  qint64 run(const Values&... values) {
    (bind(values), ...);
    const bool hasRow = database_.check(sqlite3_step(handle_.get())) == SQLITE_ROW;
    const qint64 result = hasRow ? sqlite3_column_int64(handle_.get(), 0) : 0;
    sqlite3_reset(handle_.get());
    bound_ = 0;
    return result;
  }

  /// Runs once with one parameter, and returns the first value as text.
  QString text(const QString& parameter) {
    bind(parameter);
    database_.check(sqlite3_step(handle_.get()));
    return QString::fromUtf8(reinterpret_cast<const char*>(sqlite3_column_text(handle_.get(), 0)));
  }

 private:
  const Database& database_;
  std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)> handle_{nullptr, sqlite3_finalize};
  int bound_ = 0;
};

}  // namespace convex_cover::sqlite
