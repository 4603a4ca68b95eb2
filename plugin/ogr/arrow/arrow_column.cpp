#include "ogr/arrow/arrow_column.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <cstring>

#include "data/json.h"
#include "ogr/row_scan.h"

// A type is a "format" of Arrow's C data interface. Each `at` includes its array's offset.
namespace convex_cover {
namespace {

template <class Item>
Item itemAt(const ArrowArray& array, std::int64_t at) {
  Item item;
  std::memcpy(&item, static_cast<const Item*>(array.buffers[1]) + at, sizeof item);
  return item;
}

bool bitAt(const void* bits, std::int64_t at) {
  return (static_cast<const unsigned char*>(bits)[at / 8] >> at % 8 & 1) != 0;
}

bool isNullAt(const ArrowArray& array, std::int64_t at) {
  return array.null_count != 0 && array.buffers[0] != nullptr && !bitAt(array.buffers[0], at);
}

std::int64_t integerAt(char format, const ArrowArray& array, std::int64_t at) {
  switch (format) {
    case 'b':
      return bitAt(array.buffers[1], at) ? 1 : 0;
    case 'c':
      return itemAt<std::int8_t>(array, at);
    case 'C':
      return itemAt<std::uint8_t>(array, at);
    case 's':
      return itemAt<std::int16_t>(array, at);
    case 'S':
      return itemAt<std::uint16_t>(array, at);
    case 'i':
      return itemAt<std::int32_t>(array, at);
    case 'I':
      return itemAt<std::uint32_t>(array, at);
    default:
      return itemAt<std::int64_t>(array, at);
  }
}

/// Where a text, a blob or a list starts. A format that ends in a capital has 64-bit offsets.
std::int64_t startAt(std::string_view format, const ArrowArray& array, std::int64_t at) {
  return integerAt(format.back() <= 'Z' ? 'l' : 'i', array, at);
}

std::string_view bytesIn(std::string_view format, const ArrowArray& array, std::int64_t at) {
  const auto* bytes = static_cast<const char*>(array.buffers[2]);
  return {bytes + startAt(format, array, at), bytes + startAt(format, array, at + 1)};
}

/// The format is d:PRECISION,SCALE[,BITS], and the number is in two's complement, low byte first.
std::string decimalAt(std::string_view format, const ArrowArray& array, std::int64_t at) {
  const Strings parts = split(format, ',');
  const std::int64_t scale = parseInteger(parts.at(1)).value_or(0);
  const std::int64_t size = (parts.size() > 2 ? parseInteger(parts[2]).value_or(128) : 128) / 8;
  const auto* first = static_cast<const unsigned char*>(array.buffers[1]) + at * size;
  const bool isNegative = first[size - 1] >= 128;
  std::string digits(std::max<std::int64_t>(scale, 0) + 1, '0');  // The last comes first.
  for (std::int64_t byte = size; byte-- > 0;) {
    int carry = isNegative ? 255 - first[byte] + (byte == 0 ? 1 : 0) : first[byte];
    for (char& digit : digits) {
      carry += 256 * (digit - '0');
      digit = static_cast<char>('0' + carry % 10);
      carry /= 10;
    }
    for (; carry > 0; carry /= 10) digits += static_cast<char>('0' + carry % 10);
  }
  scale > 0 ? digits.insert(scale, ".") : digits.insert(0, -scale, '0');
  return (isNegative ? "-" : "") + std::string(digits.rbegin(), digits.rend());
}

std::string dateOf(std::chrono::sys_days day) {
  const std::chrono::year_month_day date(day);
  std::array<char, 40> text;
  std::snprintf(text.data(), text.size(), "%04d-%02u-%02u", static_cast<int>(date.year()),
                static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  return text.data();
}

/// The format is ts, a letter for the unit, a colon and any zone. As in GDAL, the time is in the
/// zone if that is an offset, and otherwise in UTC.
std::string momentOf(std::string_view format, std::int64_t ticks) {
  using namespace std::chrono;
  const std::int64_t perSecond =
      std::array{1, 1'000, 1'000'000, 1'000'000'000}.at(std::string_view("smun").find(format[2]));
  const std::int64_t fraction = (ticks % perSecond + perSecond) % perSecond;
  sys_seconds time{seconds(ticks / perSecond - (ticks % perSecond < 0 ? 1 : 0))};
  std::string zone(format.substr(4));
  if ((hasForm(zone, "+29:59") || hasForm(zone, "-29:59")) && !zone.ends_with("00:00")) {
    const minutes offset(60 * std::stoi(zone.substr(1)) + std::stoi(zone.substr(4)));
    time += zone[0] == '+' ? offset : -offset;
  } else if (!zone.empty()) {
    zone = "Z";
  }
  const auto second = static_cast<int>((time - floor<days>(time)).count());
  std::array<char, 60> text;
  std::snprintf(text.data(), text.size(), "T%02d:%02d:%02d.%09d", second / 3600, second / 60 % 60,
                second % 60, static_cast<int>(fraction * (1'000'000'000 / perSecond)));
  std::string moment = dateOf(floor<days>(time)) + text.data();
  for (int i = 0; i < 2 && moment.ends_with("000"); ++i) moment.resize(moment.size() - 3);
  return moment + zone;
}

bool isListFormat(std::string_view format) {
  return format == "+l" || format == "+L" || format.starts_with("+w:");
}

FieldType itemTypeOf(FieldType list) {
  return list == FieldType::kTextList   ? FieldType::kText
         : list == FieldType::kRealList ? FieldType::kReal
                                        : FieldType::kInteger64;
}

bool canGive(const ArrowSchema& schema, FieldType type) {
  if (schema.dictionary != nullptr) return canGive(*schema.dictionary, type);
  const std::string_view format = schema.format;
  if (isList(type)) return isListFormat(format) && canGive(*schema.children[0], itemTypeOf(type));
  if (format.starts_with("d:")) return type >= FieldType::kInteger64 && type <= FieldType::kText;
  switch (type) {
    case FieldType::kBoolean:
    case FieldType::kInteger:
    case FieldType::kInteger64:
      return isAmong(format, "b c C s S i I l L");
    case FieldType::kReal:
      return isAmong(format, "f g");
    case FieldType::kText:
    case FieldType::kJson:
      return isAmong(format, "u U L");
    case FieldType::kBinary:
      return isAmong(format, "z Z");
    case FieldType::kDate:
      return format == "tdD";
    default:
      return type == FieldType::kDateTime && format.starts_with("ts");
  }
}

Value valueIn(const ArrowSchema& schema, const ArrowArray& array, std::int64_t row, FieldType type);

std::string listAt(const ArrowSchema& schema, const ArrowArray& array, std::int64_t at,
                   FieldType type) {
  const std::string_view format = schema.format;
  const auto start = [&](std::int64_t list) {
    return format[1] == 'w' ? list * parseInteger(format.substr(3)).value_or(0)
                            : startAt(format, array, list);
  };
  std::vector<Value> items;
  for (std::int64_t item = start(at), end = start(at + 1); item < end; ++item) {
    items.push_back(valueIn(*schema.children[0], *array.children[0], item, itemTypeOf(type)));
  }
  return toJsonArray(items);
}

Value valueIn(const ArrowSchema& schema, const ArrowArray& array, std::int64_t row,
              FieldType type) {
  const std::int64_t at = array.offset + row;
  if (row < 0 || row >= array.length) throw RowScan::Failure("a value lies outside its column");
  if (isNullAt(array, at)) return {};
  const std::string_view format = schema.format;
  if (schema.dictionary != nullptr) {
    return valueIn(*schema.dictionary, *array.dictionary, integerAt(format[0], array, at), type);
  }
  if (isList(type)) return listAt(schema, array, at, type);
  switch (format[0]) {
    case 'd': {
      std::string digits = decimalAt(format, array, at);
      if (type == FieldType::kText) return digits;
      if (type == FieldType::kReal) return parseReal(digits).value_or(0);
      return parseInteger(digits).value_or(0);
    }
    case 'f':
      return double{itemAt<float>(array, at)};
    case 'g':
      return itemAt<double>(array, at);
    case 't':
      if (type == FieldType::kDateTime) return momentOf(format, integerAt('l', array, at));
      return dateOf(std::chrono::sys_days(std::chrono::days(integerAt('i', array, at))));
    default:
      if (type <= FieldType::kInteger64) return integerAt(format[0], array, at);
      if (format == "L") return std::to_string(itemAt<std::uint64_t>(array, at));
      return std::string(bytesIn(format, array, at));
  }
}

}  // namespace

std::optional<ArrowColumn> ArrowColumn::find(const ArrowSchema& batch, std::string_view name) {
  std::optional<ArrowColumn> found;
  for (std::int64_t i = 0; i < batch.n_children; ++i) {
    const ArrowSchema& child = *batch.children[i];
    const std::string own = orEmpty(child.name);
    std::optional<ArrowColumn> here;
    if (name == own) {
      here.emplace().schema_ = &child;
    } else if (child.format == std::string_view("+s") && name.starts_with(own + '.')) {
      here = find(child, name.substr(own.size() + 1));
    }
    if (!here) continue;
    if (found) return std::nullopt;
    here->path_.insert(here->path_.begin(), i);
    found = here;
  }
  return found;
}

bool ArrowColumn::gives(FieldType type) const {
  return canGive(*schema_, type);
}

bool ArrowColumn::isUnsigned64() const {
  const ArrowSchema& item = isListFormat(schema_->format) ? *schema_->children[0] : *schema_;
  return item.format == std::string_view("L") && item.dictionary == nullptr;
}

const ArrowArray* ArrowColumn::arrayIn(const ArrowArray& batch, std::int64_t& row) const {
  const ArrowArray* array = &batch;
  for (const std::int64_t child : path_) {
    row += array->offset;
    if (isNullAt(*array, row)) return nullptr;
    array = array->children[child];
  }
  return array;
}

Value ArrowColumn::valueAt(const ArrowArray& batch, std::int64_t row, FieldType type) const {
  const ArrowArray* array = arrayIn(batch, row);
  return array != nullptr ? valueIn(*schema_, *array, row, type) : Value();
}

std::string_view ArrowColumn::bytesAt(const ArrowArray& batch, std::int64_t row) const {
  const ArrowArray* array = arrayIn(batch, row);
  if (array == nullptr || isNullAt(*array, array->offset + row)) return {};
  return bytesIn(schema_->format, *array, array->offset + row);
}

}  // namespace convex_cover
