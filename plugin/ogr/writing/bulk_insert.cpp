#include "ogr/writing/bulk_insert.h"

#include <algorithm>
#include <bit>

#include "support/text.h"

namespace convex_cover::sqlite {
namespace {

constexpr std::size_t kMostParameters = 999;  // In SQLite before 3.32.
constexpr std::size_t kMostRowsAtOnce = 64;

/// OR FAIL spares SQLite a journal for each statement; the caller rolls back.
std::string insertion(const std::string& target, std::size_t columns, std::size_t rows) {
  const std::string row = '(' + join(Strings(columns, "?"), ",") + ')';
  return "INSERT OR FAIL INTO " + target + " VALUES " + join(Strings(rows, row), ",");
}

}  // namespace

void Rows::add(const Value& value, FieldType type) {
  if (const auto* integer = std::get_if<std::int64_t>(&value)) {
    add(*integer);
  } else if (const auto* real = std::get_if<double>(&value)) {
    cells_.push_back({Kind::kReal, std::bit_cast<std::int64_t>(*real)});
  } else if (const auto* text = std::get_if<std::string>(&value)) {
    bytes_ += *text;
    cells_.push_back({type == FieldType::kBinary ? Kind::kBlob : Kind::kText, std::ssize(*text)});
  } else {
    addNull();
  }
}

Inserter::Inserter(sqlite3* database, const std::string& target, std::size_t columns)
    : columns_(columns),
      rowsAtOnce_(std::clamp<std::size_t>(kMostParameters / columns, 1, kMostRowsAtOnce)),
      one_(database, insertion(target, columns, 1)),
      many_(database, insertion(target, columns, rowsAtOnce_)) {}

std::size_t Inserter::insert(Rows& rows) {
  const std::size_t count = rows.cells_.size() / columns_;
  const Rows::Cell* cell = rows.cells_.data();
  const char* bytes = rows.bytes_.data();
  for (std::size_t left = count; left > 0;) {
    const std::size_t taken = left >= rowsAtOnce_ ? rowsAtOnce_ : 1;
    Statement& statement = taken == 1 ? one_ : many_;
    for (const Rows::Cell* end = cell + taken * columns_; cell != end; ++cell) {
      if (cell->kind == Rows::Kind::kNull) {
        statement.bind(nullptr);
      } else if (cell->kind == Rows::Kind::kInteger) {
        statement.bind(cell->content);
      } else if (cell->kind == Rows::Kind::kReal) {
        statement.bind(std::bit_cast<double>(cell->content));
      } else {
        const std::string_view own(bytes, cell->content);
        cell->kind == Rows::Kind::kText ? statement.bind(own) : statement.bind(Blob{own});
        bytes += own.size();
      }
    }
    statement.run();
    left -= taken;
  }
  rows.cells_.clear();
  rows.bytes_.clear();
  return count;
}

}  // namespace convex_cover::sqlite
