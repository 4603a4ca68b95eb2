#include "tools/reading/margin_column.h"

#include <utility>

#include "support/message.h"
#include "support/typed_number.h"

namespace convex_cover {
namespace {

std::string onThousands() {
  return ", which may have a decimal mark or a thousands separator. Write it with no separator, or "
         "with other than three decimals.";
}

std::string onNumbers() {
  return ". Give it a number of at least 0, such as 2.5, or 0 if it needs no margin of its own.";
}

/// Feet are not told from survey feet.
bool areSameLength(double a, double b) {
  return std::abs(a / b - 1) < 1e-5;
}

bool areSameUnit(const std::string& a, const std::string& b) {
  return a == b || areSameLength(metresIn(a).value_or(NAN), metresIn(b).value_or(NAN));
}

}  // namespace

MarginColumn::MarginColumn(const Source& source, const std::string& name,
                           const Arguments& arguments, std::vector<int>& wantedFields)
    : source_(source),
      index_(source.fieldIndex(name)),
      field_(source.fields[index_]),
      position_(wantedFields.size()),
      unitInRow_(unitInCell(field_.unit)),
      unitInName_(unitInHeading(field_.name)),
      metresInUnit_(arguments.metresInUnit()) {
  wantedFields.push_back(index_);
  if (unitInName_.empty()) unitInName_ = unitInHeading(field_.alias);
  if (name != kEvaluatedMargin) unitColumn_ = findUnitColumn(source.fields, index_);
  // A column that is named just "unit" is for another field, if this one gives its own.
  if (!unitColumn_.isNamedForField && unitColumn_.index != index_ + 1 &&
      !(unitInRow_ + unitInName_).empty()) {
    unitColumn_ = {};
  }
  if (unitColumn_.index >= 0) wantedFields.push_back(unitColumn_.index);
  const std::string& x = source.coordinateFields.first;
  if (!source.crs && !x.empty()) metresInUnit_ = metresInField(source.fields[source.fieldIndex(x)]);
}

MarginColumn::Reading MarginColumn::read(const Record& record) const {
  const Value& value = record.values[position_];
  std::optional<double> number;
  Quantity typed;
  bool isGuessed = false;
  if (const auto* real = std::get_if<double>(&value)) {
    number = *real;
  } else if (const auto* integer = std::get_if<std::int64_t>(&value)) {
    if (field_.type != FieldType::kBoolean) number = static_cast<double>(*integer);
  } else if (!isNull(value) && field_.type == FieldType::kText) {
    typed = splitUnit(std::get<std::string>(value));
    if (typed.unit == ".") typed.unit = {};
    const NumberReadings readings = readTypedNumber(typed.number);
    bool takesComma = !readings.withDecimalPoint;
    if (readings.isAmbiguous()) {
      isGuessed = field_.hasDecimalCommas == field_.hasDecimalPoints;
      takesComma = field_.hasDecimalCommas;
      if (isGuessed && (takesComma || typed.number.find(',') != typed.number.npos)) {
        refuse(cellOf(record), onThousands());
      }
    }
    number = takesComma ? readings.withDecimalComma : readings.withDecimalPoint;
  }
  if (!number || !std::isfinite(*number) || *number < 0) refuse(cellOf(record), onNumbers());
  if (*number == 0) return {0, {}, false};
  std::string unit = unitOf(record, typed.unit);
  const double length = *number * scaleOf(unit, record);
  if (!std::isfinite(length)) refuse(cellOf(record), onNumbers());
  return {length, std::move(unit), isGuessed};
}

/// What the row says goes before what the whole column says.
std::string MarginColumn::unitOf(const Record& record, std::string_view inCell) const {
  const auto agreed = [&](const std::string& first, const std::string& second) {
    if (!first.empty() && !second.empty() && !areSameUnit(first, second)) {
      refuse(cellOf(record),
             say(", but both “{}” and “{}” are given as its unit. Keep the right one.", first,
                 second));
    }
    return first.empty() ? second : first;
  };
  std::string beside;
  if (unitColumn_.index >= 0) {
    const Field& units = source_.fields[unitColumn_.index];
    beside = unitInCell(toText(record.values[position_ + 1], units.type));
    if (!unitColumn_.isNamedForField && unitColumn_.index != index_ + 1) {
      // It may as well be the unit of a height, or of an army.
      const std::optional<double> metres = metresIn(std::exchange(beside, {}));
      if (inCell.empty() && metres && !areSameLength(*metres, metresInUnit_.value_or(1))) {
        refuse(
            cellOf(record),
            say(", and “{}” may give its unit. If it does, name that column {}_unit. If not, put "
                "the unit in the name of this one, as in {}_m.",
                units.name, field_.name, field_.name));
      }
    }
  }
  if (!inCell.empty()) return agreed(std::string(inCell), beside);
  const std::string ofColumn = agreed(unitInRow_, unitInName_);
  return unitColumn_.isNamedForField && !beside.empty() ? beside : agreed(beside, ofColumn);
}

double MarginColumn::scaleOf(const std::string& unit, const Record& record) const {
  if (unit.empty()) return 1;
  const std::optional<double> metres = metresIn(unit);
  if (metres && metresInUnit_) {
    const double scale = *metres / *metresInUnit_;
    return areSameLength(scale, 1) ? std::max(scale, 1.0) : scale;
  }
  const bool isOfColumn = metresIn(unitInRow_.empty() ? unitInName_ : unitInRow_) == 1;
  if (metres == 1 && isOfColumn && !source_.crs) return 1;  // log() warns of it.
  if (metres) refuse(cellOf(record), say(", which is in {}, {}", unit, whyNoMetres()));
  if (isDegrees(unit) && !metresInUnit_) return 1;
  refuse(cellOf(record),
         say(", but its unit seems to be “{}”, which is no length that is known. Write m, km, ft, "
             "mi or NM, or else no unit.",
             unit));
}

double MarginColumn::take(const Record& record, bool hasShape) {
  const auto* text = std::get_if<std::string>(&record.values[position_]);
  if (!hasShape) {
    if (text == nullptr || !metresIn(unitInCell(*text))) return 0;
    refuse(cellOf(record),
           ", which is a unit. Delete that row, and put the unit in the name of the column.");
  }
  if (text != nullptr) marks_.see(*text);
  const Reading reading = read(record);
  // A program would write 1.5 for 1.500, so the zero adds to the doubt.
  if (reading.isGuessed && (!guessed_ || !splitUnit(guessed_->text).number.ends_with('0'))) {
    guessed_ = cellOf(record);
  }
  if (reading.unit.empty() && reading.length > 0 && !withoutUnit_) withoutUnit_ = cellOf(record);
  if (otherUnit_.empty() && !areSameLength(scaleOf(reading.unit, record), 1)) {
    otherUnit_ = reading.unit;
  }
  return reading.length;
}

void MarginColumn::requireAgreement(Progress& progress) const {
  if (guessed_ && (marks_.hasCommas ||
                   (!marks_.hasPoints && splitUnit(guessed_->text).number.ends_with('0')))) {
    refuse(*guessed_, onThousands());
  }
  if (guessed_ && !marks_.hasPoints) {
    progress.warn(
        say("{} of {} has “{}” as its margin, in “{}”, which is read with a decimal point. "
            "If that sets off thousands, write it with no separator.",
            source_.locate(guessed_->featureId), named(source_.parameter), guessed_->text,
            field_.name));
  }
  if (withoutUnit_ && !otherUnit_.empty()) {
    refuse(*withoutUnit_,
           say(", with no unit, where others are in {}. Give each its unit.", otherUnit_));
  }
}

void MarginColumn::log(const std::string& unitOfRun, Progress& progress) const {
  const std::string& stated = unitInRow_.empty() ? unitInName_ : unitInRow_;
  if (unitColumn_.isNamedForField || unitColumn_.index == index_ + 1) {
    progress.inform(say("The margins in “{}” are in the units that “{}” gives.", field_.name,
                        source_.fields[unitColumn_.index].name));
  } else if (stated.empty()) {
    progress.inform(say("The margins in “{}” are in {}{}.", field_.name, unitOfRun,
                        field_.type == FieldType::kText ? ", unless a cell gives its unit" : ""));
  } else {
    progress.inform(say("The margins in “{}” are in {}, as {} says.", field_.name, stated,
                        unitInRow_.empty() ? "its name" : "the row of units"));
  }
  if (!source_.crs && !metresInUnit_ && metresIn(stated) == 1) {
    progress.warn(
        say("{} has no CRS, so its coordinates are taken to be in metres too. If they are "
            "not, set {SOURCE_CRS}.",
            named(source_.parameter)));
  }
}

MarginColumn::Cell MarginColumn::cellOf(const Record& record) const {
  return {record.featureId, toText(record.values[position_], field_.type)};
}

void MarginColumn::refuse(const Cell& cell, const std::string& why) const {
  source_.failOn(cell.featureId,
                 say("has {} as its margin, in “{}”{}",
                     cell.text.empty() ? "no value" : "“" + cell.text + "”", field_.name, why));
}

}  // namespace convex_cover
