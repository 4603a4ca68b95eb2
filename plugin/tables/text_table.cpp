#include "tables/text_table.h"

#include <algorithm>
#include <map>
#include <utility>

#include "geometry/wkb_reader.h"
#include "support/message.h"
#include "support/typed_number.h"
#include "tables/decimal_marks.h"
#include "tables/geometry_cell.h"
#include "tables/geometry_columns.h"

namespace convex_cover {
namespace {

/// NULL if the cell is not of the type, which is not that of text.
Value valueOfCell(const std::string& cell, FieldType type) {
  if (type == FieldType::kReal) {
    const std::optional<double> real = parseReal(replaced(cell, ",", "."));
    return real ? Value(*real) : Value();
  }
  if (type == FieldType::kDate) {
    const std::string date = replaced(cell, "/", "-");
    return hasForm(date, "9999-19-39") ? Value(date) : Value();
  }
  if (type == FieldType::kBoolean) {
    const bool isTrue = isAmong(toLower(cell), "1 true t yes y on");
    return isTrue || isAmong(toLower(cell), "0 false f no n off") ? std::int64_t{isTrue} : Value();
  }
  const std::optional<std::int64_t> integer = parseInteger(cell);
  const bool fits = integer && (type == FieldType::kInteger64 || std::in_range<int>(*integer));
  return fits && type <= FieldType::kInteger64 ? Value(*integer) : Value();
}

/// The narrowest of kInteger64, kReal and kText that holds the cell unchanged.
FieldType typeOfCell(const std::string& cell) {
  const std::optional<double> real = parseReal(cell);
  if (!real || !(std::abs(*real) < kExactInDouble)) return FieldType::kText;
  if (std::to_string(static_cast<std::int64_t>(*real)) == cell) return FieldType::kInteger64;
  // Spreadsheets store 47.1 as 47.100000000000001.
  const bool isSame = equalsIgnoringCase(shortestDigits(*real), cell) ||
                      equalsIgnoringCase(significantDigits(*real, 17), cell);
  return isSame ? FieldType::kReal : FieldType::kText;
}

bool mayHaveThousands(const std::string& cell) {
  return cell.find_first_of(".,") + 4 == cell.size() && readTypedNumber(cell).isAmbiguous();
}

class TextTable : public Source {
 public:
  TextTable(TableCells cells, const std::string& name, const ReadingHints& hints,
            Progress& progress)
      : cells_(std::move(cells)) {
    parameter = name;
    Header header = findHeader(cells_.rows, hints);
    if (header.names.empty()) {
      fail("{} is empty: it has not even a header. Choose another file.", named(parameter));
    }
    if (!cells_.hasHeader) header = {Strings(header.names.size())};
    headerLine_ = header.line;
    nameFields(header.names);
    if (!hints.geometryField.empty()) fieldIndex(hints.geometryField);
    for (const std::size_t column : geometryColumnsIn(header.names, hints)) {
      leastCells_ = std::max(leastCells_, column + 1);
    }
    const RowOfUnits units = findRowOfUnits(cells_.rows, header, hints);
    for (std::size_t i = 0; i < std::min(units.cells.size(), fields.size()); ++i) {
      fields[i].unit = units.cells[i];
    }
    unitsLine_ = units.line;
    if (unitsLine_ > 0) {
      noteRowOfUnits(say("{} {}", cells_.isSheet ? "Row" : "Line", unitsLine_), parameter,
                     progress);
    }
    survey(hints, progress);
  }

  void read(const std::vector<int>& wantedFields, Progress& progress,
            const RecordHandler& handle) override {
    Record record;
    record.values.resize(wantedFields.size());
    std::string geometry;
    forEachRow([&](const Strings& cells, std::int64_t featureId) {
      progress.tick(featureId, lastId_);
      record.featureId = featureId;
      if (geometryColumn_) parseGeometry(cells[*geometryColumn_], featureId, geometry);
      record.wkb = unsignedBytes(geometry);
      for (std::size_t i = 0; i < wantedFields.size(); ++i) {
        const std::string& cell = cells[wantedFields[i]];
        const FieldType type = fields[wantedFields[i]].type;
        if (type == FieldType::kText && !(cell.empty() && cells_.emptyIsNull)) {
          record.values[i] = cell;
        } else {
          record.values[i] = valueOfCell(cell, type);
        }
      }
      handle(record);
    });
  }

