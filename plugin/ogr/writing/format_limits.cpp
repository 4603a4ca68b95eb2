#include "ogr/writing/format_limits.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "ogr/fields.h"
#include "ogr/writing/format_geometry.h"
#include "support/message.h"

namespace convex_cover {
namespace {

// In a Shapefile:
constexpr int kMostDecimals = 60;
constexpr int kWidestReal = 120;

/// Whether values of the type must be written as their text, whatever they are.
bool lacksType(const Destination& destination, FieldType type) {
  if (type == FieldType::kText) return false;
  // GDAL gives a real number 15 digits in CSV, a Shapefile's moment no time, and a GeoJSON file's
  // bytes no type.
  const Format& format = destination.format();
  if (format.is(Format::kText)) return type != FieldType::kInteger && type != FieldType::kInteger64;
  if (format.is(Format::kDbase) && type == FieldType::kDateTime) return true;
  if (type <= FieldType::kReal) return false;
  if (type == FieldType::kJson) return !format.is(Format::kHasJsonType);
  const Strings known =
      split(orEmpty(GDALGetMetadataItem(GDALGetDriverByName(destination.driver.c_str()),
                                        GDAL_DMD_CREATIONFIELDDATATYPES, nullptr)),
            ' ');
  return std::ranges::count(known, OGR_GetFieldTypeName(ogrTypeOf(type))) == 0;
}

/// An area or a length beside its geometry needs no more than the 15 digits that most formats keep.
bool isRoundedMeasure(const Field& field, const Table& table, const Format& format) {
  return field.type == FieldType::kReal && !field.isCopied && table.geometryType != kNoGeometry &&
         !format.is(Format::kExactReals | Format::kDbase);
}

bool isTooLong(const Value& value, const Format& format) {
  const auto* text = std::get_if<std::string>(&value);
  if (text == nullptr || format.longestText < 0 || std::ssize(*text) <= format.longestText)
    return false;
  return !format.is(Format::kSheet) ||
         characterCount(*text) > static_cast<std::size_t>(format.longestText);
}

/// Whether the format would round it, or drop its zone.
bool isTooFine(const Value& value, FieldType type, const Format& format) {
  if (format.largestInteger == 0 || isNull(value)) return false;
  if (type == FieldType::kDateTime || type == FieldType::kTime) {
    return !toText(value, type).ends_with(".000");
  }
  const auto* integer = std::get_if<std::int64_t>(&value);
  return integer != nullptr &&
         (*integer > format.largestInteger || *integer < -format.largestInteger);
}

bool wouldRunAsFormula(const Value& value, FieldType type, const Format& format) {
  const auto* text = std::get_if<std::string>(&value);
  if (text == nullptr || type != FieldType::kText || format.formulaStarts.empty()) return false;
  // A sheet marks its other text as text.
  if (format.is(Format::kSheet)) return text->starts_with(format.formulaStarts);
  const std::string_view start = trimmed(*text);
  return start.find_first_of(format.formulaStarts) == 0 &&
         start.find_first_not_of("0123456789.", 1) != start.npos;
}

/// The sizes of one field's values.
struct Sizes {
  int longest = 0;          ///< Of its texts, in bytes.
  double least = HUGE_VAL;  ///< Of its reals other than 0.
  double greatest = 1;

