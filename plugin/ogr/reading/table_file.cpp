#include "ogr/reading/table_file.h"

#include <algorithm>

#include "ogr/fields.h"
#include "ogr/paths.h"
#include "ogr/projections.h"
#include "support/message.h"
#include "tables/delimited_text.h"
#include "tables/text_table.h"

namespace convex_cover {
namespace {

void parseGeometry(std::string& text, bool isBinary) {
  const GdalErrors ignored;
  OgrGeometry geometry;
  if (isBinary) {
    geometry = geometryOfWkb(text);
  } else if (text.starts_with('{')) {
    geometry.reset(OGR_G_CreateGeometryFromJson(text.c_str()));
  } else {
    OGRGeometryH made = nullptr;
    char* rest = text.data();
    OGR_G_CreateFromWkt(&rest, nullptr, &made);
    geometry.reset(made);
    if (!trimmed(rest).empty()) geometry.reset();  // GDAL stops where the first one ends.
  }
  exportWkb(geometry.get(), text);
}

std::unique_ptr<Source> tableOf(TableCells cells, const std::string& parameter,
                                const ReadingHints& hints, Progress& progress) {
  cells.parseGeometry = parseGeometry;
  cells.parseCrs = [](const std::string& code) { return OgrProjections().parse(code); };
  return tableOfCells(std::move(cells), parameter, hints, progress);
}

/// A .csvt file's word for a type, in lower case.
FieldType declaredType(const std::string& word) {
  if (word.find("boolean") != word.npos) return FieldType::kBoolean;
  if (word.starts_with("integer64")) return FieldType::kInteger64;
  if (word.starts_with("integer")) return FieldType::kInteger;
  if (word.starts_with("real") || word.starts_with("coord")) return FieldType::kReal;
  return word == "date" ? FieldType::kDate : FieldType::kText;
}

/// The first name that suits one of the patterns, which may start and end with a star.
std::string firstMatch(const Strings& names, const std::string& patterns) {
  for (const std::string& name : names) {
    for (const std::string& pattern : split(toLower(patterns), ',')) {
      const std::string part = (pattern.starts_with('*') ? "" : "\n") + replaced(pattern, "*", "") +
                               (pattern.ends_with('*') ? "" : "\n");
      if (('\n' + toLower(name) + '\n').find(part) != part.npos) return name;
    }
  }
  return {};
}

}  // namespace

std::unique_ptr<Source> openTextTable(const std::string& path, const std::string& parameter,
                                      ReadingHints hints, const Strings& openOptions,
                                      TextDecoder& decoder, Progress& progress) {
  Strings unused = openOptions;
  const auto option = [&](const char* key, const char* byDefault = "") {
    std::erase_if(unused,
                  [&](const std::string& each) { return optionValue({each}, key).has_value(); });
    return toUpper(optionValue(openOptions, key).value_or(byDefault));
  };
  const auto isOn = [](const std::string& value) { return CPLTestBoolean(value.c_str()) != 0; };
  TextFile file{[path, parameter] {
                  return
                      [parameter, reader = std::make_shared<FileReader>(path)](std::size_t count) {
                        const GdalErrors errors;
                        std::string block = reader->read(count);
                        if (errors.any()) failReading(parameter, errors.first());
                        return block;
                      };
                },
                [&decoder](std::string& cell) { decoder.decode(cell); }};
  const Strings separators{"COMMA", "SEMICOLON", "TAB", "SPACE", "PIPE"};
  file.separator =
      ",;\t |"[std::ranges::find(separators, option("SEPARATOR")) - separators.begin()];
  TableCells cells{.rows = rowsOfText(std::move(file), parameter, hints, progress),
                   .hasHeader = isOn(option("HEADERS", "YES")),
                   .emptyIsNull = isOn(option("EMPTY_STRING_AS_NULL", "NO")),
                   .infersTypes = isOn(option("AUTODETECT_TYPE", "NO"))};

  Strings names = findHeader(cells.rows, hints).names;
  for (std::size_t i = 0; !cells.hasHeader && i < names.size(); ++i)
    names[i] = say("field_{}", i + 1);
  const Strings types =
      split(replaced(FileReader(withoutSuffix(path) + ".csvt").read(), ";", ","), ',');
  ReadingHints own{.xField = firstMatch(names, option("X_POSSIBLE_NAMES")),
                   .yField = firstMatch(names, option("Y_POSSIBLE_NAMES")),
                   .geometryField = firstMatch(names, option("GEOM_POSSIBLE_NAMES"))};
  for (const std::string& each : unused) {
    progress.warn(say("The open option {} does not apply to {}, which is a table of text.", each,
                      named(parameter)));
  }
  for (std::size_t i = 0; i < std::min(types.size(), names.size()); ++i) {
    const std::string word = toLower(trimmed(replaced(types[i], "\"", "")));
    cells.types.push_back(declaredType(word));
    if (isAmong(word, "coordx point(x)")) own.xField = names[i];
    if (isAmong(word, "coordy point(y)")) own.yField = names[i];
    if (word == "wkt" && own.geometryField.empty()) own.geometryField = names[i];
  }
  const bool hasPoints = !own.xField.empty() && !own.yField.empty();
  if (hints.xField.empty() && hints.geometryField.empty()) {
    hints = hasPoints ? own : ReadingHints{.geometryField = own.geometryField};
  }
  std::unique_ptr<Source> table = tableOf(std::move(cells), parameter, hints, progress);
  table->coordinateFields = {hints.xField, hints.yField};
  const std::string projection = FileReader(withoutSuffix(path) + ".prj").read();
  if (!table->crs && !projection.empty()) table->crs = OgrProjections().parse(projection);
  return table;
}

CellRows rowsOfSheet(OGRLayerH sheet) {
  return [sheet](const CellHandler& handle) {
    const Fields fields = fieldsOf(sheet);
    Strings cells;
    for (const Field& field : fields) {
      const bool isMadeUp = field.name == say("Field{}", cells.size() + 1);
      cells.emplace_back(isMadeUp ? "" : trimmed(field.name));
    }
    if (!isBlank(cells) && !handle(cells, 1)) return;
    OGR_L_ResetReading(sheet);
    while (const OgrFeature row{OGR_L_GetNextFeature(sheet)}) {
      cells.resize(fields.size());
      for (int i = 0; i < std::ssize(fields); ++i) {
        cells[i] = trimmed(OGR_F_GetFieldAsString(row.get(), i));
        if (fields[i].type != FieldType::kReal || cells[i].empty()) continue;
        cells[i] = shortestDigits(OGR_F_GetFieldAsDouble(row.get(), i));  // GDAL gives 15 digits.
      }
      if (!handle(cells, OGR_F_GetFID(row.get()))) return;
    }
  };
}

std::unique_ptr<Source> openSheet(OGRLayerH sheet, const std::string& parameter,
                                  const ReadingHints& hints, Progress& progress) {
  TableCells cells{.rows = rowsOfSheet(sheet), .isSheet = true};
  for (const Field& field : fieldsOf(sheet)) {
    cells.types.push_back(field.type <= FieldType::kInteger64 ? FieldType::kInteger64
                          : field.type == FieldType::kReal    ? field.type
                                                              : FieldType::kText);
  }
  return tableOf(std::move(cells), parameter, hints, progress);
}

RecordFilter::RecordFilter(Fields fields) : fields_(std::move(fields)) {
  const GdalErrors ignored;
  // The driver for vectors joined that for rasters in GDAL 3.11.
  const bool isJoined = parseInteger(GDALVersionInfo("VERSION_NUM")) >= 3'11'00'00;
  dataset_.reset(GDALCreate(GDALGetDriverByName(isJoined ? "MEM" : "Memory"), "", 0, 0, 0,
                            GDT_Unknown, nullptr));
  if (!dataset_) fail("This GDAL cannot filter a table. Convert it to a GeoPackage.");
  layer_ = GDALDatasetCreateLayer(dataset_.get(), "row", nullptr, wkbUnknown, nullptr);
  for (const Field& field : fields_) {
    OGR_L_CreateField(layer_, toDefinition(field).get(), TRUE);
    columns_.push_back(static_cast<int>(columns_.size()));
  }
  const Field key{unusedName(fields_, "FID"), FieldType::kInteger64};
  OGR_L_CreateField(layer_, toDefinition(key).get(), TRUE);
  feature_.reset(OGR_F_Create(OGR_L_GetLayerDefn(layer_)));
  if (OGR_L_CreateFeature(layer_, feature_.get()) != OGRERR_NONE) throw std::bad_alloc();
}

bool RecordFilter::passes(const Record& record) {
  setRow(feature_.get(), fields_, columns_, std::span(record.values).last(fields_.size()),
         {reinterpret_cast<const char*>(record.wkb.data()), record.wkb.size()});
  OGR_F_SetFieldInteger64(feature_.get(), static_cast<int>(fields_.size()), record.featureId);
  if (OGR_L_SetFeature(layer_, feature_.get()) != OGRERR_NONE) throw std::bad_alloc();
  return hasFeatures(layer_);
}

}  // namespace convex_cover
