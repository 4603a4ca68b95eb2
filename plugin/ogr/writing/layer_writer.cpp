#include "ogr/writing/layer_writer.h"

#include <algorithm>

#include "ogr/arrow/row_batch.h"
#include "ogr/fields.h"
#include "ogr/projections.h"
#include "ogr/writing/format_limits.h"
#include "support/message.h"
#include "support/relay.h"

namespace convex_cover {
namespace {

/// Features that are filled again and again.
struct FeatureBatch {
  std::vector<OgrFeature> features;
  std::size_t used = 0;
  std::size_t bytes = 0;

  OGRFeatureH next(OGRFeatureDefnH definition) {
    if (used == features.size()) features.emplace_back(OGR_F_Create(definition));
    if (!features[used]) throw std::bad_alloc();
    return features[used++].get();
  }
  bool isFull() const { return used == 1024 || bytes > 1 << 20; }
};

/// GDAL would give the number too few digits, so it is given them as text.
bool goesAsText(const Field& field, const Format& format) {
  const bool suitsOption = field.name.find_first_of(",=:()") == std::string::npos;
  return field.type == FieldType::kReal &&
         (format.is(Format::kJson) || (format.is(Format::kPostgres) && suitsOption));
}

/// GDAL heeds some options, such as the size of a row group, only when it is given features.
bool goesInBatches(OGRLayerH layer, const Table& table, const Destination& destination) {
  const auto isHeeded = [](const std::string& option) {
    return toUpper(option).starts_with("COMPRESSION");
  };
  return destination.format().is(Format::kBatches) && RowBatch::suits(layer, table) &&
         std::ranges::all_of(destination.layerOptions, isHeeded);
}

/// The user's options, and ours where they set none.
Strings layerOptionsFor(const Table& table, const Destination& destination) {
  Strings options = destination.layerOptions;
  const Format& format = destination.format();
  // A field named like the key stays an ordinary one, whose values may repeat.
  for (const auto& [option, wish] :
       {std::pair{"FID", std::string(format.keyColumn)},
        {"GEOMETRY_NAME", destination.geometryColumn.empty() || format.geometryColumn.empty()
                              ? std::string(format.geometryColumn)
                              : destination.geometryColumn}}) {
    if (!wish.empty()) addUnlessSet(options, option, unusedName(table.fields, wish));
  }
  std::string types = optionValue(options, "COLUMN_TYPES").value_or("");
  for (const Field& field : table.fields) {
    if (format.is(Format::kPostgres) && goesAsText(field, format))
      types += (types.empty() ? "" : ",") + field.name + "=float8";
  }
  if (!types.empty()) options.insert(options.begin(), "COLUMN_TYPES=" + types);
  // Our digits would override the user's decimals.
  if (format.is(Format::kJson) && optionValue(options, "COORDINATE_PRECISION")) return options;
  addUnlessSet(options, format.layerOptions);
  return options;
}

}  // namespace

Dataset createDataset(const std::string& path, const Destination& destination) {
  const GdalErrors errors;
  Strings options = destination.datasetOptions;
  addUnlessSet(options, destination.format().datasetOptions);
  Dataset dataset(GDALCreate(GDALGetDriverByName(destination.driver.c_str()), path.c_str(), 0, 0, 0,
                             GDT_Unknown, CStrings(options).get()));
  if (!dataset) failWriting(destination.parameter, errors.first());
  return dataset;
}

OGRLayerH createLayer(GDALDatasetH dataset, const std::string& name, const Table& table,
                      const Destination& destination, Progress& progress) {
  GdalErrors errors;
  const bool hasGeometry = table.geometryType != kNoGeometry;
  SpatialReference reference = hasGeometry ? toStoredReference(table.crs) : nullptr;
  if (hasGeometry && !reference && destination.format().is(Format::kGeoPackage)) {
    // With none, older GDALs declare degrees.
    reference.reset(OSRNewSpatialReference(R"(LOCAL_CS["Undefined Cartesian SRS"])"));
  }
  const Strings options = layerOptionsFor(table, destination);
  OGRLayerH layer =
      GDALDatasetCreateLayer(dataset, name.c_str(), reference.get(),
                             toOgrGeometryType(table.geometryType), CStrings(options).get());
  if (layer == nullptr || errors.any()) failWriting(destination.parameter, errors.first());
  for (const Field& field : table.fields) {
    const FieldDefinition definition =
        toDefinition(goesAsText(field, destination.format()) ? Field{field.name} : field);
    if (OGR_L_CreateField(layer, definition.get(), TRUE) != OGRERR_NONE || errors.any()) {
      failWriting(destination.parameter, errors.first());
    }
  }
  errors.warnOf(destination.shownName, progress);
  return layer;
}

WrittenLayer writeRows(OGRLayerH layer, const Table& table, const Destination& destination,
                       Progress& progress) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  // Some formats start with fields of their own, and use one of those for a field of its name.
  std::vector<int> columns;
  std::vector<std::size_t> asText;
  const Fields made = fieldsOf(layer);
  const bool isJson = destination.format().is(Format::kJson);
  WrittenLayer written;
  const auto isRenamed = [&](const Field& field) { return findField(made, field.name) < 0; };
  const bool keepsOrder =
      made.size() == table.fields.size() && std::ranges::any_of(table.fields, isRenamed);
  for (const Field& field : table.fields) {
    columns.push_back(keepsOrder ? static_cast<int>(columns.size())
                                 : OGR_FD_GetFieldIndex(definition, field.name.c_str()));
    if (columns.back() < 0) {
      failWriting(destination.parameter,
                  say("the format has no place for the field “{}”", field.name));
    }
    const std::size_t index = columns.size() - 1;
    const std::string& name = made[columns.back()].name;
    if (goesAsText(field, destination.format())) asText.push_back(index);
    if (!isProvenLossless(table, static_cast<int>(index), destination.format())) {
      const bool isArray = isJson && static_cast<int>(index) == table.listField;
      written.fields.push_back(
          {index, field.name, name, {isArray ? FieldType::kJson : field.type}});
    }
    if (equalsIgnoringCase(name, field.name)) continue;
    progress.warn(say("The field name “{}” is {} to “{}” in {}, to suit its format.", field.name,
                      name.size() < field.name.size() ? "shortened" : "changed", name,
                      destination.shownName));
  }