  void add(const Value& value) {
    if (const auto* text = std::get_if<std::string>(&value))
      longest = std::max<int>(longest, text->size());
    const auto* real = std::get_if<double>(&value);
    if (real == nullptr || *real == 0 || !std::isfinite(*real)) return;
    least = std::min(least, std::abs(*real));
    greatest = std::max(greatest, std::abs(*real));
  }
};

struct Survey {
  std::size_t droppedLists = 0;
  std::size_t formulas = 0;
  std::set<std::string> withFormulas;
  std::set<int> tooFine;
  std::vector<Sizes> sizes;
};

Survey survey(const Table& table, const Destination& destination, const Format& format,
              Progress& progress) {
  Survey found;
  found.sizes.resize(table.fields.size());
  std::int64_t rows = 0;
  table.forEachRow([&](const Row& row) {
    progress.tick();
    if (++rows > format.mostRows && format.mostRows > 0) {
      fail("{} has more than the {} rows that a spreadsheet holds. Write a GeoPackage or CSV.",
           named(destination.parameter), format.mostRows);
    }
    for (int i = 0; i < std::ssize(row.values); ++i) {
      const FieldType type = table.fields[i].type;
      const Value hex = type == FieldType::kBinary ? toText(row.values[i], type) : Value();
      const Value& value = type == FieldType::kBinary ? hex : row.values[i];
      if (isTooFine(value, type, format)) found.tooFine.insert(i);
      if (wouldRunAsFormula(value, type, format)) {
        ++found.formulas;
        found.withFormulas.insert(table.fields[i].name);
      }
      if (!isTooLong(value, format)) {
        found.sizes[i].add(value);
      } else if (i == table.listField) {
        ++found.droppedLists;
      } else if (format.longestText > 0) {
        fail("A value of “{}” in {} is longer than the {} that {} holds. Write a GeoPackage.",
             table.fields[i].name, named(destination.parameter), format.longestText,
             destination.driver);
      }
    }
  });
  return found;
}

Field fitField(Field field, bool isAsText, const Sizes& sizes, const Format& format) {
  if (isAsText) field = {.name = field.name, .isCopied = field.isCopied};
  if (format.largestInteger == INT32_MAX && field.type == FieldType::kInteger64)
    field.type = FieldType::kInteger;
  if (!format.is(Format::kDbase)) return field;
  // A wider integer is read back as a real number, and widening a text rewrites the file.
  if (field.type == FieldType::kInteger64) field.width = 18;
  if (field.type == FieldType::kText) field.width = std::max(sizes.longest, 80);
  if (field.type != FieldType::kReal || field.width > 0) return field;
  // Room for 17 digits of each, within reason.
  field.precision = static_cast<int>(
      std::clamp(16 - std::floor(std::log10(sizes.least)), 15.0, 1.0 * kMostDecimals));
  field.width = std::clamp(static_cast<int>(std::log10(sizes.greatest)) + 3 + field.precision, 24,
                           kWidestReal);
  return field;
}

}  // namespace

bool isProvenLossless(const Table& table, int field, const Format& format) {
  const Field& own = table.fields[field];
  if (format.is(Format::kLossless)) return own.type <= FieldType::kBinary;
  // A tool's own fields beside its geometries have been given the room that they need.
  if (!format.is(Format::kDbase) || own.isCopied || table.geometryType == kNoGeometry) return false;
  if (own.type == FieldType::kReal) return own.precision < kMostDecimals && own.width < kWidestReal;
  return own.type == FieldType::kInteger || field == table.listField;
}

void requireWholeTexts(const Row& row, const Fields& fields, const std::string& parameter) {
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const auto* text = std::get_if<std::string>(&row.values[i]);
    if (text != nullptr && fields[i].type != FieldType::kBinary && text->find('\0') != text->npos) {
      fail(
          "A text of “{}” in {} holds a NUL character, at which GDAL would cut it short. Remove "
          "that character.",
          fields[i].name, named(parameter));
    }
  }
}

FittedTable fitToFormat(const Table& table, const Destination& destination, Progress& progress) {
  const Format& format = destination.format();
  const bool hasLimits =
      format.longestText >= 0 || format.largestInteger > 0 || !format.formulaStarts.empty();
  Survey found = hasLimits ? survey(table, destination, format, progress) : Survey();
  found.sizes.resize(table.fields.size());
  if (found.formulas > 0) {
    progress.warn(say(
        "{} text value{|s} of “{}” in {} {looks like a formula|look like formulas}, and {was|were} "
        "given a leading "
        "apostrophe so that a spreadsheet keeps {it|them} as text.",
        found.formulas, join({found.withFormulas.begin(), found.withFormulas.end()}, "”, “"),
        destination.shownName));
  }
  if (format.longestText == 0) {
    progress.warn(
        say("{} holds no attributes. Write a GeoPackage to keep them.", destination.shownName));
  }

  Table fitted = table;
  fitted.fields.clear();
  std::vector<bool> isAsText;
  std::vector<bool> isRounded;
  for (int i = 0; i < std::ssize(table.fields) && format.longestText != 0; ++i) {
    const Field& field = table.fields[i];
    isAsText.push_back(lacksType(destination, field.type) || found.tooFine.contains(i));
    isRounded.push_back(isRoundedMeasure(field, table, format));
    if (found.tooFine.contains(i)) {
      progress.warn(say("“{}” is written to {} as text, which keeps every digit.", field.name,
                        destination.shownName));
    }
    fitted.addField(fitField(field, isAsText.back(), found.sizes[i], format));
  }
  if (format.longestText == 0 || found.formulas + found.droppedLists > 0 ||
      std::ranges::count(isAsText, true) + std::ranges::count(isRounded, true) > 0) {
    fitted.forEachRow = [table, &format, isAsText, isRounded](const RowHandler& handle) {
      std::vector<Value> values(isAsText.size());
      table.forEachRow([&](const Row& row) {
        for (std::size_t i = 0; i < values.size(); ++i) {
          const FieldType type = table.fields[i].type;
          Value& value = values[i] = row.values[i];
          if (isTooLong(value, format)) value = {};
          if (wouldRunAsFormula(value, type, format)) value = '\'' + toText(value, type);
          if (const auto* real = std::get_if<double>(&value); real != nullptr && isRounded[i]) {
            value = parseReal(significantDigits(*real, 15)).value_or(*real);
          }
          if (isAsText[i] && !isNull(value)) value = toText(value, type);
        }
        handle({values, row.corners, row.wkb});
      });
    };
  }
  fitted.forEachRow = [rows = fitted.forEachRow, fields = fitted.fields,
                       parameter = destination.parameter](const RowHandler& handle) {
    rows([&](const Row& row) {
      requireWholeTexts(row, fields, parameter);
      handle(row);
    });
  };
  return {fitGeometryToFormat(std::move(fitted), destination, progress), found.droppedLists};
}

}  // namespace convex_cover
