#include "tables/point_table.h"

#include <array>
#include <cmath>

#include "geometry/wkb_reader.h"
#include "support/message.h"
#include "support/typed_number.h"
#include "tables/geometry_columns.h"

namespace convex_cover {
namespace {

using Columns = std::array<int, 2>;

/// Nothing unless both are there. Fails if either is there twice.
std::optional<Columns> columnsWithRoles(const Source& table, ColumnRole x, ColumnRole y) {
  std::array<Fields, 2> found;
  Columns columns{};
  for (int i = 0; i < std::ssize(table.fields); ++i) {
    const ColumnRole role = roleOfColumn(table.fields[i].name);
    if (role != x && role != y) continue;
    found[role == y].push_back(table.fields[i]);
    columns[role == y] = i;
  }
  if (found[0].empty() || found[1].empty()) return std::nullopt;
  for (const Fields& rivals : found) {
    if (rivals.size() == 1) continue;
    fail("{} has several columns for one coordinate: {}. Choose with {X_FIELD} and {Y_FIELD}.",
         named(table.parameter), join(namesOf(rivals), ", "));
  }
  return columns;
}

std::optional<Columns> findColumns(const Source& table, const ReadingHints& hints) {
  if (!hints.xField.empty()) {
    return Columns{table.fieldIndex(hints.xField), table.fieldIndex(hints.yField)};
  }
  const auto degrees = [&] {
    return columnsWithRoles(table, ColumnRole::kLongitude, ColumnRole::kLatitude);
  };
  const auto grid = [&] { return columnsWithRoles(table, ColumnRole::kX, ColumnRole::kY); };
  const bool prefersGrid = table.crs && !table.crs.isGeographic;
  if (const std::optional<Columns> columns = prefersGrid ? grid() : degrees()) return columns;
  return prefersGrid ? degrees() : grid();
}

class PointTable : public Source {
 public:
  PointTable(std::shared_ptr<Source> table, Columns columns, const Projections& projections)
      : Source(*table), table_(std::move(table)), columns_(columns) {
    geometryType = wkb::kPoint;
    if (!crs && roleOfColumn(nameOf(0)) == ColumnRole::kLongitude &&
        roleOfColumn(nameOf(1)) == ColumnRole::kLatitude) {
      crs = projections.parse("EPSG:4326");
    }
  }

  /// Learns from all rows what "1,234" and "1.234" mean.
  void learnDecimalMark(Progress& progress) {
    progress.inform(say("The points of {} are its columns “{}” and “{}”{}.", named(parameter),
                        nameOf(0), nameOf(1), crs ? ", in " + crs.name : ""));
    const auto isText = [&](int column) { return fields[column].type == FieldType::kText; };
    // No angle has thousands.
    if (crs.isGeographic || !(isText(columns_[0]) || isText(columns_[1]))) return;
    table_->read({columns_.begin(), columns_.end()}, progress, [&](const Record& record) {
      for (const Value& value : record.values) {
        const NumberReadings readings = readTypedNumber(toText(value, FieldType::kText));
        hasDecimalPoints_ |= readings.withDecimalPoint && !readings.withDecimalComma;
        hasDecimalCommas_ |= readings.withDecimalComma && !readings.withDecimalPoint;
      }
    });
  }

  void read(const std::vector<int>& wantedFields, Progress& progress,
            const RecordHandler& handle) override {
    std::vector<int> wanted = wantedFields;
    wanted.insert(wanted.end(), columns_.begin(), columns_.end());
    Record point;
    std::string bytes;
    table_->read(wanted, progress, [&](const Record& row) {
      const std::optional<double> x = coordinate(row, 0);
      const std::optional<double> y = coordinate(row, 1);
      if (x.has_value() != y.has_value()) {
        failOn(row.featureId,
               say("has no value in “{}”. Fill it in, or delete the row.", nameOf(x ? 1 : 0)));
      }
      bytes.clear();
      if (x && y) wkb::append(bytes, wkb::kNativeOrder, wkb::kPoint, *x, *y);
      point.featureId = row.featureId;
      point.wkb = unsignedBytes(bytes);
      point.values.assign(row.values.begin(), row.values.end() - 2);
      handle(point);
    });
  }

  std::string locate(std::int64_t featureId) const override { return table_->locate(featureId); }

 private:
  const std::string& nameOf(int axis) const { return fields[columns_[axis]].name; }

  /// Nothing for an empty cell.
  std::optional<double> coordinate(const Record& row, int axis) const {
    const Value& value = row.values[row.values.size() - 2 + axis];
    const std::string text = toText(value, FieldType::kText);
    if (trimmed(text).empty()) return std::nullopt;
    const auto refuse = [&](const std::string& why) {
      failOn(row.featureId, say("has “{}” in “{}”, which {}", text, nameOf(axis), why));
    };
    const NumberReadings readings = readTypedNumber(text);
    if (!readings.isNumber()) {
      refuse("is no number. Write a decimal number, or delete the row.");
    }
    bool takesComma = !readings.withDecimalPoint;
    if (readings.isAmbiguous() && std::holds_alternative<std::string>(value)) {
      const bool hasComma = text.find(',') != text.npos;
      const bool isInDoubt = hasDecimalCommas_ ? hasDecimalPoints_ : hasComma && !hasDecimalPoints_;
      if (isInDoubt && !crs.isGeographic) {
        refuse(
            "may have a decimal mark or a thousands separator. Save the table with decimal "
            "points and no separators.");
      }
      takesComma = crs.isGeographic ? hasComma : hasDecimalCommas_;
    }
    const double number =
        (takesComma ? readings.withDecimalComma : readings.withDecimalPoint).value_or(0);
    if (crs.isGeographic && std::abs(number * crs.unitSize) > (axis == 0 ? 360 : 90)) {
      refuse(
          say("is no {}. If the columns are swapped, set {X_FIELD} and {Y_FIELD}; if they are "
              "not degrees, set {SOURCE_CRS}.",
              axis == 0 ? "longitude" : "latitude"));
    }
    return number;
  }

  std::shared_ptr<Source> table_;
  Columns columns_;
  bool hasDecimalPoints_ = false;
  bool hasDecimalCommas_ = false;
};

}  // namespace

std::shared_ptr<Source> pointsOfTable(std::shared_ptr<Source> table, const ReadingHints& hints,
                                      const Projections& projections, Progress& progress) {
  if (const std::optional<Columns> columns = findColumns(*table, hints)) {
    auto points = std::make_shared<PointTable>(std::move(table), *columns, projections);
    points->learnDecimalMark(progress);
    return points;
  }
  table->read({}, progress, [&](const Record&) {
    fail(
        "{} is a table with no geometry: none of its columns ({}) is named WKT, longitude and "
        "latitude, or x and y. Name them so, or set {X_FIELD} and {Y_FIELD}.",
        named(table->parameter), listSome(namesOf(table->fields)));
  });
  return table;
}

}  // namespace convex_cover
