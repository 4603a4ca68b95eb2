#include "ogr/reading/layer_reader.h"

#include <algorithm>
#include <utility>

#include "geometry/wkb_reader.h"
#include "ogr/arrow/batch_scan.h"
#include "ogr/fields.h"
#include "ogr/paths.h"
#include "ogr/projections.h"
#include "ogr/reading/drawn_arcs.h"
#include "ogr/reading/exact_postgres.h"
#include "ogr/reading/geopackage_scan.h"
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
        isFiltered_(area || !where.empty()) {
    GdalErrors errors;
    parameter = name;
    describe();
    // These end a failed read as if it were complete, but their size can be known.
    if (format_.is(Format::kKnowsCount)) leastCount_ = OGR_L_GetFeatureCount(layer_, FALSE);
    if (format_.is(Format::kJson)) {
      const std::int64_t records = open_.marks->jsonRecords();
      if (format_.is(Format::kNamedByFile) || records > 1) leastCount_ = records;
    }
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
    const bool isDrawing = format_.is(Format::kDrawing);
    ignoreColumns(layer_, [&](int column) {
      return where_.empty() && !isDrawing && column != keyColumn_ &&
             std::ranges::none_of(wantedFields,
                                  [&](int field) { return columns_[field] == column; });
    });
    const auto total = static_cast<double>(leastCount_ > 0 ? leastCount_ : quickCount());
    OGR_L_ResetReading(layer_);
    const Rewind rewind{layer_};
    std::optional<DrawnArcs> arcs;
    if (isDrawing && arcs.emplace(layer_, open_.path).twin() == nullptr)
      failReading(parameter, errors.first());
    if (arcs) setFilter(arcs->twin(), where_, *this);
    errors.clear();

    Record record;
    record.values.resize(wantedFields.size());
    std::string wkb;
    std::int64_t seen = 0;
    const auto scan = inSqlite([&] { return scanOf(wantedFields); });
    const auto batches = batchesOf(wantedFields);
    while (!hasEnough_) {
      OgrFeature feature;
      bool hasRecord = false;
      if (batches) {
        hasRecord = batches->next(record);
        if (!batches->failure().empty()) failReading(parameter, batches->failure());
      } else if (!scan) {
        feature = arcs ? arcs->next(wkb) : OgrFeature(OGR_L_GetNextFeature(layer_));
      } else if (const auto key = inSqlite([&] { return scan->next(); })) {
        record.featureId = *key;
        hasRecord = scan->fill(record);
        if (!hasRecord) feature.reset(OGR_L_GetFeature(layer_, *key));
        if (!hasRecord && !feature) failReading(parameter, errors.first());
      }
      if (errors.any()) failReading(parameter, errors.first());
      if (!hasRecord && !feature) break;
      progress.tick(static_cast<double>(++seen), total);
      if (feature && !arcs) {
        exportWkb(geometryColumn_ > 0 ? OGR_F_GetGeomFieldRef(feature.get(), geometryColumn_)
                                      : OGR_F_GetGeometryRef(feature.get()),
                  wkb);
      }
      if (feature) fill(record, feature.get(), wkb, wantedFields);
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
  static constexpr int kFeatureId = BatchScan::kFeatureId;

  template <class Action>
  std::invoke_result_t<Action> inSqlite(Action action) const {
    try {
      return action();
    } catch (const sqlite::Error& error) {
      failReading(parameter, error.what());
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

  void describe() {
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
    for (Field& field : fields) {
      decoder_.decode(field.name);
      columns_.push_back(static_cast<int>(columns_.size()));
    }
    const std::string key = orEmpty(OGR_L_GetFIDColumn(layer_));
    if (key.empty() || unusedName(fields, key) != key) return;
    fields.insert(fields.begin(), {key, FieldType::kInteger64});
    columns_.insert(columns_.begin(), kFeatureId);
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

  std::unique_ptr<GeoPackageScan> scanOf(const std::vector<int>& wantedFields) const {
    if (!format_.is(Format::kGeoPackage) || !where_.empty()) return nullptr;
    const Fields stored = fieldsOf(layer_);
    Fields columns;
    for (const int field : wantedFields) {
      columns.push_back(columns_[field] == kFeatureId ? fields[field] : stored[columns_[field]]);
    }
    auto scan =
        GeoPackageScan::of(open_.dataset.get(), layer_, std::move(columns), indexCondition_);
    if (!scan) setFilter(layer_, indexCondition_, *this);
    return scan;
  }

  /// A batch does not say which rows a filter has left out, and so which IDs the others have.
  std::unique_ptr<BatchScan> batchesOf(const std::vector<int>& wantedFields) const {
    if (!format_.is(Format::kBatches) || isFiltered_) return nullptr;
    std::vector<int> columns(wantedFields.size());
    std::ranges::transform(wantedFields, columns.begin(),
                           [&](int field) { return columns_[field]; });
    return BatchScan::of(layer_, geometryColumn_, columns);
  }

  void fill(Record& record, OGRFeatureH feature, const std::string& wkb,
            const std::vector<int>& wantedFields) const {
    record.featureId =
        keyColumn_ >= 0 ? OGR_F_GetFieldAsInteger64(feature, keyColumn_) : OGR_F_GetFID(feature);
    record.wkb = unsignedBytes(wkb);
    for (std::size_t i = 0; i < wantedFields.size(); ++i) {
      const int column = columns_[wantedFields[i]];
      if (column == kFeatureId) {
        record.values[i] = record.featureId;
      } else {
        readValue(feature, column, fields[wantedFields[i]].type, record.values[i]);
      }
    }
  }

  void decodeAndWatch(Record& record, const std::vector<int>& wantedFields, Progress& progress) {
    for (std::size_t i = 0; i < wantedFields.size(); ++i) {
      const Field& field = fields[wantedFields[i]];
      auto* text = std::get_if<std::string>(&record.values[i]);
      if (text != nullptr && field.type != FieldType::kBinary) decoder_.decode(*text);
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
  bool isFiltered_;
  std::string indexCondition_;
  std::int64_t leastCount_ = 0;
  Strings warnings_;  ///< Of GDAL's, from earlier readings.
  bool hasReported_ = false;
  bool hasRoundShapes_ = false;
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
