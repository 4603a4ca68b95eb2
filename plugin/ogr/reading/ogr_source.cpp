#include "ogr/reading/ogr_source.h"

#include <algorithm>
#include <utility>

#include "geometry/wkb_reader.h"
#include "ogr/fields.h"
#include "ogr/projections.h"
#include "ogr/reading/drawn_arcs.h"
#include "ogr/reading/geopackage_scan.h"
#include "ogr/reading/json_sequence.h"
#include "support/message.h"

namespace convex_cover {
namespace {

/// So that a failed read leaves no lock on a database.
struct Rewind {
  OGRLayerH layer;
  ~Rewind() { OGR_L_ResetReading(layer); }
};

template <class Action>
auto asReadingOf(const std::string& parameter, Action action) {
  try {
    return action();
  } catch (const sqlite::Error& error) {
    failReading(parameter, error.what());
  }
}

}  // namespace

OgrSource::OgrSource(const std::string& parameterName, LayerAddress address,
                     const ReadingHints& hints, Progress& progress)
    : address_(std::move(address)),
      open_(address_, parameterName, hints, progress),
      decoder_(parameterName, open_.encoding, open_.format->is(Format::kDbase | Format::kText)) {
  const GdalErrors ignored;
  if (open_.layer == nullptr) {
    table_ =
        openTextTable(open_.path, parameterName, hints, address_.openOptions, decoder_, progress);
  } else if (open_.format->is(Format::kSheet)) {
    table_ = openSheet(open_.layer, parameterName, hints, progress);
  }
  if (table_) Source::operator=(*table_);
  parameter = parameterName;
  // A server may give its rows in another order each time.
  isRepeatable = address_.isOnDisk() && !open_.format->is(Format::kVirtual);
  if (!table_) {
    describeLayer(progress);
  } else if (!address_.where.empty()) {
    applyFilter(tableFilter_.emplace(fields).layer());
  }
}

void OgrSource::describeLayer(Progress& progress) {
  const Format& format = *open_.format;
  crs = toCrs(OGR_L_GetSpatialRef(open_.layer));
  geometryType = toGeometryType(OGR_L_GetGeomType(open_.layer));
  if (format.is(Format::kSingleOrMulti) && flatType(geometryType) != wkb::kPoint) {
    geometryType = multiType(geometryType);
  }
  fields = fieldsOf(open_.layer);
  for (Field& field : fields) {
    decoder_.decode(field.name);
    columns_.push_back(static_cast<int>(columns_.size()));
  }
  const std::string key = orEmpty(OGR_L_GetFIDColumn(open_.layer));
  if (!key.empty() && unusedName(fields, key) == key) {
    fields.insert(fields.begin(), {key, FieldType::kInteger64});
    columns_.insert(columns_.begin(), kKeyColumn);
  }

  // These end a failed read as if it were complete, but their size can be known.
  if (format.is(Format::kKnowsCount)) leastCount_ = OGR_L_GetFeatureCount(open_.layer, FALSE);
  if (format.is(Format::kJson)) {
    const std::int64_t records = countJsonRecords(open_.path, parameter, progress);
    if (format.is(Format::kNamedByFile) || records > 1) leastCount_ = records;
  }
  if (!address_.where.empty()) leastCount_ = 0;
  applyFilter(open_.layer);
}

void OgrSource::applyFilter(OGRLayerH layer) const {
  if (address_.where.empty()) return;
  const GdalErrors errors;
  const std::string where = table_ ? address_.where : decoder_.encoded(address_.where);
  if (OGR_L_SetAttributeFilter(layer, where.c_str()) != OGRERR_NONE || errors.any()) {
    fail("The filter “{}” does not suit {}: {}. Its fields are: {}.", address_.where,
         named(parameter), errors.first(), listSome(namesOf(fields)));
  }
}

bool OgrSource::isSelected(const Record& record) const {
  return !address_.selection || address_.selection->contains(record.featureId);
}

void OgrSource::read(const std::vector<int>& wantedFields, Progress& progress,
                     const RecordHandler& handle) {
  table_ ? readTable(wantedFields, progress, handle) : readLayer(wantedFields, progress, handle);
  decoder_.warnOfGuess(progress);
}

void OgrSource::readTable(const std::vector<int>& wantedFields, Progress& progress,
                          const RecordHandler& handle) {
  std::vector<int> wanted = wantedFields;
  for (int i = 0; tableFilter_ && i < std::ssize(fields); ++i) wanted.push_back(i);
  std::int64_t given = 0;
  table_->read(wanted, progress, [&](const Record& record) {
    if (given == address_.limit || !isSelected(record)) return;
    if (tableFilter_ && !tableFilter_->passes(record)) return;
    ++given;
    if (!tableFilter_) return handle(record);
    handle({record.featureId,
            record.wkb,
            {record.values.begin(), record.values.end() - std::ssize(fields)}});
  });
}

void OgrSource::readLayer(const std::vector<int>& wantedFields, Progress& progress,
                          const RecordHandler& handle) {
  GdalErrors errors;
  const auto config = readingConfig();
  const bool isDrawing = open_.format->is(Format::kDrawing);
  ignoreColumns(open_.layer, [&](int column) {
    return address_.where.empty() && !isDrawing &&
           std::ranges::none_of(wantedFields, [&](int field) { return columns_[field] == column; });
  });
  const bool isQuickToCount = OGR_L_TestCapability(open_.layer, OLCFastFeatureCount) != 0;
  const auto total = static_cast<double>(
      isQuickToCount && leastCount_ <= 0 ? OGR_L_GetFeatureCount(open_.layer, FALSE) : leastCount_);
  OGR_L_ResetReading(open_.layer);
  const Rewind rewind{open_.layer};
  const Dataset twin = isDrawing ? openForReading(open_.path) : nullptr;
  std::optional<DrawnArcs> arcs;
  if (twin) {
    applyFilter(GDALDatasetGetLayerByName(twin.get(), OGR_L_GetName(open_.layer)));
    arcs.emplace(open_.layer, GDALDatasetGetLayerByName(twin.get(), OGR_L_GetName(open_.layer)));
  }
  errors.clear();

  Record record;
  record.values.resize(wantedFields.size());
  std::string wkb;
  std::int64_t seen = 0;
  std::int64_t given = 0;
  const auto scan = asReadingOf(parameter, [&] { return scanOf(wantedFields); });
  while (given != address_.limit) {
    OgrFeature feature;
    if (scan) {
      const auto key = asReadingOf(parameter, [&] { return scan->next(); });
      if (!key) break;
      record.featureId = *key;
      if (!scan->fill(record)) {
        feature.reset(OGR_L_GetFeature(open_.layer, *key));
        if (!feature) failReading(parameter, errors.first());
      }
    } else {
      feature = arcs ? arcs->next(wkb) : OgrFeature(OGR_L_GetNextFeature(open_.layer));
    }
    if (errors.any()) failReading(parameter, errors.first());
    if (!scan && !feature) break;
    progress.tick(static_cast<double>(++seen), total);
    if (feature && !arcs) exportWkb(OGR_F_GetGeometryRef(feature.get()), wkb);
    if (feature) {
      record.wkb = unsignedBytes(wkb);
      fill(record, feature.get(), wantedFields);
    }
    if (!isSelected(record)) continue;
    for (std::size_t i = 0; i < wantedFields.size(); ++i) {
      auto* text = std::get_if<std::string>(&record.values[i]);
      if (text != nullptr && fields[wantedFields[i]].type != FieldType::kBinary)
        decoder_.decode(*text);
    }
    handle(record);
    ++given;
  }
  if (seen < leastCount_ && given != address_.limit) {
    failReading(parameter, say("it gave {} of its {} features", seen, leastCount_));
  }

  if (std::exchange(hasWarned_, true)) return;
  // An open ring has the same hull as a closed one, and WKT has been checked above.
  const std::string& warning = errors.firstWarning();
  if (!warning.empty() && !warning.starts_with("Non closed ring") &&
      warning.find("WKT") == warning.npos) {
    progress.warn(say("GDAL warns of {}: {}.", named(parameter), warning));
  }
  if (arcs && arcs->splineCount() > 0) {
    progress.warn(
        say("{} has {} spline{|s}, which GDAL reads as chords, so a cover may cut into "
            "one. Give a margin, or turn them into arcs.",
            named(parameter), arcs->splineCount()));
  }
}

std::unique_ptr<GeoPackageScan> OgrSource::scanOf(const std::vector<int>& wantedFields) const {
  if (!open_.format->is(Format::kGeoPackage) || !address_.where.empty() ||
      !address_.openOptions.empty())
    return {};
  const Fields stored = fieldsOf(open_.layer);
  Fields columns;
  for (const int field : wantedFields) {
    columns.push_back(columns_[field] == kKeyColumn ? fields[field] : stored[columns_[field]]);
  }
  return GeoPackageScan::of(open_.dataset.get(), open_.layer, std::move(columns));
}

void OgrSource::fill(Record& record, OGRFeatureH feature,
                     const std::vector<int>& wantedFields) const {
  record.featureId = OGR_F_GetFID(feature);
  for (std::size_t i = 0; i < wantedFields.size(); ++i) {
    const int column = columns_[wantedFields[i]];
    if (column == kKeyColumn) {
      record.values[i] = record.featureId;
    } else {
      readValue(feature, column, fields[wantedFields[i]].type, record.values[i]);
    }
  }
}

std::string OgrSource::locate(std::int64_t featureId) const {
  return table_ ? table_->locate(featureId) : Source::locate(featureId);
}

}  // namespace convex_cover
