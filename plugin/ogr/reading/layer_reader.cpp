#include "ogr/reading/layer_reader.h"

#include <algorithm>
#include <utility>

#include "geometry/wkb_reader.h"
#include "ogr/arrow/batch_scan.h"
#include "ogr/arrow/true_values.h"
#include "ogr/fields.h"
#include "ogr/paths.h"
#include "ogr/projections.h"
#include "ogr/reading/drawn_arcs.h"
#include "ogr/reading/exact_postgres.h"
#include "ogr/reading/geopackage_scan.h"
#include "ogr/reading/table_file.h"
#include "support/message.h"

namespace convex_cover {
namespace {

/// So that a failed read leaves no lock on a database.
struct Rewind {
  OGRLayerH layer;
  ~Rewind() { OGR_L_ResetReading(layer); }
};

/// GDAL draws an ellipse as one ring of 182 points, and a rounded box as one of 185.
bool isDrawnRound(std::span<const unsigned char> wkb) {
  constexpr std::size_t kHeaderBytes = 1 + 3 * sizeof(std::uint32_t);
  return wkb.size() == kHeaderBytes + 182 * sizeof(Point) ||
         wkb.size() == kHeaderBytes + 185 * sizeof(Point);
}

class LayerReader : public Source {
 public:
  LayerReader(const OpenLayer& open, const std::string& name, const std::string& where,
              const std::optional<Window>& area, TextDecoder& decoder, const bool& hasEnough,
              Progress& progress)
      : open_(open),
        format_(*open.format),
        decoder_(decoder),
        hasEnough_(hasEnough),
        layer_(open.layer),
        geometryColumn_(open.geometryColumn),
        where_(decoder.encoded(where)),
        hasWindow_(area) {
    GdalErrors errors;
    parameter = name;
    describe(progress);
    // These end a failed read as if it were complete, but their size can be known.
    if (format_.is(Format::kKnowsCount)) leastCount_ = OGR_L_GetFeatureCount(layer_, FALSE);
    if (format_.is(Format::kJson)) {
      const std::int64_t records = open_.marks->jsonRecords();
      if (format_.is(Format::kNamedByFile) || records > 1) leastCount_ = records;
    }
    if (format_.is(Format::kColumnar)) filterTrueValues();
    if (!where_.empty()) leastCount_ = 0;
    if (format_.is(Format::kPostgres)) readExactly();
    if (area && geometryType != kNoGeometry) useIndex(*area);
    if (!indexCondition_.empty() && !where_.empty())
      where_ = say("({}) AND {}", where_, indexCondition_);
    setFilter(layer_, where_, *this);
    errors.warnOf(named(parameter), progress);
  }

  ~LayerReader() override {
    if (layer_ != open_.layer) GDALDatasetReleaseResultSet(open_.dataset.get(), layer_);
  }

  void read(const std::vector<int>& wantedFields, Progress& progress,
            const RecordHandler& handle) override {
    GdalErrors errors;
    const auto config = readingConfig();
    const auto total = static_cast<double>(leastCount_ > 0 ? leastCount_ : quickCount());
    const Rewind rewind{layer_};
    std::optional<DrawnArcs> arcs;
    OGR_L_ResetReading(layer_);
    if (format_.is(Format::kDrawing) && arcs.emplace(layer_, open_.path).twin() == nullptr)
      failReading(parameter, errors.first());
    if (arcs) setFilter(arcs->twin(), where_, *this);
    errors.clear();

    RowScan::Request request{geometryColumn_, {}};
    for (const std::vector<int>& some : {wantedFields, filteredFields_}) {
      for (const int field : some) request.columns.push_back({columns_[field], fields[field].type});
    }
    const auto scan = orFail([&] { return scanOf(request, arcs); });
    Record record;
    std::int64_t seen = 0;
    while (!hasEnough_) {
      record.values.resize(request.columns.size());
      const bool hasRecord = orFail([&] { return scan->next(record); });
      if (errors.any()) failReading(parameter, errors.first());
      if (!hasRecord) break;
      progress.tick(static_cast<double>(++seen), total);
      if (ownFilter_ && !ownFilter_->passes(record)) continue;
      record.values.resize(wantedFields.size());
      decodeAndWatch(record, wantedFields, progress);
      handle(record);
    }
    if (seen < leastCount_ && !hasEnough_) {
      failReading(parameter, say("it gave {} of its {} features", seen, leastCount_));
    }
    errors.warnOf(named(parameter), progress, &warnings_);
    if (arcs && !std::exchange(hasReported_, true)) arcs->report(parameter, progress);
  }

 private:
  static constexpr int kFeatureId = RowScan::kFeatureId;

