#include "ogr/writing/read_back.h"

#include <algorithm>
#include <fstream>

#include "ogr/arrow/batch_scan.h"
#include "ogr/fields.h"
#include "ogr/paths.h"
#include "ogr/projections.h"
#include "ogr/writing/format_geometry.h"
#include "support/message.h"

namespace convex_cover {
namespace {

/// GDAL reports no error for some writes to a full disk, so this looks for the signs of one.
void requireRoomLeft(const std::string& path, const Destination& destination) {
  const fs::path probe = toPath(folderOf(folderOf(path)) + "/probe");
  const bool hasRoom = static_cast<bool>(std::ofstream(probe, std::ios::binary)
                                         << std::string(1 << 16, 'x') << std::flush);
  std::error_code ignored;
  fs::remove(probe, ignored);
  if (!hasRoom) failWriting(destination.parameter, "the disk is full");
  if (!destination.format().is(Format::kText)) return;
  std::ifstream file(toPath(path), std::ios::binary);
  if (file.seekg(-1, std::ios::end).get() != '\n')
    failWriting(destination.parameter, "the file ends early");
}

/// Takes the digests of the values that come back.
class ValueCheck {
 public:
  ValueCheck(OGRLayerH layer, const WrittenLayer& written, const Format& format) : format_(format) {
    const Fields fields = fieldsOf(layer);
    for (const WrittenField& field : written.fields) {
      // GPX puts a prefix on the names of fields that are not its own.
      const int prefixed =
          format.is(Format::kDerivesLayers) ? findField(fields, "ogr_" + field.column) : -1;
      const int column = prefixed >= 0 ? prefixed : findField(fields, field.column);
      checks_.push_back({&field, column, {field.values.type}});
      if (column >= 0) columns_.push_back({column, fields[column].type});
    }
  }

  /// Those that have come back, in the order that add() takes their values.
  const std::vector<RowScan::Column>& columns() const { return columns_; }

  void add(std::span<const Value> values) {
    auto value = values.begin();
    for (Check& check : checks_) {
      if (check.column >= 0) check.digest.add(*value++);
    }
  }

  void report(const Destination& destination, Progress& progress) const {
    Strings changed;
    Strings blurred;
    for (const Check& check : checks_) {
      const ValueDigest& before = check.field->values;
      // In a table of text, an empty cell is the one way to write either.
      const bool isBlurred =
          before.emptyTexts != check.digest.emptyTexts && !format_.is(Format::kText);
      if (before.sum != check.digest.sum || isBlurred) {
        (before.sum != check.digest.sum ? changed : blurred).push_back(check.field->name);
      }
    }
    warnOfChangedValues(changed, destination, progress);
    if (blurred.empty()) return;
    progress.warn(say("The format of {} does not tell empty text from NULL, in “{}”.",
                      destination.shownName, join(blurred, "”, “")));
  }

 private:
  struct Check {
    const WrittenField* field;
    int column;
    ValueDigest digest;
  };

  const Format& format_;
  std::vector<Check> checks_;
  std::vector<RowScan::Column> columns_;
};

std::unique_ptr<RowScan> scanOf(OGRLayerH layer, const Format& format,
                                const RowScan::Request& request) {
  if (auto batches = BatchScan::of(layer, format, request)) return batches;
  if (format.is(Format::kBatches | Format::kDbase)) {
    const bool hasGeometry = request.geometryColumn != RowScan::kNoColumn;
    ignoreColumns(layer, [&](int column) { return hasGeometry && !request.asksFor(column); });
  }
  OGR_L_ResetReading(layer);
  return std::make_unique<FeatureScan>(layer, request);
}

}  // namespace

bool isCrsOf(OGRLayerH layer, const Crs& crs) {
  const Crs read = toCrs(OGR_L_GetSpatialRef(layer));
  if (OgrProjections().areSame(read, crs)) return true;
  const auto projOf = [](const Crs& each) {
    const GdalErrors ignored;
    char* text = nullptr;
    if (const SpatialReference reference = toReference(each))
      OSRExportToProj4(reference.get(), &text);
    return takeText(text);
  };
  return projOf(read) == projOf(crs) && (read || !crs);
}

void warnOfChangedValues(const Strings& fields, const Destination& destination,
                         Progress& progress) {
  if (fields.empty()) return;
  progress.warn(
      say("Some values of “{}” do not read back from {} as they were written, as its format "
          "rounds, trims or drops them. Write {} to keep them.",
          join(fields, "”, “"), destination.shownName,
          destination.format().is(Format::kGeoPackage) ? "CSV" : "a GeoPackage"));
}

void checkLayer(OGRLayerH layer, const WrittenLayer& written, const Destination& destination,
                Progress& progress) {
  const GdalErrors errors;
  VertexDigest digest;
  std::size_t found = 0;
  // Not every field is read below, and the last row shows that they are whole.
  if (destination.format().is(Format::kDbase) &&
      !OgrFeature(OGR_L_GetFeature(layer, static_cast<GIntBig>(written.rowCount) - 1))) {
    failWriting(destination.parameter, "the file ends early");
  }
  ValueCheck values(layer, written, destination.format());
  try {
    const auto scan = scanOf(layer, destination.format(),
                             {written.vertices != 0 ? 0 : RowScan::kNoColumn, values.columns()});
    Record record{.wkb = {}, .values = std::vector<Value>(values.columns().size())};
    while (scan->next(record)) {
      progress.tick(0.7 * written.rowCount + 0.3 * ++found, written.rowCount);
      values.add(record.values);
      digest.add(record.wkb);
    }
  } catch (const RowScan::Failure& failure) {
    failWriting(destination.parameter, failure.what());
  }
  if (errors.any()) failWriting(destination.parameter, errors.first());
  if (found < written.rowCount) {
    failWriting(
        destination.parameter,
        say("only {} of {} features can be read back, and some formats drop those with no geometry",
            found, written.rowCount));
  }
  values.report(destination, progress);
  if (written.vertices == 0) return;
  if (digest.value() == 0) {
    return progress.warn(
        say("{} holds no geometry. Write a GeoPackage to keep it.", destination.shownName));
  }
  if (digest.value() != written.vertices && !written.isRounded)
    warnOfRounding(destination, progress);
  if (isCrsOf(layer, written.crs)) return;
  const auto nameOf = [](const Crs& crs) { return crs ? crs.name : "no CRS"; };
  progress.warn(
      say("{} is written in {}, but its format reads back as {}. Write a GeoPackage to "
          "keep the CRS.",
          destination.shownName, nameOf(written.crs), nameOf(toCrs(OGR_L_GetSpatialRef(layer)))));
}

void checkFile(const std::string& path, const WrittenLayer& written, const Destination& destination,
               Progress& progress) {
  requireRoomLeft(path, destination);
  if (written.rowCount == 0) return;
  const GdalErrors errors;
  const auto config = readingConfig();
  const ScopedOption arraysAsWritten("OGR_GEOJSON_ARRAY_AS_STRING", "YES");
  const std::string prefix =
      destination.format().is(Format::kNeedsPrefix) ? destination.driver + ':' : "";
  const Dataset dataset = openForReading(prefix + path, {"@MAX_LINE_SIZE=-1"});
  const std::vector<OGRLayerH> layers =
      dataset ? layersOf(dataset.get()) : std::vector<OGRLayerH>();
  const auto filled =
      layers.size() == 1 ? layers.begin() : std::ranges::find_if(layers, hasFeatures);
  if (filled == layers.end()) failWriting(destination.parameter, "the file cannot be read back");
  checkLayer(*filled, written, destination, progress);
}

}  // namespace convex_cover
