#include "ogr/reading/ogr_source.h"

#include <algorithm>
#include <utility>

#include "data/geometry_columns.h"
#include "geometry/wkb_reader.h"
#include "ogr/fields.h"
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
      decoder_(parameterName, open_.tidy ? "" : hints.encoding, open_.driver == "ESRI Shapefile") {
  const GdalErrors ignored;
  parameter = parameterName;
  crs = open_.crs;
  // A server may give its rows in another order each time.
  isRepeatable = address_.isOnDisk() && open_.driver != "OGR_VRT";
  geometryType = toGeometryType(OGR_L_GetGeomType(open_.layer));
  if (open_.driver == "ESRI Shapefile" && flatType(geometryType) != wkb::kPoint) {
    geometryType = multiType(geometryType);
  }
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(open_.layer);
  const std::string key = orEmpty(OGR_L_GetFIDColumn(open_.layer));
  if (!key.empty() && OGR_FD_GetFieldIndex(definition, key.c_str()) < 0) {
    fields.push_back({key, FieldType::kInteger64});
    columns_.push_back(kKeyColumn);
  }
  for (int i = 0; i < OGR_FD_GetFieldCount(definition); ++i) {
    fields.push_back(toField(OGR_FD_GetFieldDefn(definition, i)));
    decoder_.decode(fields.back().name);
    columns_.push_back(i);
  }

  // These end a failed read as if it were complete, but their size can be known.
  if (open_.tidy) leastCount_ = static_cast<std::int64_t>(open_.tidy->rowCount());
  if (open_.driver == "FlatGeobuf") leastCount_ = OGR_L_GetFeatureCount(open_.layer, FALSE);
  if (open_.driver.starts_with("GeoJSON")) {
    const std::int64_t records = countJsonRecords(open_.path, parameter, progress);
    if (open_.driver == "GeoJSONSeq" || records > 1) leastCount_ = records;
  }
  if (!address_.where.empty()) leastCount_ = 0;
  applyFilter(open_.layer);
}

void OgrSource::applyFilter(OGRLayerH layer) const {
  if (address_.where.empty()) return;
  const GdalErrors errors;
  if (OGR_L_SetAttributeFilter(layer, address_.where.c_str()) != OGRERR_NONE || errors.any()) {
    fail("The filter “{}” does not suit {}: {}. Its fields are: {}.", address_.where,
         named(parameter), errors.first(), listSome(namesOf(fields)));
  }
}

void OgrSource::ignoreOtherColumns(const std::vector<int>& wantedFields) const {
  if (!address_.where.empty() || open_.tidy || open_.driver == "DXF") return;
  ignoreColumns(open_.layer, [&](int column) {
    return std::ranges::none_of(wantedFields, [&](int field) { return columns_[field] == column; });
  });
}

void OgrSource::read(const std::vector<int>& wantedFields, Progress& progress,
                     const RecordHandler& handle) {
  GdalErrors errors;
  const ScopedOption anySize = anyGeoJsonSize();
  ignoreOtherColumns(wantedFields);
  const bool isQuickToCount = OGR_L_TestCapability(open_.layer, OLCFastFeatureCount) != 0;
  const auto total = static_cast<double>(
      isQuickToCount && leastCount_ <= 0 ? OGR_L_GetFeatureCount(open_.layer, FALSE) : leastCount_);
  OGR_L_ResetReading(open_.layer);
  const Rewind rewind{open_.layer};
  const Dataset twin = open_.driver == "DXF" ? openDataset(open_.path) : nullptr;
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
    if (feature) fill(record, feature.get(), wkb, wantedFields);
    if (address_.selection && !address_.selection->contains(record.featureId)) continue;
    decodeTexts(record, wantedFields);
    handle(record);
    ++given;
  }
  if (seen < leastCount_ && given != address_.limit) {
    failReading(parameter, say("it gave {} of its {} features", seen, leastCount_));
  }

  decoder_.warnOfGuess(progress);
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
  if (open_.driver != "GPKG" || !address_.where.empty() || !address_.openOptions.empty()) return {};
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(open_.layer);
  Fields columns;
  for (const int field : wantedFields) {
    const int column = columns_[field];
    columns.push_back(column == kKeyColumn ? fields[field]
                                           : toField(OGR_FD_GetFieldDefn(definition, column)));
  }
  return GeoPackageScan::of(open_.dataset.get(), open_.layer, std::move(columns));
}

void OgrSource::fill(Record& record, OGRFeatureH feature, const std::string& wkb,
                     const std::vector<int>& wantedFields) const {
  record.featureId = OGR_F_GetFID(feature);
  if (open_.tidy) record.featureId = open_.tidy->featureId(record.featureId);
  if (wkb.empty() && open_.tidy) requireEmptyWkt(feature, record.featureId);
  record.wkb = unsignedBytes(wkb);
  for (std::size_t i = 0; i < wantedFields.size(); ++i) {
    const int column = columns_[wantedFields[i]];
    if (column == kKeyColumn) {
      record.values[i] = record.featureId;
    } else {
      readValue(feature, column, fields[wantedFields[i]].type, record.values[i]);
    }
  }
}

void OgrSource::decodeTexts(Record& record, const std::vector<int>& wantedFields) {
  for (std::size_t i = 0; i < wantedFields.size(); ++i) {
    auto* text = std::get_if<std::string>(&record.values[i]);
    if (text != nullptr && fields[wantedFields[i]].type != FieldType::kBinary)
      decoder_.decode(*text);
  }
}

void OgrSource::requireEmptyWkt(OGRFeatureH feature, std::int64_t featureId) const {
  const int column = open_.tidy->wktColumn();
  if (column < 0 || column >= OGR_F_GetFieldCount(feature)) return;
  requireNoGeometry(OGR_F_GetFieldAsString(feature, column), *this, featureId);
}

std::string OgrSource::locate(std::int64_t featureId) const {
  return open_.tidy ? open_.tidy->locate(featureId) : Source::locate(featureId);
}

}  // namespace convex_cover
