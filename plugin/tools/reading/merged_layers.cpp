#include "tools/reading/merged_layers.h"

#include <algorithm>
#include <utility>

#include "geometry/rings.h"
#include "tools/crs/long_edges.h"
#include "tools/crs/reprojection.h"
#include "tools/reading/ids.h"

namespace convex_cover {
namespace {

/// One that holds the values of both.
FieldType commonType(FieldType a, FieldType b) {
  const auto [narrow, wide] = std::minmax({a, b});
  const bool isExact =
      wide <= FieldType::kInteger64 || (narrow <= FieldType::kInteger && wide == FieldType::kReal);
  return a == b || isExact ? wide : FieldType::kText;
}

/// Units that differ become one that is not known, so that no margin is read in the wrong one.
void widen(Field& field, const Field& other) {
  if (field.type != other.type || field.width != other.width ||
      field.precision != other.precision) {
    field.type = commonType(field.type, other.type);
    field.width = field.precision = 0;
  }
  if (field.unit != other.unit) field.unit = "different in each layer";
  field.hasDecimalCommas |= other.hasDecimalCommas;
  field.hasDecimalPoints |= other.hasDecimalPoints;
}

Value converted(const Value& value, FieldType from, FieldType to) {
  if (from == to || isNull(value)) return value;
  return to == FieldType::kText ? Value(toText(value, from)) : toValue(value, to);
}

/// Long edges and arcs are followed, and the geometry then loses its Z and M.
void moveGeometry(std::string& wkb, const Transform& transform, const Crs& crs, const Source& layer,
                  std::int64_t featureId) {
  Parts parts;
  parts.withArcBands = true;
  readWkb(unsignedBytes(wkb), parts);
  const auto move = [&](std::span<Point> points) {
    moveFeature(points, transform, crs, layer, featureId);
  };
  if (std::ranges::none_of(parts.list, &Part::hasArcs) &&
      edgesLongerThan(kShortEdgeInMetres, parts, layer.crs).empty()) {
    return movePoints(wkb, move);
  }
  mendRings(parts);
  const std::vector<Edge> edges = edgesLongerThan(kShortEdgeInMetres, parts, layer.crs);
  move(parts.vertices);
  followEdges(edges, transform, crs, parts);
  wkb = wkbOfParts(parts);
}

/// Its feature IDs count the features from 0.
class MergedLayers : public Source {
 public:
  MergedLayers(Layers layers, const Crs& common, std::string idField, Run& run)
      : layers_(std::move(layers)), idField_(std::move(idField)), projections_(run.projections) {
    parameter = layers_[0]->parameter;
    crs = common;
    geometryType = kMixedGeometry;
    isRepeatable = layers_[0]->isRepeatable;
    for (const std::shared_ptr<Source>& layer : layers_) {
      transforms_.push_back(transformFor(*layer, crs, run.projections));
      for (const Field& field : layer->fields) {
        const auto known = std::ranges::find_if(
            fields, [&](const Field& other) { return equalsIgnoringCase(other.name, field.name); });
        if (known == fields.end()) {
          fields.push_back(field);
        } else {
          widen(*known, field);
        }
      }
    }
    if (!idField_.empty()) idField_ = fields[fieldIndex(idField_)].name;
    fields.push_back({unusedName(fields, "source_layer")});
    mergedIdField = static_cast<int>(fields.size());
    fields.push_back({unusedName(fields, "source_id")});
  }