  std::string locate(std::int64_t featureId) const override {
    return say("{} {}", cells_.isSheet ? "Row" : "Line",
               featureId + std::prev(offsets_.upper_bound(featureId))->second);
  }

 private:
  void nameFields(Strings names) {
    while (!cells_.isSheet && names.back().empty() && !isBlank(names)) names.pop_back();
    for (std::string& name : names) {
      if (name.empty()) name = say("field_{}", fields.size() + 1);
      if (std::ranges::count(fields, name, &Field::name) > 0) name = unusedName(fields, name);
      fields.push_back({name});
    }
  }

  /// Finds the types, the decimal mark and the column of geometries that all rows bear out.
  void survey(const ReadingHints& hints, Progress& progress) {
    // Under a title, a sheet's own types are those of its header.
    const bool infers = cells_.infersTypes || (cells_.isSheet && headerLine_ > 1);
    std::vector<FieldType>& types = cells_.types;
    if (infers) types.clear();
    types.resize(fields.size(), infers ? FieldType::kInteger64 : FieldType::kText);
    const std::vector<std::size_t> offered = wktColumnsIn(namesOf(fields), hints);
    std::map<std::size_t, std::string> firstGeometries;
    DecimalMarks marks;
    std::vector<DecimalMarks> assumed(fields.size());  // In reading such as 1.500 as a real.
    std::vector<bool> isAngle;
    for (const Field& field : fields) {
      const ColumnRole role = roleOfColumn(field.name);
      isAngle.push_back(role == ColumnRole::kLongitude || role == ColumnRole::kLatitude);
    }
    forEachRow([&](const Strings& cells, std::int64_t featureId) {
      progress.tick();
      lastId_ = featureId;
      for (std::size_t i = 0; i < cells.size(); ++i) {
        // A sheet's own numbers have no mark.
        const bool isTyped = !cells_.isSheet || types[i] == FieldType::kText;
        if (isTyped) marks.see(cells[i], isAngle[i]);
        if (types[i] == FieldType::kText || cells[i].empty()) continue;
        if (isTyped && !isAngle[i] && mayHaveThousands(cells[i])) assumed[i].see(cells[i], true);
        if (infers) types[i] = std::max(types[i], typeOfCell(cells[i]));
        if (isNull(valueOfCell(cells[i], types[i]))) types[i] = FieldType::kText;
      }
      for (const std::size_t i : offered) {
        if (!firstGeometries.contains(i) && isGeometryCell(cells[i])) firstGeometries[i] = cells[i];
      }
    });
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const bool isInDoubt =
          (assumed[i].hasPoints && marks.hasCommas) || (assumed[i].hasCommas && marks.hasPoints);
      fields[i].type = isInDoubt ? FieldType::kText : types[i];
      fields[i].hasDecimalPoints = marks.hasPoints;
      fields[i].hasDecimalCommas = marks.hasCommas;
    }
    reportOddRows(progress);

    Strings others = namesOf(fields);
    Strings filled;
    for (const std::size_t i : offered) {
      if (firstGeometries.contains(i)) filled.push_back(fields[i].name);
      others[i].clear();
    }
    const bool hasPoints = hints.geometryField.empty() && !geometryColumnsIn(others, hints).empty();
    if (offered.empty() || (filled.empty() && hasPoints)) return;
    geometryColumn_ = filled.empty() ? offered[0] : fieldIndex(filled[0]);
    geometryType = kMixedGeometry;
    if (filled.size() > 1) progress.warn(otherGeometriesNote(parameter, filled));
    srid_ = splitGeometryCell(firstGeometries[*geometryColumn_]).srid;
    if (srid_ > 0) crs = cells_.parseCrs(say("EPSG:{}", srid_));
  }

