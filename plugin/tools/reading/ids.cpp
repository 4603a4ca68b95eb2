#include "tools/reading/ids.h"

#include <algorithm>
#include <cmath>

#include "data/json.h"
#include "support/text.h"

namespace convex_cover {
namespace {

/// Counts the items that equal an earlier one, NULL aside.
template <class Item, class Less>
void countRepeats(const std::vector<Item>& items, Less less, Progress& progress,
                  IdColumn::Ambiguity& found) {
  const auto notRising = [&](const Item& a, const Item& b) { return !less(a, b); };
  if (std::ranges::adjacent_find(items, notRising) == items.end()) return;
  std::vector<Item> sorted = items;
  std::ranges::sort(sorted, [&](const Item& a, const Item& b) {
    progress.tick();
    return less(a, b);
  });
  for (std::size_t i = found.nulls + 1; i < sorted.size(); ++i) {
    if (sorted[i] == sorted[i - 1] && found.repeats++ == 0) found.example = sorted[i];
  }
}

}  // namespace

Id toId(const Value& value, FieldType type) {
  if (isNull(value)) return {};
  if (const auto* real = std::get_if<double>(&value)) {
    if (!std::isfinite(*real)) return std::isnan(*real) ? "nan" : shortestDigits(*real);
    const bool isWhole = *real == std::floor(*real) && std::abs(*real) < 0x1p63;
    return isWhole ? Id(static_cast<std::int64_t>(*real)) : value;
  }
  if (type == FieldType::kBoolean || type == FieldType::kBinary) return toText(value, type);
  return type == FieldType::kJson ? compactJson(toText(value, type)) : value;
}

bool isBefore(const Id& a, const Id& b) {
  // A real has a fraction or is beyond every integer, so rounding the integer decides rightly.
  if (a.index() == 1 && b.index() == 2) return static_cast<double>(get<1>(a)) <= get<2>(b);
  if (a.index() == 2 && b.index() == 1) return !isBefore(b, a);
  if (a.index() == 3 && b.index() == 3) return isTextBefore(get<3>(a), get<3>(b));
  return a < b;
}

Value toValue(const Id& id, FieldType type) {
  if (isNull(id)) return {};
  if (type == FieldType::kText) return toText(id, type);
  const auto* integer = std::get_if<std::int64_t>(&id);
  return type == FieldType::kReal && integer != nullptr ? Value(static_cast<double>(*integer)) : id;
}

void IdColumn::add(Id id) {
  const auto* integer = std::get_if<std::int64_t>(&id);
  if (counted_ == size()) {
    if (integer != nullptr && counted_ == 0) first_ = *integer;
    if (integer != nullptr && *integer >= first_ &&
        static_cast<std::uint64_t>(*integer) - first_ == counted_) {
      return void(++counted_);
    }
    integers_.reserve(counted_);
    for (std::size_t i = 0; i < counted_; ++i) integers_.push_back(get<1>((*this)[i]));
    counted_ = 0;
  }
  if (mixed_.empty()) {
    if (integer != nullptr) return integers_.push_back(*integer);
    mixed_.assign(integers_.begin(), integers_.end());
    integers_ = std::vector<std::int64_t>();
  }
  mixed_.push_back(std::move(id));
}

FieldType IdColumn::commonType() const {
  bool hasReal = false;
  bool hasLong = false;
  for (const Id& id : mixed_) {
    if (std::holds_alternative<std::string>(id)) return FieldType::kText;
    hasReal |= std::holds_alternative<double>(id);
    const auto* integer = std::get_if<std::int64_t>(&id);
    hasLong |= integer != nullptr && (*integer > kExactInDouble || *integer < -kExactInDouble);
  }
  return !hasReal ? FieldType::kInteger64 : hasLong ? FieldType::kText : FieldType::kReal;
}

IdColumn::Ambiguity IdColumn::findAmbiguity(Progress& progress) const {
  Ambiguity found;
  found.nulls = std::ranges::count_if(mixed_, isNull);
  countRepeats(integers_, std::less(), progress, found);
  countRepeats(mixed_, isBefore, progress, found);
  return found;
}

}  // namespace convex_cover