  VertexDigest digest;
  // Calls add(values, wkb) for each row, as it goes to GDAL.
  const auto forEachRow = [&](auto add) {
    const GdalErrors ownErrors;
    std::string buffer;
    std::vector<Value> changed;
    table.forEachRow([&](const Row& row) {
      const std::string_view wkb = row.anyWkb(buffer);
      digest.add(unsignedBytes(wkb));
      for (WrittenField& field : written.fields) field.values.add(row.values[field.index]);
      const bool changes = isJson || !asText.empty();
      if (changes) changed.assign(row.values.begin(), row.values.end());
      for (const std::size_t i : asText) {
        if (!isNull(changed[i])) changed[i] = toText(changed[i], FieldType::kReal);
      }
      if (isJson) written.jsonMarks.mark(changed, table);
      add(changes ? changed : row.values, wkb);
      if (ownErrors.any()) failWriting(destination.parameter, ownErrors.first());
    });
  };
  GdalErrors errors;
  const auto count = [&](bool isWritten, std::size_t rows) {
    if (!isWritten || errors.any()) failWriting(destination.parameter, errors.first());
    written.rowCount += rows;
  };
  if (goesInBatches(layer, table, destination)) {
    const auto fill = [&](RowBatch& batch, auto pass) {
      forEachRow([&](std::span<const Value> values, std::string_view wkb) {
        batch.add(table.fields, values, wkb);
        if (batch.isFull()) pass();
      });
    };
    relay<RowBatch>(progress, fill, [&](RowBatch& batch) {
      const std::size_t rows = batch.size();
      count(batch.writeTo(layer), rows);
      progress.report(0.7 * written.rowCount / std::max<std::size_t>(table.rowCount, 1));
    });
  } else {
    const auto fill = [&](FeatureBatch& batch, auto pass) {
      forEachRow([&](std::span<const Value> values, std::string_view wkb) {
        setRow(batch.next(definition), table.fields, columns, values, wkb);
        batch.bytes += wkb.size();
        if (batch.isFull()) pass();
      });
    };
    relay<FeatureBatch>(progress, fill, [&](FeatureBatch& batch) {
      for (const OgrFeature& feature : std::span(batch.features).first(batch.used)) {
        OGR_F_SetFID(feature.get(), OGRNullFID);
        count(OGR_L_CreateFeature(layer, feature.get()) == OGRERR_NONE, 1);
        progress.tick(0.7 * written.rowCount, table.rowCount);
      }
      batch.used = batch.bytes = 0;
    });
  }
  errors.warnOf(destination.shownName, progress);
  written.vertices = digest.value();
  if (table.geometryType != kNoGeometry) written.crs = table.crs;
  written.isRounded = table.isRounded;
  return written;
}

}  // namespace convex_cover
