#include "tables/point_table.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "geometry/wkb_reader.h"
#include "support/message.h"
#include "support/typed_number.h"
#include "tables/coordinate_columns.h"
#include "tables/false_points.h"
#include "tables/geometry_columns.h"
#include "tables/header.h"

namespace convex_cover {
namespace {

/// The usual case, which needs no thought.
std::optional<double> plainNumber(const Value& value) {
  if (const auto* integer = std::get_if<std::int64_t>(&value)) return static_cast<double>(*integer);
  const auto* text = std::get_if<std::string>(&value);
  const auto* real = std::get_if<double>(&value);
  const double number = text != nullptr   ? parseReal(*text).value_or(NAN)
                        : real != nullptr ? *real
                                          : NAN;
  return std::isfinite(number) ? std::optional(number) : std::nullopt;
}

/// What all rows say of one axis's columns.
struct AxisSurvey {
  bool hasFractions = false;
  bool hasHemispheres = false;
  bool hasSouthOrWest = false;
  bool hasOtherWords = false;
};

class PointTable : public Source {
 public:
  PointTable(std::shared_ptr<Source> table, const CoordinateColumns& columns,
             const Projections& projections, Progress& progress)
      : Source(*table), table_(std::move(table)), columns_(columns) {
    geometryType = wkb::kPoint;
    if (!crs && roleOfColumn(nameOf(0)) == ColumnRole::kLongitude &&
        roleOfColumn(nameOf(1)) == ColumnRole::kLatitude) {
      crs = projections.parse("EPSG:4326");
    }
    coordinateFields = {nameOf(0), nameOf(1)};
    survey(progress);
    for (const int axis : {0, 1}) {
      units_[axis] = unitOfAxis(*this, columns_[axis].value, static_cast<Axis>(axis));
      if (units_[axis].isSouthOrWest) {
        progress.inform(say("“{}” of {} counts degrees {}.", nameOf(axis), named(parameter),
                            axis == 0 ? "west" : "south"));
      }
      if (units_[axis].scale == 1) continue;
      progress.warn(
          say("“{}” of {} is headed with a unit other than that of {}, so its numbers are "
              "multiplied by {}.",
              nameOf(axis), named(parameter), crs.name, units_[axis].scale));
    }
    std::array<Strings, 2> names;
    for (const int axis : {0, 1}) {
      const AxisColumns& own = columns_[axis];
      for (const int column : {own.value, own.minutes, own.seconds, own.hemisphere}) {
        if (column >= 0) names[axis].push_back(fields[column].name);
      }
    }
    progress.inform(say("The points of {} are its columns “{}” and “{}”{}.", named(parameter),
                        join(names[0], "” with “"), join(names[1], "” with “"),
                        crs ? ", in " + crs.name : ""));
  }

  void read(const std::vector<int>& wantedFields, Progress& progress,
            const RecordHandler& handle) override {
    Record point;
    std::string bytes;
    readRows(wantedFields, progress, [&](const Record& row) {
      if (row.featureId == unitsRow_ || row.featureId == totalRow_) return;
      const std::optional<Point> place = placeOf(row);
      if (window && !(place && window->holds(*place))) return;
      bytes.clear();
      if (place) wkb::append(bytes, wkb::kNativeOrder, wkb::kPoint, *place);
      point.featureId = row.featureId;
      point.wkb = unsignedBytes(bytes);
      point.values.assign(row.values.begin(), row.values.begin() + std::ssize(wantedFields));
      handle(point);
    });
  }

  std::string locate(std::int64_t featureId) const override { return table_->locate(featureId); }

 private:
  const std::string& nameOf(int axis) const { return fields[columns_[axis].value].name; }

  /// With the columns of the coordinates after those wanted, for cell() and textOf().
  void readRows(std::vector<int> wanted, Progress& progress, const RecordHandler& handle) {
    positions_.assign(fields.size(), 0);
    for (const AxisColumns& own : columns_) {
      for (const int column : {own.value, own.minutes, own.seconds, own.hemisphere}) {
        if (column < 0) continue;
        positions_[column] = wanted.size();
        wanted.push_back(column);
      }
    }
    table_->read(wanted, progress, handle);
  }

  const Value& cell(const Record& row, int axis) const {
    return row.values[positions_[columns_[axis].value]];
  }

  /// Empty for a missing value, and for no column.
  std::string textOf(const Record& row, int column) const {
    std::string text = column >= 0 ? toText(row.values[positions_[column]], FieldType::kText) : "";
    return isMissingValue(text) ? "" : text;
  }

