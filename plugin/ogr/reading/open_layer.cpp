#include "ogr/reading/open_layer.h"

#include <algorithm>
#include <fstream>

#include "data/geometry_columns.h"
#include "ogr/paths.h"
#include "ogr/projections.h"
#include "ogr/reading/storage.h"
#include "support/message.h"

namespace convex_cover {
namespace {

bool isTextFile(const std::string& path) {
  const std::string suffix = suffixOf(suffixOf(path) == "gz" ? withoutSuffix(path) : path);
  return suffix == "csv" || suffix == "tsv" || suffix == "psv" || suffix == "txt";
}

bool isSheetDriver(const std::string& driver) {
  return driver == "XLSX" || driver == "ODS" || driver == "XLS";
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

Dataset openAsItIs(const std::string& path, Strings options, const ReadingHints& hints) {
  const ScopedOption anySize = anyGeoJsonSize();
  const ScopedOption xlsxHeader("OGR_XLSX_HEADERS", "DISABLE");
  const ScopedOption xlsxTypes("OGR_XLSX_FIELD_TYPES", "STRING");
  const ScopedOption odsHeader("OGR_ODS_HEADERS", "DISABLE");
  const ScopedOption odsTypes("OGR_ODS_FIELD_TYPES", "STRING");
  const ScopedOption xlsHeader("OGR_XLS_HEADERS", "DISABLE");
  std::optional<ScopedOption> drawingEncoding;
  if (!hints.encoding.empty()) {
    drawingEncoding.emplace("DXF_ENCODING", hints.encoding);
    options.emplace_back("@ENCODING=");  // A Shapefile's bytes, as they are.
  }
  // GDAL writes a .gfs file beside a GML file that it reads.
  options.emplace_back("@WRITE_GFS=NO");
  Dataset dataset = openDataset(path, GDAL_OF_VECTOR, options);
  // A sheet is parsed, by these options, when it is first used.
  if (dataset && isSheetDriver(driverOf(dataset.get()))) {
    for (OGRLayerH sheet : layersOf(dataset.get())) hasFeatures(sheet);
  }
  return dataset;
}

bool sheetNamesGeometry(OGRLayerH sheet, const ReadingHints& hints) {
  OGR_L_ResetReading(sheet);
  for (int row = 0; row < kMostTitleRows; ++row) {
    const OgrFeature feature(OGR_L_GetNextFeature(sheet));
    if (!feature) break;
    Strings cells;
    for (int i = 0; i < OGR_F_GetFieldCount(feature.get()); ++i) {
      cells.emplace_back(trimmed(OGR_F_GetFieldAsString(feature.get(), i)));
    }
    if (!geometryColumnsIn(cells, hints).empty()) return true;
  }
  return false;
}

/// The first with features and a geometry; failing that, the first with either.
OGRLayerH likeliestLayer(GDALDatasetH dataset, const ReadingHints& hints) {
  const std::vector<OGRLayerH> layers = layersOf(dataset);
  if (layers.size() < 2) return layers.empty() ? nullptr : layers[0];
  const auto isSpatial = [&](OGRLayerH layer) {
    return isSheetDriver(driverOf(dataset)) ? sheetNamesGeometry(layer, hints)
                                            : OGR_L_GetGeomType(layer) != wkbNone;
  };
  auto found = std::ranges::find_if(
      layers, [&](OGRLayerH layer) { return isSpatial(layer) && hasFeatures(layer); });
  if (found == layers.end()) found = std::ranges::find_if(layers, isSpatial);
  if (found == layers.end()) found = std::ranges::find_if(layers, hasFeatures);
  return found != layers.end() ? *found : layers[0];
}

OGRLayerH addressedLayer(GDALDatasetH dataset, const LayerAddress& address,
                         const ReadingHints& hints) {
  if (!address.layer.empty()) return GDALDatasetGetLayerByName(dataset, address.layer.c_str());
  return address.layerIndex >= 0 ? GDALDatasetGetLayer(dataset, address.layerIndex)
                                 : likeliestLayer(dataset, hints);
}

OGRLayerH chooseLayer(GDALDatasetH dataset, const LayerAddress& address,
                      const std::string& parameter, const ReadingHints& hints, Progress& progress) {
  OGRLayerH layer = addressedLayer(dataset, address, hints);
  if (layer != nullptr && (!address.layer.empty() || address.layerIndex >= 0)) return layer;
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
            "|layername=NAME to the path.",
            named(parameter), OGR_L_GetName(layer), listSome(others)));
  }
  return layer;
}

}  // namespace