  template <class Action>
  std::invoke_result_t<Action> orFail(Action action) const {
    try {
      return action();
    } catch (const RowScan::Failure& failure) {
      failReading(parameter, failure.what());
    }
  }

  /// 0 if it would be slow. Counting may read ahead, and tell of damage only that once.
  std::int64_t quickCount() const {
    if (OGR_L_TestCapability(layer_, OLCFastFeatureCount) == 0) return 0;
    const GdalErrors errors;
    const std::int64_t count = OGR_L_GetFeatureCount(layer_, FALSE);
    if (errors.any()) failReading(parameter, errors.first());
    return count;
  }

  void describe(Progress& progress) {
    OGRGeomFieldDefnH later =
        geometryColumn_ > 0 ? OGR_FD_GetGeomFieldDefn(OGR_L_GetLayerDefn(layer_), geometryColumn_)
                            : nullptr;
    crs = toCrs(later != nullptr ? OGR_GFld_GetSpatialRef(later) : OGR_L_GetSpatialRef(layer_));
    geometryType =
        toGeometryType(later != nullptr ? OGR_GFld_GetType(later) : OGR_L_GetGeomType(layer_));
    if (format_.is(Format::kSingleOrMulti) && flatType(geometryType) != wkb::kPoint) {
      geometryType = multiType(geometryType);
    }
    fields = fieldsOf(layer_);
    if (format_.is(Format::kColumnar)) {
      mayRoundIntegers_ = !orFail([&] { return giveTrueTypes(layer_, format_, fields, progress); });
      ignoreColumns(layer_, [](int) { return false; });  // A filter may need any.
    }
    if (format_.is(Format::kVirtual)) {
      for (const std::string& file : takeList(GDALGetFileList(open_.dataset.get()))) {
        if (formatOfPath(file).is(Format::kColumnar))
          warnOfMisreadColumns(file, parameter, "Give the file behind the VRT instead.", progress);
      }
    }
    for (Field& field : fields) {
      decoder_.decode(field.name);
      columns_.push_back(static_cast<int>(columns_.size()));
    }
    const std::string key = orEmpty(OGR_L_GetFIDColumn(layer_));
    if (key.empty() || unusedName(fields, key) != key) return;
    fields.insert(fields.begin(), {key, FieldType::kInteger64});
    columns_.insert(columns_.begin(), kFeatureId);
  }

  /// Takes the condition over from GDAL if it names a column that GDAL's features misread.
  void filterTrueValues() {
    const Fields misread = fieldsOf(layer_);
    Fields tested;
    std::vector<int> indexes;
    bool isNeeded = false;
    for (int i = 0; i < std::ssize(fields); ++i) {
      if (!mentions(where_, fields[i].name)) continue;
      tested.push_back(fields[i]);
      indexes.push_back(i);
      isNeeded |= columns_[i] != kFeatureId && misread[columns_[i]].type != fields[i].type;
    }
    if (!isNeeded) return;
    filteredFields_ = indexes;
    setFilter(ownFilter_.emplace(tested).layer(), std::exchange(where_, {}), *this);
  }

  /// Reads a query instead of the table, if GDAL would round some of its values.
  void readExactly() {
    const std::string query =
        exactPostgresQuery(open_.dataset.get(), layer_, geometryColumn_, where_, parameter);
    if (query.empty()) return;
    const GdalErrors errors;
    OGRLayerH result = GDALDatasetExecuteSQL(open_.dataset.get(), query.c_str(), nullptr, nullptr);
    if (result == nullptr) failReading(parameter, errors.first());
    const Fields given = fieldsOf(result);
    keyColumn_ = findField(given, orEmpty(OGR_L_GetFIDColumn(layer_)));
    for (std::size_t i = 0; i < fields.size(); ++i) {
      columns_[i] = findField(given, fields[i].name);
      if (columns_[i] >= 0 && given[columns_[i]].type == FieldType::kText)
        fields[i] = {fields[i].name};
    }
    layer_ = result;
    geometryColumn_ = 0;
    where_.clear();
  }

  /// GDAL's own test fails on a ring that is not closed, so it serves only to reach an index.
  void useIndex(const Window& area) {
    if (format_.is(Format::kGeoPackage)) {
      indexCondition_ = GeoPackageScan::conditionFor(area, layer_);
    } else if (OGR_L_TestCapability(layer_, OLCFastSpatialFilter) != 0) {
      OGR_L_SetSpatialFilterRectEx(layer_, geometryColumn_, area.low.x, area.low.y, area.high.x,
                                   area.high.y);
      leastCount_ = 0;
      if (!pathExists(open_.path)) return;
      // If that test fails on a feature of a file, all are read instead.
      const GdalErrors errors;
      while (OgrFeature(OGR_L_GetNextFeature(layer_)) && !errors.any()) continue;
      if (errors.any()) OGR_L_SetSpatialFilter(layer_, nullptr);
    }
  }