  /// Learns from all rows what "1,234" means, which columns belong to an angle, and which rows
  /// are no places.
  void survey(Progress& progress) {
    std::array<AxisSurvey, 2> axes;
    FalsePoints falsePoints;
    std::size_t count = 0;
    const bool mayHoldUnits = std::ranges::all_of(fields, &std::string::empty, &Field::unit);
    readRows({0}, progress, [&](const Record& row) {
      if (++count == 1 && mayHoldUnits && holdsUnits(row)) return void(unitsRow_ = row.featureId);
      const std::optional<double> x = surveyAxis(row, 0, axes[0]);
      const std::optional<double> y = surveyAxis(row, 1, axes[1]);
      const auto* label = std::get_if<std::string>(&row.values[0]);
      if (x && y)
        falsePoints.see({*x, *y}, label != nullptr ? *label : std::string(), row.featureId);
    });
    if (count == 1) unitsRow_.reset();
    if (unitsRow_) readUnits(progress);
    if (!hasDecimalPoints_ && !hasDecimalCommas_ && fields[0].hasDecimalCommas) {
      hasDecimalPoints_ = hasDecimalCommas_ = true;  // Other columns put "1.234" in doubt.
    }
    totalRow_ = falsePoints.report(*this, progress);

    const auto isLetters = [&](int axis) {
      return axes[axis].hasHemispheres &&
             (columns_[axis].namesHemisphere || !axes[axis].hasOtherWords);
    };
    for (const int axis : {0, 1}) {
      AxisColumns& own = columns_[axis];
      if (axes[axis].hasFractions) own.minutes = own.seconds = -1;
      if (isLetters(axis) && (own.namesHemisphere || isLetters(1 - axis))) continue;
      if (isLetters(axis) && axes[axis].hasSouthOrWest) {
        progress.warn(
            say("“{}” of {} may hold hemispheres, but is not read so. If it does, name it "
                "{}.",
                fields[own.hemisphere].name, named(parameter), axis == 0 ? "E/W" : "N/S"));
      }
      // A column that is named so must be understood.
      if (!own.namesHemisphere || !axes[axis].hasOtherWords || !isLetters(1 - axis))
        own.hemisphere = -1;
    }
  }

  /// A table of text has set its row of units apart. One that was converted from it has not.
  bool holdsUnits(const Record& row) const {
    return std::ranges::all_of(
        columns_, [&](const AxisColumns& own) { return isWords(textOf(row, own.value)); });
  }

  void readUnits(Progress& progress) {
    std::vector<int> all(fields.size());
    std::iota(all.begin(), all.end(), 0);
    table_->read(all, progress, [&](const Record& row) {
      if (row.featureId != unitsRow_) return;
      for (const int i : all) fields[i].unit = toText(row.values[i], fields[i].type);
    });
    noteRowOfUnits(locate(unitsRow_.value()), parameter, progress);
  }

  /// Returns the cell's number, read in the likelier way.
  std::optional<double> surveyAxis(const Record& row, int axis, AxisSurvey& found) {
    const AxisColumns& own = columns_[axis];
    std::optional<double> number = plainNumber(cell(row, axis));
    // No angle has thousands.
    if (!number || (!crs.isGeographic && !hasDecimalPoints_)) {
      const NumberReadings readings = readTypedNumber(textOf(row, own.value));
      hasDecimalPoints_ |= readings.withDecimalPoint && !readings.withDecimalComma;
      hasDecimalCommas_ |= readings.withDecimalComma && !readings.withDecimalPoint;
      if (!number)
        number = readings.withDecimalComma ? readings.withDecimalComma : readings.withDecimalPoint;
    }
    found.hasFractions |= number ? *number != std::floor(*number) : !textOf(row, own.value).empty();
    if (own.hemisphere < 0 || (found.hasOtherWords && !own.namesHemisphere)) return number;
    const std::string word = textOf(row, own.hemisphere);
    const int sign = signOfHemisphere(word, static_cast<Axis>(axis));
    found.hasHemispheres |= sign != 0;
    found.hasSouthOrWest |= sign < 0;
    found.hasOtherWords |= sign == 0 && !word.empty();
    return number;
  }

  /// Nothing for a row that says that its place is not known.
  std::optional<Point> placeOf(const Record& row) const {
    const std::optional<Coordinate> x = coordinate(row, 0);
    const std::optional<Coordinate> y = coordinate(row, 1);
    if (x.has_value() != y.has_value()) {
      failOn(row.featureId,
             say("has no value in “{}”. Fill it in, or delete the row.", nameOf(x ? 1 : 0)));
    }
    if (!x || !y) return std::nullopt;
    const double first = x->value;
    const bool isCode = first == y->value &&
                        (crs.isGeographic ? std::abs(first) >= 99 : first <= -9999) &&
                        shortestDigits(first).find_first_not_of("-.9") == std::string::npos;
    if (isCode) return std::nullopt;  // Such as -999.
    // Once a spreadsheet has dropped its zeros, 0011530 E is 11530 E, which is another place.
    if (x->packedParts != y->packedParts) {
      refuse(row, x->packedParts < y->packedParts ? 0 : 1,
             "has fewer digits than the other coordinate asks for. Write both in full, as in "
             "471230N and 0081530E.");
    }
    return Point{inCrs(*x, row, 0), inCrs(*y, row, 1)};
  }