  void reportOddRows(Progress& progress) const {
    if (remarks_ > 0) {
      progress.inform(
          say("The header of {} is its {} {}; {} other{|s} {is a title or a comment|are "
              "titles or comments}.",
              named(parameter), cells_.isSheet ? "row" : "line", headerLine_, remarks_));
    }
    if (shortRows_ == 0) return;
    progress.warn(
        say("In {} line{|s} of {}, first in line {}, there are fewer values than in the "
            "header. Unless the last ones are missing, the others are in the wrong "
            "columns: add a separator for each that is missing.",
            shortRows_, named(parameter), firstShortLine_));
  }

  /// Gives each row that is not blank, with one cell for each field, and its ID.
  template <class Handle>
  void forEachRow(Handle handle) {
    std::int64_t number = 0;
    cells_.rows([&](Strings& cells, std::int64_t line) {
      if (line < headerLine_ && !isBlank(cells)) ++remarks_;
      if (line <= headerLine_ || cells.empty()) return true;
      // GDAL, and so QGIS, counts a row of empty cells too.
      const std::int64_t featureId = cells_.isSheet ? line : ++number;
      if (isBlank(cells) || line == unitsLine_) return true;
      if (cells.size() < leastCells_ && cells[0].starts_with('#')) return ++remarks_ > 0;
      if (featureId > lastId_ && offsets_.rbegin()->second != line - featureId) {
        offsets_[featureId] = line - featureId;
      }
      if (cells.size() != fields.size()) fitToHeader(cells, line);
      handle(cells, featureId);
      return true;
    });
  }

  void fitToHeader(Strings& cells, std::int64_t line) {
    while (cells.size() > fields.size() && cells.back().empty()) cells.pop_back();
    if (cells.size() > fields.size()) {
      fail(
          "Line {} of {} has {} values, but the header has {}. Put quotes round a value that holds "
          "the separator, such as a number with a decimal comma.",
          line, named(parameter), cells.size(), fields.size());
    }
    if (cells.size() < leastCells_) {
      fail("Could not read all of {}: line {} ends before its “{}”. Complete or delete that line.",
           named(parameter), line, fields[leastCells_ - 1].name);
    }
    if (cells.size() < fields.size() && shortRows_++ == 0) firstShortLine_ = line;
    cells.resize(fields.size());
  }

  void parseGeometry(const std::string& text, std::int64_t featureId, std::string& wkb) const {
    GeometryCell cell = splitGeometryCell(text);
    wkb = std::move(cell.geometry);
    cells_.parseGeometry(wkb, cell.isBinary);
    if (wkb.empty()) return requireNoGeometry(text, *this, featureId);
    if (cell.srid == srid_) return;
    failOn(featureId, say("has SRID {}, where the first geometry has {}. Put them all in one CRS.",
                          cell.srid, srid_));
  }

  TableCells cells_;
  std::int64_t headerLine_ = 0;
  std::int64_t unitsLine_ = 0;
  std::size_t leastCells_ = 0;
  std::optional<std::size_t> geometryColumn_;
  std::int64_t srid_ = 0;
  std::int64_t lastId_ = 0;
  std::map<std::int64_t, std::int64_t> offsets_{{INT64_MIN, 0}};  ///< Line less ID, from an ID on.
  std::size_t remarks_ = 0;
  std::size_t shortRows_ = 0;
  std::int64_t firstShortLine_ = 0;
};

}  // namespace

std::unique_ptr<Source> tableOfCells(TableCells cells, const std::string& parameter,
                                     const ReadingHints& hints, Progress& progress) {
  return std::make_unique<TextTable>(std::move(cells), parameter, hints, progress);
}

}  // namespace convex_cover