OpenLayer::OpenLayer(const LayerAddress& address, const std::string& parameter,
                     const ReadingHints& hints, Progress& progress) {
  GdalErrors errors;
  const auto requireOpen = [&](bool isOpen, const std::string& cause) {
    if (isOpen) return;
    fail("Could not open {}: {}. Check that it exists, is whole, and is a vector layer.",
         named(parameter), cause);
  };
  requireOpen(address.unknownPart.empty(), say("only QGIS knows “|{}”", address.unknownPart));
  path = throughArchive(isPipe(address.dataset)
                            ? copyOfPipe(address.dataset, parameter, spool.emplace(), progress)
                            : address.dataset);
  if (path.starts_with("CSV:") && isTextFile(path)) path.erase(0, 4);
  if (!isTextFile(path)) dataset = openAsItIs(path, address.openOptions, hints);
  if (!dataset && !isTextFile(path) &&
      (path.starts_with("/vsizip/") || path.starts_with("/vsitar/"))) {
    path = datasetInArchive(path, parameter);
    if (!isTextFile(path)) dataset = openAsItIs(path, address.openOptions, hints);
  }

  if (!isTextFile(path)) {
    requireOpen(dataset != nullptr, errors.first());
    driver = driverOf(dataset.get());
    layer = chooseLayer(dataset.get(), address, parameter, hints, progress);
    storage = storageOf(dataset.get(), path, OGR_L_GetName(layer), address.where);
    crs = toCrs(OGR_L_GetSpatialRef(layer));
    if (isSheetDriver(driver)) tidy = TidyTable::ofSheet(layer, parameter, hints, progress);
    if (driver != "CSV" && !tidy) return;
    // GDAL also takes a folder or an archive for CSV, and any file after a prefix.
    if (!tidy)
      path = path.starts_with("CSV:") ? path.substr(4) : path + '/' + OGR_L_GetName(layer) + ".csv";
  }
  if (!tidy) {
    requireOpen(!isFolder(path) && FileReader(path).isOpen(), path + " cannot be read");
    driver = "CSV";
    tidy = TidyTable::ofText(path, parameter, hints, address.openOptions, progress);
    storage = storageOf(nullptr, path, {}, {});
    const std::string projection = FileReader(withoutSuffix(path) + ".prj").read();
    if (!projection.empty()) crs = OgrProjections().parse(projection);
  }
  errors.clear();
  dataset = tidy->open(driver == "CSV" ? address.openOptions : Strings());
  layer = dataset ? GDALDatasetGetLayer(dataset.get(), 0) : nullptr;
  requireOpen(layer != nullptr, errors.first());
}

bool isTableFile(const std::string& path) {
  return isTextFile(path) || isSheetDriver(toUpper(suffixOf(path)));
}

Places storageOf(const LayerAddress& address) {
  const GdalErrors ignored;
  const std::string path = throughArchive(address.dataset);
  const Dataset dataset = isTableFile(path) ? nullptr : openAsItIs(path, address.openOptions, {});
  OGRLayerH layer = dataset ? addressedLayer(dataset.get(), address, {}) : nullptr;
  return storageOf(dataset.get(), path, layer != nullptr ? OGR_L_GetName(layer) : "",
                   address.where);
}

}  // namespace convex_cover