  /// The fastest way that this layer has.
  std::unique_ptr<RowScan> scanOf(const RowScan::Request& request,
                                  std::optional<DrawnArcs>& arcs) const {
    if (arcs) {
      return std::make_unique<FeatureScan>([&](std::string& wkb) { return arcs->next(wkb); },
                                           request);
    }
    // A batch does not say which rows a filter has left out, and so which IDs the others have.
    if (where_.empty() && !hasWindow_) {
      if (auto batches = BatchScan::of(layer_, format_, request)) return batches;
    }
    ignoreColumns(layer_, [&](int column) {
      return where_.empty() && column != keyColumn_ && !request.asksFor(column);
    });
    OGR_L_ResetReading(layer_);
    GDALDatasetH dataset = open_.dataset.get();
    if (format_.is(Format::kGeoPackage)) {
      const std::string& condition = where_.empty() ? indexCondition_ : where_;
      if (auto rows = GeoPackageScan::of(dataset, layer_, request, condition)) return rows;
      setFilter(layer_, condition, *this);
    }
    auto features = std::make_unique<FeatureScan>(layer_, request, keyColumn_);
    if (!format_.is(Format::kColumnar)) return features;
    // A window may spare most of a huge file, which a NUL in a text is too rare to outweigh.
    return withTrueValues(std::move(features), layer_, open_.path, request,
                          !hasWindow_ && pathExists(open_.path), parameter);
  }

  void decodeAndWatch(Record& record, const std::vector<int>& wantedFields, Progress& progress) {
    for (std::size_t i = 0; i < wantedFields.size(); ++i) {
      const Field& field = fields[wantedFields[i]];
      auto* text = std::get_if<std::string>(&record.values[i]);
      if (text != nullptr && field.type != FieldType::kBinary) decoder_.decode(*text);
      const auto* real = std::get_if<double>(&record.values[i]);
      if (mayRoundIntegers_ && real != nullptr && *real >= kExactInDouble && *real <= 0x1p64) {
        mayRoundIntegers_ = false;
        progress.warn(
            say("“{}” of {}, and perhaps others, may hold integers of over 15 digits, which GDAL "
                "rounds in this file. Store them as text.",
                field.name, named(parameter)));
      }
    }
    warnOfLostDigits(record, wantedFields, "GDAL", progress);
    if (format_.is(Format::kRoundShapes) && isDrawnRound(record.wkb) &&
        !std::exchange(hasRoundShapes_, true)) {
      progress.warn(
          say("Feature {} of {}, and perhaps others, seems to be a circle or a rounded shape, "
              "which GDAL reads as chords, so a cover may cut into it. Give a margin of a "
              "thousandth of its radius.",
              record.featureId, named(parameter)));
    }
  }

  const OpenLayer& open_;
  const Format& format_;
  TextDecoder& decoder_;
  const bool& hasEnough_;
  OGRLayerH layer_;
  int geometryColumn_;
  int keyColumn_ = kFeatureId;
  std::vector<int> columns_;  ///< Of each field, in the layer.
  std::string where_;
  bool hasWindow_;
  std::optional<RecordFilter> ownFilter_;  ///< In place of `where_`, which GDAL would misjudge.
  std::vector<int> filteredFields_;
  std::string indexCondition_;
  std::int64_t leastCount_ = 0;
  Strings warnings_;  ///< Of GDAL's, from earlier readings.
  bool hasReported_ = false;
  bool hasRoundShapes_ = false;
  bool mayRoundIntegers_ = false;
};

}  // namespace

std::unique_ptr<Source> readerOfLayer(const OpenLayer& open, const std::string& parameter,
                                      const std::string& where, const std::optional<Window>& window,
                                      TextDecoder& decoder, const bool& hasEnough,
                                      Progress& progress) {
  return std::make_unique<LayerReader>(open, parameter, where, window, decoder, hasEnough,
                                       progress);
}

void setFilter(OGRLayerH layer, const std::string& condition, const Source& source) {
  if (condition.empty()) return;
  const GdalErrors errors;
  if (OGR_L_SetAttributeFilter(layer, condition.c_str()) != OGRERR_NONE || errors.any()) {
    fail("The filter “{}” does not suit {}: {}. Its fields are: {}.", condition,
         named(source.parameter), errors.first(), listSome(namesOf(source.fields)));
  }
}

}  // namespace convex_cover
