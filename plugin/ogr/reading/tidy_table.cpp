#include "ogr/reading/tidy_table.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <utility>

#include "data/geometry_columns.h"
#include "ogr/paths.h"
#include "support/message.h"

namespace convex_cover {
namespace {

bool isBlank(const Strings& cells) {
  return std::ranges::all_of(cells, &std::string::empty);
}

void appendCsvRow(const Strings& cells, std::string& csv) {
  for (const std::string& cell : cells) {
    csv.append(&cell == cells.data() ? "\"" : ",\"").append(replaced(cell, "\"", "\"\"")) += '"';
  }
  csv += '\n';
}

/// The narrowest of kInteger64, kReal and kText that holds a sheet's cell unchanged.
FieldType typeOfCell(const std::string& cell) {
  const std::optional<std::int64_t> integer = parseInteger(cell);
  if (cell.empty() || (integer && std::to_string(*integer) == cell &&
                       std::abs(static_cast<double>(*integer)) < kExactInDouble)) {
    return FieldType::kInteger64;
  }
  const bool isReal = cell.find('.') != cell.npos && std::isfinite(parseReal(cell).value_or(NAN));
  return isReal ? FieldType::kReal : FieldType::kText;
}

char separatorIn(const Strings& openOptions) {
  const std::string name = toUpper(optionValue(openOptions, "SEPARATOR").value_or(""));
  for (const auto& [known, separator] : {std::pair{"COMMA", ','},
                                         {"SEMICOLON", ';'},
                                         {"TAB", '\t'},
                                         {"SPACE", ' '},
                                         {"PIPE", '|'}}) {
    if (name == known) return separator;
  }
  return 0;
}

}  // namespace

std::unique_ptr<TidyTable> TidyTable::ofText(const std::string& path, const std::string& parameter,
                                             const ReadingHints& hints, const Strings& openOptions,
                                             Progress& progress) {
  std::unique_ptr<TidyTable> table(new TidyTable(parameter, false));
  const DelimitedText text(path, parameter, hints, separatorIn(openOptions));
  TextDecoder decoder(parameter, text.isUnicode() ? "" : hints.encoding, true);
  const Rows rows = [&](const CellHandler& handle) {
    text.forEachRow([&](Strings& cells, std::int64_t line) {
      for (std::string& cell : cells) decoder.decode(cell);
      return handle(cells, line);
    });
  };
  std::int64_t headerLine = table->findHeader(rows, hints);
  if (CPLTestBoolean(optionValue(openOptions, "HEADERS").value_or("YES").c_str()) == 0) {
    table->header_.assign(table->header_.size(), {});
    headerLine = 0;
  }
  table->nameColumns(hints);
  table->copyRows(rows, headerLine, progress);
  decoder.warnOfGuess(progress);
  const std::string types = FileReader(withoutSuffix(path) + ".csvt").read();
  if (!types.empty()) table->writeFile("table.csvt", replaced(types, ";", ","));
  return table;
}

std::unique_ptr<TidyTable> TidyTable::ofSheet(OGRLayerH sheet, const std::string& parameter,
                                              const ReadingHints& hints, Progress& progress) {
  std::unique_ptr<TidyTable> table(new TidyTable(parameter, true));
  const Rows rows = [&](const CellHandler& handle) {
    OGR_L_ResetReading(sheet);
    while (const OgrFeature row{OGR_L_GetNextFeature(sheet)}) {
      Strings cells;
      for (int i = 0; i < OGR_F_GetFieldCount(row.get()); ++i) {
        cells.emplace_back(trimmed(OGR_F_GetFieldAsString(row.get(), i)));
      }
      if (!handle(cells, OGR_F_GetFID(row.get()))) return;
    }
  };
  const std::int64_t headerLine = table->findHeader(rows, hints);
  table->nameColumns(hints);
  table->copyRows(rows, headerLine, progress);

  std::vector<FieldType> types(table->header_.size(), FieldType::kInteger64);
  rows([&](const Strings& cells, std::int64_t line) {
    for (std::size_t i = 0; line > headerLine && i < cells.size(); ++i) {
      types[i] = std::max(types[i], typeOfCell(cells[i]));
    }
    return true;
  });
  Strings names;
  for (const FieldType type : types) {
    const bool isText = type == FieldType::kText || std::ssize(names) == table->wktColumn_;
    names.emplace_back(isText ? "String" : type == FieldType::kReal ? "Real" : "Integer64");
  }
  table->writeFile("table.csvt", join(names, ",") + '\n');
  return table;
}

std::int64_t TidyTable::findHeader(const Rows& rows, const ReadingHints& hints) {
  std::int64_t headerLine = 0;
  rows([&](const Strings& cells, std::int64_t line) {
    const bool namesGeometry = !geometryColumnsIn(cells, hints).empty();
    if (namesGeometry || (header_.empty() && !isBlank(cells))) {
      header_ = cells;
      headerLine = line;
    }
    return !namesGeometry && line < kMostTitleRows;
  });
  if (header_.empty()) {
    fail("{} is empty: it has not even a header. Choose another file.", named(parameter_));
  }
  return headerLine;
}

void TidyTable::nameColumns(const ReadingHints& hints) {
  const std::vector<std::size_t> columns = geometryColumnsIn(header_, hints);
  if (columns.size() == 1) wktColumn_ = static_cast<int>(columns[0]);
  if (!columns.empty()) leastCells_ = std::ranges::max(columns) + 1;
  while (!isSheet_ && header_.size() > 1 && header_.back().empty() && !isBlank(header_)) {
    header_.pop_back();
  }
  Fields named;
  for (std::string& name : header_) {
    if (name.empty()) name = say("field_{}", named.size() + 1);
    if (std::ranges::count(named, name, &Field::name) > 0) name = unusedName(named, name);
    named.push_back({name});
  }
}

void TidyTable::copyRows(const Rows& rows, std::int64_t headerLine, Progress& progress) {
  std::string csv;
  appendCsvRow(header_, csv);
  if (header_.size() == 1) csv.insert(csv.size() - 1, ",");  // Or GDAL takes it for no CSV.
  std::int64_t number = 0;
  std::size_t titles = 0;
  rows([&](Strings& cells, std::int64_t line) {
    progress.tick();
    if (line < headerLine && !isBlank(cells)) ++titles;
    if (line <= headerLine || cells.empty()) return true;
    ++number;  // GDAL, and so QGIS, counts a row of empty cells too.
    if (isBlank(cells)) return true;
    fitToHeader(cells, line);
    rows_.push_back({isSheet_ ? line : number, line});
    appendCsvRow(cells, csv);
    if (csv.size() > 1 << 20) writeFile("table.csv", std::exchange(csv, {}), true);
    return true;
  });
  writeFile("table.csv", csv, true);
  if (titles > 0) {
    progress.inform(say("The header of {} is its {} {}; the {} above it are taken for titles.",
                        named(parameter_), isSheet_ ? "row" : "line", headerLine, titles));
  }
}

void TidyTable::fitToHeader(Strings& cells, std::int64_t line) const {
  while (cells.size() > header_.size() && cells.back().empty()) cells.pop_back();
  if (cells.size() > header_.size()) {
    fail(
        "Line {} of {} has {} values, but the header has {}. Put quotes round a value that holds "
        "the separator, such as a number with a decimal comma.",
        line, named(parameter_), cells.size(), header_.size());
  }
  if (cells.size() < leastCells_) {
    fail("Could not read all of {}: line {} ends before its “{}”. Complete or delete that line.",
         named(parameter_), line, header_[leastCells_ - 1]);
  }
  cells.resize(header_.size());
}

void TidyTable::writeFile(const std::string& name, const std::string& text, bool appends) const {
  std::ofstream file(toPath(folder_.pathOf(name)),
                     std::ios::binary | (appends ? std::ios::app : std::ios::trunc));
  if (!(file << text << std::flush)) {
    fail("Could not copy {} to the temporary folder. Free some space there.", named(parameter_));
  }
}

Dataset TidyTable::open(Strings openOptions) const {
  std::erase_if(openOptions, [](const std::string& option) {
    return optionValue({option}, "HEADERS") || optionValue({option}, "SEPARATOR");
  });
  openOptions.emplace_back("HEADERS=YES");
  addUnlessSet(openOptions, "MAX_LINE_SIZE", "-1");
  if (wktColumn_ >= 0) addUnlessSet(openOptions, "GEOM_POSSIBLE_NAMES", header_[wktColumn_]);
  const ScopedOption everyColumn("OGR_CSV_MAX_FIELD_COUNT", std::to_string(header_.size() + 1));
  return openDataset("CSV:" + folder_.pathOf("table.csv"), GDAL_OF_VECTOR, openOptions, {"CSV"});
}

std::string TidyTable::locate(std::int64_t featureId) const {
  const auto row = std::ranges::lower_bound(rows_, featureId, {}, &Origin::featureId);
  return say("{} {}", isSheet_ ? "Row" : "Line", row != rows_.end() ? row->line : featureId);
}

}  // namespace convex_cover