  /// Applies what the column is headed with.
  double inCrs(const Coordinate& given, const Record& row, int axis) const {
    const AxisUnit& unit = units_[axis];
    if (unit.hasMinutes && given.packedParts == 0 &&
        readTypedNumber(spelling(row, axis)).isNumber()) {
      refuse(row, axis,
             "is a bare number, though its column is headed as having minutes. Write decimal "
             "degrees under another heading, or such as 471230N and 0081530E.");
    }
    const bool turns = unit.isSouthOrWest && !given.namesHemisphere;
    if (turns && given.value < 0) {
      refuse(row, axis,
             say("has a minus sign, though its column counts degrees {}. Put the letter of its "
                 "hemisphere in place of the sign.",
                 axis == 0 ? "west" : "south"));
    }
    if (crs.isGeographic && std::abs(given.value * crs.unitSize) > (axis == 0 ? 360 : 90)) {
      refuse(row, axis,
             say("is no {}. If the columns are swapped, set {X_FIELD} and {Y_FIELD}; if they are "
                 "not degrees, set {SOURCE_CRS}.",
                 axis == 0 ? "longitude" : "latitude"));
    }
    return turns ? 0 - given.value : given.value * unit.scale;
  }

  /// All that the row has for the axis.
  std::string spelling(const Record& row, int axis) const {
    const AxisColumns& own = columns_[axis];
    std::string text = textOf(row, own.value);
    if (text.empty()) return text;
    const std::string minutes = textOf(row, own.minutes);
    const std::string seconds = textOf(row, own.seconds);
    for (const std::string& part : {minutes.empty() && !seconds.empty() ? "0" : minutes, seconds,
                                    textOf(row, own.hemisphere)}) {
      if (!part.empty()) text += ' ' + part;
    }
    return text;
  }

  [[noreturn]] void refuse(const Record& row, int axis, const std::string& why) const {
    failOn(row.featureId,
           say("has “{}” in “{}”, which {}", spelling(row, axis), nameOf(axis), why));
  }

  std::optional<Coordinate> coordinate(const Record& row, int axis) const {
    const bool isOneColumn = columns_[axis].minutes < 0 && columns_[axis].hemisphere < 0;
    const bool isText = std::holds_alternative<std::string>(cell(row, axis));
    if (isOneColumn && (!isText || !hasDecimalCommas_ || crs.isGeographic)) {
      if (const std::optional<double> number = plainNumber(cell(row, axis)))
        return Coordinate{*number};
    }
    const std::string text = spelling(row, axis);
    if (text.empty()) return std::nullopt;
    const NumberReadings readings = isOneColumn ? readTypedNumber(text) : NumberReadings();
    if (!readings.isNumber()) {
      const bool mayBeAngle =
          crs ? crs.isGeographic && crs.unitSize == 1 : !isOneColumn || text.find("°") != text.npos;
      if (const auto angle = mayBeAngle ? readAngle(text, static_cast<Axis>(axis)) : std::nullopt)
        return angle;
      refuse(row, axis,
             say("is no number{}. Write a decimal number, or delete the row.",
                 !mayBeAngle ? ""
                 : axis == 0 ? " and no longitude"
                             : " and no latitude"));
    }
    bool takesComma = !readings.withDecimalPoint;
    if (readings.isAmbiguous()) {
      const bool hasComma = text.find(',') != text.npos;
      const bool isInDoubt = hasDecimalCommas_ ? hasDecimalPoints_ : hasComma && !hasDecimalPoints_;
      if (isInDoubt && !crs.isGeographic) {
        refuse(row, axis,
               "may have a decimal mark or a thousands separator. Save the table with decimal "
               "points and no separators.");
      }
      takesComma = crs.isGeographic ? hasComma : hasDecimalCommas_;
    }
    return Coordinate{(takesComma ? readings.withDecimalComma : readings.withDecimalPoint).value()};
  }

  std::shared_ptr<Source> table_;
  CoordinateColumns columns_;
  std::array<AxisUnit, 2> units_;
  std::vector<std::size_t> positions_;  ///< Of each field, among the values of a row.
  bool hasDecimalPoints_ = false;
  bool hasDecimalCommas_ = false;
  std::optional<std::int64_t> unitsRow_;
  std::optional<std::int64_t> totalRow_;
};

}  // namespace

std::shared_ptr<Source> pointsOfTable(std::shared_ptr<Source> table, const ReadingHints& hints,
                                      const Projections& projections, Progress& progress) {
  if (const std::optional<CoordinateColumns> columns = findCoordinateColumns(*table, hints)) {
    return std::make_shared<PointTable>(std::move(table), *columns, projections, progress);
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
