#include "ogr/reading/open_layer.h"

#include <algorithm>
#include <fstream>

#include "data/json.h"
#include "ogr/fields.h"
#include "ogr/paths.h"
#include "ogr/reading/drawn_arcs.h"
#include "ogr/reading/drone_zones.h"
#include "ogr/reading/storage.h"
#include "ogr/reading/table_file.h"
#include "support/message.h"
#include "tables/geometry_columns.h"

namespace convex_cover {
namespace {

bool isTextFile(const std::string& path) {
  const std::string suffix = suffixOf(suffixOf(path) == "gz" ? withoutSuffix(path) : path);
  return suffix == "csv" || suffix == "tsv" || suffix == "psv" || suffix == "txt";
}

bool losesLastLetter(const std::string& encoding) {
  return encoding.ends_with("1255") || encoding.ends_with("1258");
}

bool isPipe(const std::string& name) {
  std::error_code error;
  return name.starts_with("/vsistdin") || fs::is_fifo(toPath(name), error);
}

/// A pipe can be read only once, and GDAL reads the start of a file several times.
std::string copyOfPipe(const std::string& pipe, const std::string& parameter,
                       const ScratchFolder& folder, Progress& progress) {
  std::string copy = folder.pathOf("input." + suffixOf(pipe));
  std::ofstream file(toPath(copy), std::ios::binary);
  FileReader reader(pipe);
  for (std::string block; file && !(block = reader.read()).empty(); progress.report(0)) {
    file << block;
  }
  if (!file.flush()) {
    fail("Could not copy {} to the temporary folder. Free some space there.", named(parameter));
  }
  return copy;
}

/// What to give GDAL for a file that it reads only through one of its own file systems.
std::string throughArchive(const std::string& name) {
  if (name.starts_with("/vsi") || !pathExists(name) || isFolder(name)) return name;
  if (suffixOf(name) == "gz") return (name.ends_with(".tar.gz") ? "/vsitar/" : "/vsigzip/") + name;
  const bool isPlainZip =
      suffixOf(name) == "zip" && GDALIdentifyDriver(name.c_str(), nullptr) == nullptr;
  return isPlainZip ? "/vsizip/" + name : name;
}

/// The one dataset in an archive that GDAL does not take as a whole. Fails if there are several.
std::string datasetInArchive(const std::string& archive, const std::string& parameter) {
  Strings found;
  const std::string folder = archive + '/';
  for (std::string entry : takeList(VSIReadDirRecursive(archive.c_str()))) {
    if (entry.ends_with('/')) entry.pop_back();
    const std::string path = folder + entry;
    const std::string suffix = suffixOf(path);
    if (suffix.empty() || suffix == "dbf" || suffix == "shx" || suffix == "txt" ||
        entry.starts_with("__MACOSX") || entry.find(".gdb/") != entry.npos) {
      continue;
    }
    if (isTextFile(path) || openDataset(path)) found.push_back(path);
  }
  if (found.size() > 1) {
    fail("{} holds several datasets. Give one of: {}.", named(parameter), listSome(found));
  }
  return found.empty() ? archive : found[0];
}

/// Null for a table of text, which is ours to read, unless it is JSON or XML under that name.
Dataset openUnlessText(const std::string& path, Strings options, const std::string& encoding) {
  const bool isText = isTextFile(path);
  if (isText &&
      trimmed(replaced(FileReader(path).read(64), "\uFEFF", "")).find_first_of("{<\x1E") != 0) {
    return nullptr;
  }
  std::optional<ScopedOption> drawingEncoding;
  if (!encoding.empty()) {
    drawingEncoding.emplace("DXF_ENCODING", encoding);
    options.emplace_back("@ENCODING=");  // A Shapefile's bytes, as they are.
  }
  const ScopedOption chords = DrawnArcs::fineChords();
  Dataset dataset = openForReading(path, options);
  return isText && formatOf(dataset.get()).is(Format::kText) ? nullptr : std::move(dataset);
}

/// What a Shapefile says of itself, if GDAL would not read it rightly by that: QGIS turns that off
/// in its whole process, and in two encodings GDAL drops the last letter of a text.
std::string unheededEncoding(OGRLayerH layer) {
  const auto item = [&](const char* key) {
    return orEmpty(GDALGetMetadataItem(layer, key, "SHAPEFILE"));
  };
  if (const std::string used = item("SOURCE_ENCODING"); !used.empty())
    return losesLastLetter(used) ? used : "";
  return item("ENCODING_FROM_CPG").empty() ? item("ENCODING_FROM_LDID") : item("ENCODING_FROM_CPG");
}

OGRLayerH focusedOn(OGRLayerH layer, GDALDatasetH dataset) {
  if (formatOf(dataset).is(Format::kOnePass))
    runSql(dataset, say("SET interest_layers = {}", OGR_L_GetName(layer)));
  return layer;
}

bool hasGeometry(OGRLayerH layer, GDALDatasetH dataset, const ReadingHints& hints) {
  return formatOf(dataset).is(Format::kSheet) ? findHeader(rowsOfSheet(layer), hints).namesGeometry
                                              : OGR_L_GetGeomType(layer) != wkbNone;
}

/// The first with features and a geometry; failing that, the first with either.
OGRLayerH likeliestLayer(GDALDatasetH dataset, const ReadingHints& hints) {
  const std::vector<OGRLayerH> layers = layersOf(dataset);
  if (layers.size() < 2) return layers.empty() ? nullptr : layers[0];
  const auto isSpatial = [&](OGRLayerH layer) { return hasGeometry(layer, dataset, hints); };
  auto found = std::ranges::find_if(layers, [&](OGRLayerH layer) {
    return isSpatial(layer) && hasFeatures(focusedOn(layer, dataset));
  });
  if (found == layers.end()) found = std::ranges::find_if(layers, isSpatial);
  if (found == layers.end()) found = std::ranges::find_if(layers, hasFeatures);
  return found != layers.end() ? *found : layers[0];
}

OGRLayerH addressedLayer(GDALDatasetH dataset, const LayerAddress& address,
                         const ReadingHints& hints) {
  if (!address.layer.empty()) {
    // Until it has listed its tables, PostGIS's driver takes a bracket for a column's.
    if (address.layer.ends_with(')')) GDALDatasetGetLayerCount(dataset);
    return GDALDatasetGetLayerByName(dataset, address.layer.c_str());
  }
  return address.layerIndex >= 0 ? GDALDatasetGetLayer(dataset, address.layerIndex)
                                 : likeliestLayer(dataset, hints);
}

OGRLayerH chooseLayer(const OpenDataset& open, const LayerAddress& address,
                      const std::string& parameter, const ReadingHints& hints, Progress& progress) {
  GDALDatasetH dataset = open.dataset.get();
  OGRLayerH layer = addressedLayer(dataset, address, hints);
  if (layer != nullptr && (!address.layer.empty() || address.layerIndex >= 0)) return layer;
  if (GDALDatasetH twin = open.marks->withoutOverlays(); twin != nullptr && layer != nullptr) {
    layer = GDALDatasetGetLayerByName(dataset, OGR_L_GetName(likeliestLayer(twin, hints)));
  }
  Strings others;
  for (OGRLayerH other : layersOf(dataset)) {
    if (other != layer) others.emplace_back(OGR_L_GetName(other));
  }
  if (layer == nullptr) {
    fail("Could not open {}: it has no layer{}. {}", named(parameter),
         address.layer.empty() ? "" : " “" + address.layer + "”",
         others.empty() ? "Choose another file." : "Choose one of: " + listSome(others) + '.');
  }
  if (!others.empty()) {
    progress.warn(
        say("{} holds several layers, and only “{}” is read. The others: {}. To choose one, add "
            "|layername=NAME to the path. {}",
            named(parameter), OGR_L_GetName(layer), listSome(others),
            hints.allLayers ? say("{ALL_LAYERS} reads only those that have geometry.")
                            : say("To read all, turn on {ALL_LAYERS}.")));
  }
  return layer;
}

int chooseGeometryColumn(OGRLayerH layer, const Format& format, const std::string& parameter,
                         const std::string& wanted, Progress& progress) {
  Strings names = geometryColumnsOf(layer);
  if (names.size() < 2 && wanted.empty()) return 0;
  const std::string primary =
      jsonMember(orEmpty(GDALGetMetadataItem(layer, "geo", std::string(format.geoDomain).c_str())),
                 "primary_column");
  auto found = std::ranges::find_if(names, [&](const std::string& name) {
    return equalsIgnoringCase(name, wanted.empty() ? primary : wanted);
  });
  const bool isNamed = found != names.end();
  if (!wanted.empty() && !isNamed) {
    fail("{} has no geometry column “{}”. {}", named(parameter), wanted,
         names.size() < 2 ? say("Leave {GEOMETRY_FIELD} empty.")
                          : "Choose one of: " + listSome(names) + '.');
  }
  const int column = isNamed ? static_cast<int>(found - names.begin()) : 0;
  if (!wanted.empty()) return column;
  std::swap(names[0], names[column]);
  const std::string note = otherGeometriesNote(parameter, names);
  isNamed && !primary.empty() ? progress.inform(note) : progress.warn(note);
  return column;
}

void requireOpen(bool isOpen, const std::string& parameter, const std::string& cause) {
  if (isOpen) return;
  fail("Could not open {}: {}. Check that it exists, is complete, and is a vector layer.",
       named(parameter), cause);
}

void heedErrors(GdalErrors& errors, const Format& format, const std::string& parameter,
                Progress& progress) {
  requireOpen(!errors.any() || !format.is(Format::kReadsAhead), parameter, errors.first());
  errors.warnOf(named(parameter), progress);
}

}  // namespace

OpenDataset::OpenDataset(const LayerAddress& address, const std::string& parameter,
                         const ReadingHints& hints, Progress& progress) {
  GdalErrors errors;
  requireOpen(address.unknownPart.empty(), parameter,
              say("only QGIS knows “|{}”", address.unknownPart));
  const auto scratch = [&]() -> const ScratchFolder& {
    return *(spool ? spool : spool = std::make_shared<ScratchFolder>());
  };
  // By its suffix first: GDAL cannot open some files with marks.
  const auto open = [&] {
    const std::string name = fileNameOf(suffixOf(path) == "gz" ? withoutSuffix(path) : path);
    marks = std::make_shared<Marks>(path, formatOfPath(name), parameter, progress);
    if (!marks->hasDroneZones())
      dataset = openUnlessText(path, address.openOptions, hints.encoding);
    if (dataset && !marks->suit(formatOf(dataset.get()))) {
      marks = std::make_shared<Marks>(path, formatOf(dataset.get()), parameter, progress);
    }
    if (!marks->hasDroneZones()) return;
    original = path;
    path = scratch().pathOf(path == scratch().pathOf(name) ? "zones.json" : name);
    copyAsGeoJson(original, path, parameter, progress);
    marks->areZonesDrawn = true;
    dataset = openForReading(path, address.openOptions);
  };
  path = throughArchive(isPipe(address.dataset)
                            ? copyOfPipe(address.dataset, parameter, scratch(), progress)
                            : address.dataset);
  if (path.starts_with("CSV:") && isTextFile(path)) path.erase(0, 4);
  open();
  if (!dataset && !isTextFile(path) &&
      (path.starts_with("/vsizip/") || path.starts_with("/vsitar/"))) {
    path = datasetInArchive(path, parameter);
    errors.clear();
    open();
  }
  requireOpen(dataset || isTextFile(path), parameter, errors.first());
  format = dataset ? &formatOf(dataset.get()) : &formatOf("CSV");
  if (dataset) heedErrors(errors, *format, parameter, progress);
}

Strings OpenDataset::spatialLayers(const ReadingHints& hints) const {
  Strings names;
  if (!dataset) return names;
  const GdalErrors errors;
  for (OGRLayerH layer : layersOf(dataset.get())) {
    const std::string name = OGR_L_GetName(layer);
    const bool isRepeat = format->is(Format::kDerivesLayers) && name.ends_with("_points");
    // GDAL finds no geometry in the tables of text that we do. A damaged layer fails when it is
    // read.
    if (!isRepeat && (format->is(Format::kText) || hasGeometry(layer, dataset.get(), hints)) &&
        (format->is(Format::kOnePass) || hasFeatures(layer) || errors.any())) {
      names.push_back(name);
    }
  }
  return names;
}

OpenLayer::OpenLayer(OpenDataset opened, const LayerAddress& address, const std::string& parameter,
                     const ReadingHints& hints, Progress& progress)
    : OpenDataset(std::move(opened)), encoding(hints.encoding) {
  GdalErrors errors;
  if (hints.allLayers && format->is(Format::kOnePass)) {
    dataset = openForReading(path, address.openOptions);
    requireOpen(dataset != nullptr, parameter, errors.first());
  }
  if (dataset)
    layer = focusedOn(chooseLayer(*this, address, parameter, hints, progress), dataset.get());
  const std::string name = layer != nullptr ? OGR_L_GetName(layer) : "";
  if (format->is(Format::kText)) {
    // GDAL also takes a folder or an archive for CSV, and any file after a prefix.
    if (dataset) path = path.starts_with("CSV:") ? path.substr(4) : path + '/' + name + ".csv";
    requireOpen(!isFolder(path) && FileReader(path).isOpen(), parameter, path + " cannot be read");
    dataset.reset();
    layer = nullptr;
  }
  if (const std::string own = format->is(Format::kDbase) ? unheededEncoding(layer) : "";
      encoding.empty() && !own.empty()) {
    if (losesLastLetter(own)) encoding = own;
    Strings options = address.openOptions;
    addUnlessSet(options, "ENCODING", encoding.empty() ? own : "");
    dataset = openForReading(path, options);
    layer = dataset ? GDALDatasetGetLayerByName(dataset.get(), name.c_str()) : nullptr;
    requireOpen(layer != nullptr, parameter, errors.first());
  }
  if (layer != nullptr && !format->is(Format::kSheet)) {
    geometryColumn = chooseGeometryColumn(layer, *format, parameter, hints.geometryField, progress);
  }
  heedErrors(errors, *format, parameter, progress);
  storage = original.empty() ? storageOf(dataset.get(), path, name, address.where)
                             : storageOf(nullptr, original, name, address.where);
}

bool isTableFile(const std::string& path) {
  return isTextFile(path) || formatOfPath(path).is(Format::kSheet);
}

std::set<std::int64_t> heedMarks(const LayerAddress& address, const Format& format,
                                 const Source& source, const ReadingHints& hints,
                                 Progress& progress) {
  const GdalErrors ignored;
  const std::string path = throughArchive(address.dataset);
  Marks marks(path, format, source.parameter, progress);
  const Dataset dataset = marks.needDataset() ? openForReading(path, address.openOptions) : nullptr;
  OGRLayerH layer = dataset ? addressedLayer(dataset.get(), address, {}) : nullptr;
  marks.report(dataset.get(), layer, source.crs, hints, progress);
  return marks.overlaysIn(layer);
}

Places storageOf(const LayerAddress& address) {
  const GdalErrors ignored;
  const std::string path = throughArchive(address.dataset);
  const Dataset dataset = isTableFile(path) ? nullptr : openForReading(path, address.openOptions);
  OGRLayerH layer = dataset ? addressedLayer(dataset.get(), address, {}) : nullptr;
  return storageOf(dataset.get(), path, layer != nullptr ? OGR_L_GetName(layer) : "",
                   address.where);
}

}  // namespace convex_cover
