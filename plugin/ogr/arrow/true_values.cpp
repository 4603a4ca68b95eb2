#include "ogr/arrow/true_values.h"

#include <algorithm>
#include <cfloat>

#include "data/json.h"
#include "ogr/arrow/batch_scan.h"
#include "ogr/fields.h"
#include "support/message.h"

namespace convex_cover {
namespace {

/// What the digits of a column of numbers call for.
struct NumberSurvey {
  bool isRounded;  ///< As a real number.
  bool fitsInteger = true;

  void add(const Value& value, const Field& field) {
    const auto* digits = std::get_if<std::string>(&value);
    if (digits == nullptr) return;
    fitsInteger = fitsInteger && parseInteger(*digits);
    isRounded = isRounded || hasLostDigits(parseReal(*digits).value_or(0), field);
  }

  void addItems(const Value& list, const Field& field) {
    const auto items = parseJsonArray(toText(list, FieldType::kTextList));
    for (const Value& item : items.value_or(std::vector<Value>())) add(item, field);
  }

  FieldType typeFor(const Field& field) const {
    if (isList(field.type)) return fitsInteger ? FieldType::kInteger64List : FieldType::kTextList;
    return fitsInteger ? FieldType::kInteger64 : FieldType::kText;
  }
};

/// What GDAL has to say of the file, it has said.
Dataset openAgain(const std::string& path) {
  const GdalErrors ignored;
  return openForReading(path);
}

/// Joins two passes over one layer, of which the first may skip rows.
class CorrectedScan : public RowScan {
 public:
  CorrectedScan(std::unique_ptr<RowScan> features, Dataset twin, std::unique_ptr<RowScan> batches,
                std::vector<std::size_t> places)
      : features_(std::move(features)),
        twin_(std::move(twin)),
        batches_(std::move(batches)),
        places_(std::move(places)) {
    true_.values.resize(places_.size());
  }

  bool next(Record& record) override {
    if (!features_->next(record)) return false;
    do {
      if (!batches_->next(true_)) throw Failure("its batches do not match its features");
    } while (true_.featureId != record.featureId);
    for (std::size_t i = 0; i < places_.size(); ++i)
      record.values[places_[i]].swap(true_.values[i]);
    return true;
  }

 private:
  std::unique_ptr<RowScan> features_;
  Dataset twin_;
  std::unique_ptr<RowScan> batches_;
  std::vector<std::size_t> places_;  ///< In a record, of each value that the batches give.
  Record true_;
};

}  // namespace

bool giveTrueTypes(OGRLayerH layer, const Format& format, Fields& fields, Progress& progress) {
  auto schema = BatchScan::schemaOf(layer);
  const bool hasBatches = schema != nullptr;
  RowScan::Request numbers{RowScan::kNoColumn, {}};
  std::vector<NumberSurvey> surveys;
  for (int i = 0; i < std::ssize(fields); ++i) {
    Field& field = fields[i];
    if (field.type <= FieldType::kInteger64 && hasDomain(layer, i)) field.type = FieldType::kText;
    if (!schema || (field.type != FieldType::kReal && field.type != FieldType::kRealList)) continue;
    const FieldType asText = isList(field.type) ? FieldType::kTextList : FieldType::kText;
    const std::optional<ArrowColumn> column = schema->find(field.name);
    if (column && column->gives(asText) &&
        (column->isUnsigned64() || hasLostDigits(DBL_MAX, field))) {
      numbers.columns.push_back({i, asText});
      surveys.push_back({.isRounded = column->isUnsigned64()});
    }
  }
  schema.reset();  // A layer has one stream at a time.
  if (surveys.empty()) return hasBatches;

  const auto scan = BatchScan::of(layer, format, numbers);
  if (!scan) return false;
  for (Record record{.wkb = {}, .values = std::vector<Value>(surveys.size())};
       scan->next(record);) {
    progress.tick();
    for (std::size_t i = 0; i < surveys.size(); ++i) {
      const Field& field = fields[numbers.columns[i].index];
      isList(field.type) ? surveys[i].addItems(record.values[i], field)
                         : surveys[i].add(record.values[i], field);
    }
  }
  for (std::size_t i = 0; i < surveys.size(); ++i) {
    Field& field = fields[numbers.columns[i].index];
    if (surveys[i].isRounded) field = {field.name, surveys[i].typeFor(field), field.alias};
  }
  return true;
}

void warnOfMisreadColumns(const std::string& path, const std::string& parameter,
                          std::string_view remedy, Progress& progress) {
  const Dataset dataset = openAgain(path);
  OGRLayerH layer = dataset ? GDALDatasetGetLayer(dataset.get(), 0) : nullptr;
  if (layer == nullptr) return;
  const Fields misread = fieldsOf(layer);
  Fields fields = misread;
  try {
    giveTrueTypes(layer, formatOf(dataset.get()), fields, progress);
  } catch (const RowScan::Failure& failure) {
    failReading(parameter, failure.what());
  }
  Strings names;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (fields[i].type != misread[i].type) names.push_back(fields[i].name);
  }
  if (names.empty()) return;
  progress.warn(
      say("Read in this way, columns of {} have codes for their categories, or rounded numbers, so "
          "groups, IDs and filters that use them may be wrong: {}. {}",
          named(parameter), listSome(names), remedy));
}

std::unique_ptr<RowScan> withTrueValues(std::unique_ptr<RowScan> features, OGRLayerH layer,
                                        const std::string& path, const RowScan::Request& request,
                                        bool takesText, const std::string& parameter) {
  const Fields misread = fieldsOf(layer);
  const auto isRetyped = [&](const RowScan::Column& column) {
    return column.type != misread[column.index].type;
  };
  const auto isDoubtful = [&](const RowScan::Column& column) {
    return column.index >= 0 &&
           (isRetyped(column) || column.type == FieldType::kDateTime ||
            (takesText && (column.type == FieldType::kText || isList(column.type))));
  };
  if (std::ranges::none_of(request.columns, isDoubtful)) return features;

  Dataset twin = openAgain(path);
  OGRLayerH again = twin ? GDALDatasetGetLayer(twin.get(), 0) : nullptr;
  auto schema = again != nullptr ? BatchScan::schemaOf(again) : nullptr;
  const Fields own = schema ? fieldsOf(again) : Fields();
  RowScan::Request corrected{RowScan::kNoColumn, {}};
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < request.columns.size(); ++i) {
    const RowScan::Column& wanted = request.columns[i];
    if (!isDoubtful(wanted)) continue;
    const std::string& name = misread[wanted.index].name;
    const int index = findField(own, name);
    if (const auto column = index >= 0 ? schema->find(name) : std::nullopt;
        column && column->gives(wanted.type)) {
      corrected.columns.push_back({index, wanted.type});
      places.push_back(i);
    } else if (isRetyped(wanted)) {
      fail(
          "GDAL gives only the codes of the categories in “{}” of {}, as it does "
          "beside a column of a type that it lacks, such as a time span. Store “{}” as plain text.",
          name, named(parameter), name);
    }
  }
  schema.reset();
  if (places.empty()) return features;
  auto batches = BatchScan::of(again, formatOf(twin.get()), corrected);
  if (!batches) throw RowScan::Failure("its batches do not match its features");
  return std::make_unique<CorrectedScan>(std::move(features), std::move(twin), std::move(batches),
                                         std::move(places));
}

}  // namespace convex_cover
