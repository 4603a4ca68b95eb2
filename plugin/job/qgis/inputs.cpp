#include "job/qgis/inputs.h"

#include "ogr/reading/open_layer.h"
#include "support/message.h"

namespace convex_cover::qgis {
namespace {

/// Whether the reader understands all of the address, and can reach it from any process.
bool isPlain(const LayerAddress& address) {
  return address.unknownPart.empty() && !address.isQuery() &&
         address.dataset.find("authcfg=") == std::string::npos &&
         address.dataset.find("/vsimem/") == std::string::npos;
}

/// QGIS would take the first layer of a file, even if that is empty, and cannot open some at all.
bool meansFile(const InputFacts& input) {
  const LayerAddress address = LayerAddress::parse(input.text);
  const std::optional<LayerFacts>& layer = input.layer;
  const bool meansLayer = layer && (layer->isEdited || layer->isInProject || layer->hasShapes ||
                                    !layer->uris.at(0).text.starts_with(address.dataset));
  return address.isOnDisk() && isPlain(address) && !meansLayer && !input.isSelection;
}

bool showsItsFile(const LayerFacts& layer, bool isSelection) {
  if (layer.uris.at(0).provider != "ogr" || layer.isEdited || layer.hasDerivedFields) return false;
  const LayerAddress address = LayerAddress::parse(layer.uris[0].text);
  // Under a title, QGIS numbers a table's rows and names its columns in another way.
  const bool isPart = isSelection || !address.where.empty();
  return isPlain(address) && address.where == layer.subset &&
         !(isPart && isTableFile(address.dataset));
}

OpenInput openFileOf(const LayerFacts& layer, const InputFacts& input, const std::string& parameter,
                     ReadingHints hints, Progress& progress) {
  LayerAddress address = LayerAddress::parse(layer.uris[0].text);
  // A first layer with geometries is the one that the reader would choose, and warn of.
  if (address.layer.empty() && address.layerIndex < 0 && !layer.hasShapes) address.layerIndex = 0;
  address.limit = input.limit;
  if (input.isSelection) address.selection.emplace(layer.selection.begin(), layer.selection.end());
  if (hints.encoding.empty() && layer.encoding != "UTF-8" && layer.encoding != "System") {
    hints.encoding = layer.encoding;
  }
  hints.isCrsGiven |= layer.isCrsChosen;
  OpenInput file = fileInput(address)(parameter, hints, progress);
  if (layer.isCrsChosen) file.source->crs = layer.crs;
  return file;
}

}  // namespace

Input inputOf(const InputFacts& facts, const std::optional<Evaluation>& evaluation,
              Provider& provider) {
  const bool needsQgis = facts.hasFilter || evaluation;
  if (!needsQgis && meansFile(facts)) {
    LayerAddress address = LayerAddress::parse(facts.text);
    address.limit = facts.limit;
    return fileInput(address);
  }
  return [=, &provider](const std::string& parameter, const ReadingHints& hints,
                        Progress& progress) -> OpenInput {
    const auto opened = facts.layer ? facts.layer : provider.openInput(parameter);
    if (!opened) {
      fail("Could not open {}. Check that the layer exists, is complete, and is a vector layer.",
           named(parameter));
    }
    const LayerFacts& layer = *opened;
    const bool isAsStored = !needsQgis && showsItsFile(layer, facts.isSelection);
    if (hints.allLayers && parameter == "INPUT" && layer.uris.at(0).provider != "memory" &&
        (!isAsStored || facts.isSelection)) {
      fail(
          "{ALL_LAYERS} applies only to a file that is read as it is stored. Give the path of the "
          "file, with no selection, edits or expression, or turn it off.");
    }
    if (isAsStored) {
      return openFileOf(layer, facts, parameter, hints, progress);
    }
    if (!hints.geometryField.empty()) {
      fail(
          "{GEOMETRY_FIELD} applies only to a file that is read as it is stored. QGIS has chosen "
          "the geometry of this layer: leave it empty.");
    }
    return {std::make_shared<LayerSource>(parameter, layer, evaluation, hints, provider, progress),
            storageOf(layer.uris, provider)};
  };
}

Places storageOf(const std::vector<Uri>& uris, Provider& provider) {
  Places places;
  for (const Uri& uri : uris) {
    if (uri.provider == "postgres") {
      places.push_back(postgresPlace(sqlRunnerOf(uri, provider), uri.schema, uri.table));
      continue;
    }
    LayerAddress address =
        uri.provider == "ogr" ? LayerAddress::parse(uri.text) : LayerAddress{uri.path};
    if (uri.provider == "spatialite") address.where = uri.table;
    if (address.layer.empty()) address.layerIndex = std::max(0, address.layerIndex);
    if (address.dataset.empty() || uri.provider == "virtual") {
      if (uri.provider != "memory") places.push_back({.file = {}, .isOpaque = true});
      continue;
    }
    for (Place& place : storageOf(address)) places.push_back(std::move(place));
  }
  return places;
}

SqlRunner sqlRunnerOf(const Uri& uri, Provider& provider) {
  return [connection = uri.connection, &provider](const std::string& sql) {
    try {
      return provider.runSql(connection, sql);
    } catch (const Refusal& refusal) {
      failOnRefusal(refusal.what());
    }
  };
}

}  // namespace convex_cover::qgis