  void read(const std::vector<int>& wantedFields, Progress& progress,
            const RecordHandler& handle) override {
    Record merged;
    merged.values.resize(wantedFields.size());
    std::string moved;
    for (std::size_t number = 0; number < layers_.size(); ++number) {
      Source& layer = *layers_[number];
      std::optional<Point> somePlace;
      const Transform transform = [&](std::span<Point> points) {
        if (!points.empty()) somePlace = points[0];
        transforms_[number](points);
      };
      const std::size_t known = origins_.size();
      std::vector<int> own;
      std::vector<int> places;  // Of each wanted field, among those.
      for (const int field : wantedFields) {
        const int index = field == mergedIdField       ? indexIn(layer, idField_)
                          : field == mergedIdField - 1 ? -1
                                                       : indexIn(layer, fields[field].name);
        places.push_back(index < 0 ? -1 : static_cast<int>(own.size()));
        if (index >= 0) own.push_back(index);
      }
      layer.read(own, progress, [&](const Record& record) {
        if (merged.featureId == std::ssize(origins_))
          origins_.emplace_back(number, record.featureId);
        for (std::size_t i = 0; i < wantedFields.size(); ++i) {
          const int field = wantedFields[i];
          const bool isGiven = places[i] >= 0 && !isNull(record.values[places[i]]);
          const FieldType type = isGiven ? layer.fields[own[places[i]]].type : FieldType::kText;
          Value& value = merged.values[i] = isGiven ? record.values[places[i]] : Value();
          if (field == mergedIdField) {
            value = layer.layerName + ':' +
                    (isGiven ? toText(toId(value, type), FieldType::kText)
                             : say("{}{}", idField_.empty() ? "" : "#", record.featureId));
          } else {
            value = field == mergedIdField - 1 ? layer.layerName
                                               : converted(value, type, fields[field].type);
          }
        }
        merged.wkb = record.wkb;
        if (transforms_[number] && !record.wkb.empty()) {
          moved.assign(record.wkb.begin(), record.wkb.end());
          try {
            moveGeometry(moved, transform, crs, layer, record.featureId);
          } catch (const BadGeometry& error) {
            failOn(merged.featureId, error.what());
          }
          merged.wkb = unsignedBytes(moved);
        }
        handle(merged);
        ++merged.featureId;
      });
      if (!somePlace || origins_.size() == known) continue;
      const std::string doubt = projections_.doubtOfDatumShift(layer.crs, crs, *somePlace);
      if (!doubt.empty()) progress.warn(say("{} Choose CRSs whose datums are known.", doubt));
    }
  }

  std::string locate(std::int64_t featureId) const override {
    const auto [number, own] = origins_.at(featureId);
    return say("{} in layer “{}”", layers_[number]->locate(own), layers_[number]->layerName);
  }

  Value idOf(std::int64_t featureId) const override {
    const auto [number, own] = origins_.at(featureId);
    return say("{}:{}", layers_[number]->layerName, own);
  }

 private:
  static int indexIn(const Source& layer, const std::string& name) {
    const int index = findField(layer.fields, name);
    return index >= 0 && equalsIgnoringCase(layer.fields[index].name, name) ? index : -1;
  }

  Layers layers_;
  std::string idField_;
  const Projections& projections_;  ///< For the first reading only.
  std::vector<Transform> transforms_;
  std::vector<std::pair<std::size_t, std::int64_t>> origins_;  ///< The layer, and the ID there.
};

}  // namespace

void assignCrs(const Layers& layers, const Crs& given, const Projections& projections) {
  if (!given) return;
  const Crs first = layers[0]->crs;
  const bool agree = std::ranges::all_of(
      layers, [&](const auto& layer) { return projections.areSame(layer->crs, first); });
  for (const std::shared_ptr<Source>& layer : layers) {
    if (agree || !layer->crs) layer->crs = given;
  }
}

std::shared_ptr<Source> mergeLayers(Layers layers, Run& run) {
  const std::string parameter = layers[0]->parameter;
  Strings names;
  Crs crs;
  for (const std::shared_ptr<Source>& layer : layers) {
    names.push_back(layer->layerName);
    if (!crs) crs = layer->crs;
  }
  run.progress.inform(
      say("Reading {} layer{|s} of {}: {}.", names.size(), named(parameter), listSome(names)));
  for (const std::shared_ptr<Source>& layer : layers) {
    if (run.projections.areSame(layer->crs, crs)) continue;
    const std::string subject = say("Layer “{}” of {}", layer->layerName, named(parameter));
    if (layer->crs) {
      run.progress.inform(say("{} is moved from {} to {}.", subject, layer->crs.name, crs.name));
    } else {
      run.progress.warn(
          say("{} has no CRS, and is taken to be in {}. If it is not, set {SOURCE_CRS}.", subject,
              crs.name));
      layer->crs = crs;
    }
  }
  const Parameter* ids = run.arguments.tool().find("ID_FIELD");
  const std::string idField =
      ids != nullptr && ids->source == parameter ? run.arguments.text(ids->name) : "";
  return std::make_shared<MergedLayers>(std::move(layers), crs, idField, run);
}

}  // namespace convex_cover
