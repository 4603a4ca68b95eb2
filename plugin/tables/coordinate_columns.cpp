#include "tables/coordinate_columns.h"

#include <algorithm>
#include <set>

#include "support/message.h"
#include "tables/geometry_columns.h"
#include "tables/length_unit.h"

namespace convex_cover {
namespace {

constexpr std::string_view kMinutes = "m min mins minute minutes";

std::string lettersOf(const std::string& name) {
  std::string letters = toLower(name);
  std::erase_if(letters, [](char c) { return c < 'a' || c > 'z'; });
  return letters.starts_with("gps") ? letters.substr(3) : letters;
}

/// What follows the axis in a name such as "Lat (min)". Nothing if it does not start so.
std::optional<std::string> afterAxis(const std::string& name, Axis axis) {
  const std::string letters = lettersOf(name);
  for (const std::string& word :
       split(axis == Axis::kX ? "longitude long lon lng" : "latitude lat", ' ')) {
    if (letters.starts_with(word)) return letters.substr(word.size());
  }
  return std::nullopt;
}

void addAngleColumns(const Fields& fields, Axis axis, AxisColumns& columns) {
  int last = columns.value;
  // A bare word counts only right after the axis's other columns.
  const auto find = [&](std::string_view words, std::string_view ownWords = {}) {
    for (int i = 0; i < std::ssize(fields); ++i) {
      const std::string& name = fields[i].name;
      const std::string rest = afterAxis(name, axis).value_or(i == last + 1 ? lettersOf(name) : "");
      if (i != columns.value && (isAmong(rest, words) || isAmong(lettersOf(name), ownWords))) {
        return last = i;
      }
    }
    return -1;
  };
  if (find("max maximum") < 0) columns.minutes = find(kMinutes);
  if (columns.minutes >= 0) columns.seconds = find("s sec secs second seconds");
  columns.hemisphere = find("h hem hemi hemisphere dir direction ref ns ew",
                            axis == Axis::kX ? "ew we eastwest" : "ns northsouth hemisphere");
  columns.namesHemisphere =
      columns.hemisphere >= 0 && !lettersOf(fields[last].name).starts_with("dir");
  if (columns.hemisphere < 0 && last + 1 < std::ssize(fields)) columns.hemisphere = last + 1;
}

/// Nothing unless both are there. Fails if either is there twice.
std::optional<CoordinateColumns> columnsWithRoles(const Source& table, ColumnRole x, ColumnRole y) {
  std::array<Strings, 2> found;
  for (const Field& field : table.fields) {
    const ColumnRole role = roleOfColumn(field.name);
    if (role != x && role != y) continue;
    Strings& rivals = found[role == y];
    const std::optional<std::string> rest = afterAxis(field.name, role == y ? Axis::kY : Axis::kX);
    if (rivals.empty() || !isAmong(rest.value_or(""), std::string(kMinutes) + " n e s w"))
      rivals.push_back(field.name);
  }
  if (found[0].empty() || found[1].empty()) return std::nullopt;
  for (const Strings& rivals : found) {
    if (rivals.size() == 1) continue;
    fail("{} has several columns for one coordinate: {}. Choose with {X_FIELD} and {Y_FIELD}.",
         named(table.parameter), join(rivals, ", "));
  }
  return CoordinateColumns{{{table.fieldIndex(found[0][0])}, {table.fieldIndex(found[1][0])}}};
}

std::optional<CoordinateColumns> mainColumns(const Source& table, const ReadingHints& hints) {
  if (!hints.xField.empty()) {
    return CoordinateColumns{{{table.fieldIndex(hints.xField)}, {table.fieldIndex(hints.yField)}}};
  }
  const auto degrees = [&] {
    return columnsWithRoles(table, ColumnRole::kLongitude, ColumnRole::kLatitude);
  };
  const auto grid = [&] { return columnsWithRoles(table, ColumnRole::kX, ColumnRole::kY); };
  const bool prefersGrid = table.crs && !table.crs.isGeographic;
  if (const auto columns = prefersGrid ? grid() : degrees()) return columns;
  return prefersGrid ? degrees() : grid();
}

/// 1 or -1 if the words name just one hemisphere of the axis, as "deg W" does and "E/W" does not.
int signInWords(const Strings& words, Axis axis) {
  const auto has = [&](std::string_view list) {
    return std::ranges::any_of(words, [&](const std::string& word) { return isAmong(word, list); });
  };
  const bool hasMinutes = has(kMinutes);  // Then s is the seconds.
  std::set<int> signs;
  for (const std::string& word : words) {
    const std::string bare = replaced(replaced(word, "degrees", ""), "deg", "");
    if (word != "s" || !hasMinutes) signs.insert(signOfHemisphere(bare, axis));
  }
  if (has(axis == Axis::kX ? "ouest oeste ovest" : "sud süd sur sul")) signs.insert(-1);
  signs.erase(0);
  return signs.size() != 1 ? 0 : has("negative neg minus") ? -*signs.begin() : *signs.begin();
}

}  // namespace

AxisUnit unitOfAxis(const Source& table, int field, Axis axis) {
  const Field& own = table.fields[field];
  if (table.crs && !table.crs.isGeographic) {
    // Feet are not told from survey feet.
    const double scale = metresInField(own).value_or(table.crs.unitSize) / table.crs.unitSize;
    return {std::abs(scale - 1) < 1e-4 ? 1 : scale};
  }
  const std::string heading = (afterAxis(own.name, axis) ? own.name : "") + ' ' + own.unit;
  const Strings words = wordsOf(heading);
  const Axis other = axis == Axis::kX ? Axis::kY : Axis::kX;
  // O is east in German, and west in French and Spanish.
  const bool isUnclear = std::ranges::any_of(words, [&](const std::string& word) {
    return isAmong(word, "rad radian radians") || (word == "o" && axis == Axis::kX);
  });
  const int sign = signInWords(words, axis);
  if (table.crs && (isUnclear || (sign == 0 && signInWords(wordsOf(own.unit), other) != 0))) {
    fail(
        "The {}s of {} are in “{}”, which is headed “{}”. Give them in degrees, headed {}; if the "
        "columns are swapped, set {X_FIELD} and {Y_FIELD}.",
        axis == Axis::kX ? "longitude" : "latitude", named(table.parameter), own.name,
        trimmed(heading), axis == Axis::kX ? "E or W" : "N or S");
  }
  const std::string letters = lettersOf(heading);
  return {1, sign < 0, letters.find("dmm") != letters.npos || lettersOf(own.unit) == "dms"};
}

std::optional<CoordinateColumns> findCoordinateColumns(const Source& table,
                                                       const ReadingHints& hints) {
  std::optional<CoordinateColumns> columns = mainColumns(table, hints);
  if (!columns) return std::nullopt;
  auto& [x, y] = *columns;
  if (table.crs ? table.crs.isGeographic
                : afterAxis(table.fields[y.value].name, Axis::kY).has_value()) {
    addAngleColumns(table.fields, Axis::kX, x);
    addAngleColumns(table.fields, Axis::kY, y);
  }
  return columns;
}

}  // namespace convex_cover
