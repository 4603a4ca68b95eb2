#include "ogr/writing/format_limits.h"

#include <algorithm>
#include <set>

#include "ogr/fields.h"
#include "ogr/writing/format_geometry.h"
#include "support/message.h"

namespace convex_cover {
namespace {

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

/// A table with no geometry is there for its numbers. Most formats give them about 15 digits.
bool mayRoundNumbers(const Table& table, const Format& format) {
  return table.geometryType == kNoGeometry && !format.is(Format::kExactReals) &&
         std::ranges::count(table.fields, FieldType::kReal, &Field::type) > 0;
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

struct Survey {
  std::size_t droppedLists = 0;
  std::size_t formulas = 0;
  std::set<int> tooFine;
  std::vector<int> longest;  ///< Of each field's texts, in bytes.
};

Survey survey(const Table& table, const Destination& destination, const Format& format,
              Progress& progress) {
  Survey found;
  found.longest.resize(table.fields.size());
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
      found.formulas += wouldRunAsFormula(value, type, format) ? 1 : 0;
      if (!isTooLong(value, format)) {
        const auto* text = std::get_if<std::string>(&value);
        if (text != nullptr) found.longest[i] = std::max<int>(found.longest[i], text->size());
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

Field fitField(Field field, bool isAsText, int longest, const Destination& destination,
               Progress& progress) {
  if (isAsText) field = {field.name};
  if (destination.format().largestInteger == INT32_MAX && field.type == FieldType::kInteger64) {
    field.type = FieldType::kInteger;
  }
  if (!destination.format().is(Format::kDbase)) return field;
  // A wider integer is read back as a real number, and widening a text rewrites the file.
  if (field.type == FieldType::kInteger64) field.width = 18;
  if (field.type == FieldType::kText) field.width = std::max(longest, 80);
  if (field.name.size() > 10) {
    progress.warn(say("The field name “{}” is shortened in {}, whose format allows 10 bytes.",
                      field.name, destination.shownName));
  }
  return field;
}

}  // namespace

FittedTable fitToFormat(const Table& table, const Destination& destination, Progress& progress) {
  const Format& format = destination.format();
  const bool hasLimits =
      format.longestText >= 0 || format.largestInteger > 0 || !format.formulaStarts.empty();
  Survey found = hasLimits ? survey(table, destination, format, progress) : Survey();
  found.longest.resize(table.fields.size());
  if (found.formulas > 0) {
    progress.warn(
        say("{} text value{|s} in {} {looks like a formula|look like formulas}, and {was|were} "
            "given a leading "
            "apostrophe so that a spreadsheet keeps {it|them} as text.",
            found.formulas, destination.shownName));
  }
  if (format.longestText == 0) {
    progress.warn(
        say("{} holds no attributes. Write a GeoPackage to keep them.", destination.shownName));
  } else if (mayRoundNumbers(table, format)) {
    progress.warn(
        say("The format of {} may round real numbers. Write a GeoPackage or CSV to keep "
            "them exact.",
            destination.shownName));
  }

  Table fitted = table;
  fitted.fields.clear();
  std::vector<bool> isAsText;
  for (int i = 0; i < std::ssize(table.fields) && format.longestText != 0; ++i) {
    const Field& field = table.fields[i];
    isAsText.push_back(lacksType(destination, field.type) || found.tooFine.contains(i));
    if (found.tooFine.contains(i)) {
      progress.warn(say("“{}” is written to {} as text, which keeps every digit.", field.name,
                        destination.shownName));
    }
    fitted.addField(fitField(field, isAsText.back(), found.longest[i], destination, progress));
  }
  if (format.longestText == 0 || found.formulas + found.droppedLists > 0 ||
      std::ranges::count(isAsText, true) > 0) {
    fitted.forEachRow = [table, &format, isAsText](const RowHandler& handle) {
      std::vector<Value> values(isAsText.size());
      table.forEachRow([&](const Row& row) {
        for (std::size_t i = 0; i < values.size(); ++i) {
          const FieldType type = table.fields[i].type;
          Value& value = values[i] = row.values[i];
          if (isTooLong(value, format)) value = {};
          if (wouldRunAsFormula(value, type, format)) value = '\'' + toText(value, type);
          if (isAsText[i] && !isNull(value)) value = toText(value, type);
        }
        handle({values, row.corners, row.wkb});
      });
    };
  }
  return {fitGeometryToFormat(std::move(fitted), destination, progress), found.droppedLists};
}

}  // namespace convex_cover
