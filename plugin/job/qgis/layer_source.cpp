#include "job/qgis/layer_source.h"

#include <algorithm>
#include <cstring>

#include "geometry/wkb_reader.h"
#include "ogr/arrow/true_values.h"
#include "ogr/reading/open_layer.h"
#include "support/message.h"
#include "tables/geometry_columns.h"

namespace convex_cover::qgis {
namespace {

constexpr std::uint32_t kOldMarkOfZ = 0x8000'0000;

std::uint32_t typeCodeOf(const std::string& wkb) {
  std::uint32_t code = 0;
  if (wkb.size() > sizeof code) std::memcpy(&code, wkb.data() + 1, sizeof code);
  return code;
}

/// Passes the geometry through GDAL, which writes ISO's codes.
void rewriteWkb(std::string& wkb, const std::function<void(OGRGeometryH)>& change = {}) {
  OGRGeometryH geometry = nullptr;
  if (OGR_G_CreateFromWkbEx(wkb.data(), nullptr, &geometry, wkb.size()) != OGRERR_NONE) return;
  if (change) change(geometry);
  exportWkb(geometry, wkb);
  OGR_G_DestroyGeometry(geometry);
}

bool hasPointAtOrigin(const std::string& wkb) {
  if (flatType(multiType(typeCodeOf(wkb))) != wkb::kMultiPoint) return false;
  Parts parts;
  try {
    readWkb(unsignedBytes(wkb), parts);
  } catch (const BadGeometry&) {
    return false;  // Whoever reads it next names the feature.
  }
  return std::ranges::count(parts.vertices, Point{0, 0}) > 0;
}

}  // namespace

LayerSource::LayerSource(const std::string& parameterName, const LayerFacts& layer,
                         std::optional<Evaluation> evaluation, ReadingHints hints,
                         Provider& provider, Progress& progress)
    : provider_(provider), evaluation_(std::move(evaluation)), featureCount_(layer.featureCount) {
  const Uri& uri = layer.uris.at(0);
  const Format& format = formatOf(layer.driver);
  parameter = parameterName;
  fields = layer.fields;
  crs = layer.crs;
  geometryType = layer.geometryType;
  isTemporary = uri.provider == "memory";
  // These end a failed read as if it were complete, but know how many features there are.
  countIsExact_ =
      format.is(Format::kKnowsCount) || (uri.provider == "postgres" && !layer.isCountEstimated);
  if (uri.provider == "ogr") file_ = LayerAddress::parse(uri.text);
  if (file_) {
    if (file_->layer.empty()) file_->layerIndex = std::max(0, file_->layerIndex);
    hints.isCrsGiven |= layer.isCrsChosen;
    overlays_ = heedMarks(*file_, format, *this, hints, progress);
    if (format.is(Format::kColumnar)) {
      warnOfMisreadColumns(file_->dataset, parameter,
                           "Give the file's path, with no expression, join or edits.", progress);
    }
  }
  if (format.is(Format::kText)) wktField_ = findField(fields, "WKT");
  if ((geometryType & kOldMarkOfZ) != 0) geometryType = (geometryType ^ kOldMarkOfZ) + 1000;
  // QGIS takes a file for a table when it finds no geometry to judge it by.
  if (geometryType == kNoGeometry && (wktField_ >= 0 || format.is(Format::kJson))) {
    geometryType = kMixedGeometry;
  }
  if (evaluation_) fields.push_back({evaluation_->field, FieldType::kReal});
}

void LayerSource::read(const std::vector<int>& wantedFields, Progress& progress,
                       const RecordHandler& handle) {
  Reading reading{parameter, wantedFields, {}, evaluation_ ? evaluation_->parameter : ""};
  // QGIS leaves out a file's other fields by name, which can hit the wrong one.
  reading.mayOmitFields = !file_ && !evaluation_;
  const int evaluatedField = evaluation_ ? static_cast<int>(fields.size()) - 1 : -1;
  std::erase(reading.columns, evaluatedField);
  const std::size_t firstExtra = reading.columns.size();
  if (wktField_ >= 0) reading.columns.push_back(wktField_);
  for (const int column : reading.columns) reading.fields.push_back(fields[column]);

  Record record;
  std::int64_t count = 0;
  const auto pass = [&](Feature& feature) {
    progress.tick(++count, featureCount_);
    if (overlays_.contains(feature.id)) return;
    if (wktField_ >= 0 && feature.wkb.empty()) {
      requireNoGeometry(toText(feature.values[firstExtra], FieldType::kText), *this, feature.id);
    }
    if ((typeCodeOf(feature.wkb) & kOldMarkOfZ) != 0) rewriteWkb(feature.wkb);
    if (file_ && hasPointAtOrigin(feature.wkb)) restoreEmptyPoints(feature);
    record.featureId = feature.id;
    record.wkb = unsignedBytes(feature.wkb);
    record.values.clear();
    auto next = feature.values.begin();
    for (const int field : wantedFields) {
      record.values.push_back(field == evaluatedField ? evaluate(feature) : std::move(*next++));
    }
    warnOfLostLetters(record, progress);
    warnOfLostDigits(record, wantedFields, "QGIS", progress);
    handle(record);
  };
  try {
    provider_.read(reading, pass);
  } catch (const Refusal& refusal) {
    failReading(parameter, refusal.what());
  }
  original_.reset();
  if (countIsExact_ && count < featureCount_) {
    failReading(parameter, say("it ended after {} of its {} features", count, featureCount_));
  }
}

/// From the feature's last value.
Value LayerSource::evaluate(const Feature& feature) const {
  if (feature.wkb.empty()) return {};
  const Value& value = feature.values.back();
  const std::string text = isNull(value) ? "NULL" : toText(value, FieldType::kReal);
  const double distance = parseReal(trimmed(text)).value_or(NAN);
  if (std::isfinite(distance) && distance >= 0) return distance;
  failOn(feature.id, say("gets “{}” from {}. Give every feature a number of at least 0.", text,
                         named(evaluation_.value().parameter)));
}

/// QGIS reads an empty point of a file as (0, 0).
void LayerSource::restoreEmptyPoints(Feature& feature) {
  if (!file_ || feature.id < 0) return;
  const GdalErrors ignored;
  if (!original_) original_ = openDataset(file_->dataset, GDAL_OF_VECTOR, file_->openOptions);
  if (!original_) return;
  OGRLayerH layer = file_->layer.empty()
                        ? GDALDatasetGetLayer(original_.get(), file_->layerIndex)
                        : GDALDatasetGetLayerByName(original_.get(), file_->layer.c_str());
  const OgrFeature stored(layer != nullptr ? OGR_L_GetFeature(layer, feature.id) : nullptr);
  OGRGeometryH storedPoints = stored ? OGR_F_GetGeometryRef(stored.get()) : nullptr;
  if (storedPoints == nullptr) return;
  if (OGR_G_IsEmpty(storedPoints) != 0) return feature.wkb.clear();
  rewriteWkb(feature.wkb, [&](OGRGeometryH points) {
    for (int i = OGR_G_GetGeometryCount(storedPoints); i-- > 0;) {
      const bool isEmpty = OGR_G_IsEmpty(OGR_G_GetGeometryRef(storedPoints, i)) != 0;
      if (isEmpty) OGR_G_RemoveGeometry(points, i, TRUE);
    }
  });
}

void LayerSource::warnOfLostLetters(const Record& record, Progress& progress) {
  const auto isUndecoded = [](const Value& value) {
    const auto* text = std::get_if<std::string>(&value);
    return text != nullptr && text->find("\uFFFD") != text->npos;
  };
  if (hasLostLetters_ || std::ranges::none_of(record.values, isUndecoded)) return;
  hasLostLetters_ = true;
  progress.warn(
      say("Feature {} of {}, and perhaps others, has text that is not in the layer's "
          "encoding, so letters are lost. Set the encoding in the layer's properties; "
          "{ENCODING} applies only to a file with no unsaved edits.",
          record.featureId, named(parameter)));
}

}  // namespace convex_cover::qgis
