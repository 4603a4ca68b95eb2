#pragma once

#include <map>
#include <optional>

#include "data/table.h"
#include "ogr/gdal_api.h"

// What a provider says of a run in QGIS, in QGIS's own words, and what it is told to do at the end.
// It decides nothing. Maps are by parameter, and lack those that were left out.
namespace convex_cover::qgis {

/// A data provider's URI, and its parts.
struct Uri {
  std::string provider;
  std::string text;
  std::string path = {};
  std::string database = {};
  std::string connection = {};
  std::string schema = {};
  std::string table = {};
  std::string geometryColumn = {};
};

struct LayerFacts {
  std::vector<Uri> uris;  ///< Its own, then those of the layers that it is joined to or made from.
  std::string driver;
  std::string subset;
  std::string encoding;
  Fields fields;
  Crs crs;
  GeometryType geometryType = kNoGeometry;
  std::int64_t featureCount = -1;  ///< Of the features asked for.
  std::vector<std::int64_t> selection;
  bool isCountEstimated = false;
  bool hasShapes = false;
  bool isInProject = false;
  bool isEdited = false;
  bool hasDerivedFields = false;  ///< Virtual, joined or unsaved ones.
  bool isCrsChosen = false;       ///< The user has overridden that of the data.
};

struct InputFacts {
  std::string text;  ///< Empty if a layer itself was given.
  bool isSelection = false;
  bool hasFilter = false;
  std::int64_t limit = -1;
  std::optional<LayerFacts> layer;  ///< None for a file that QGIS has not opened yet.
};

struct OutputFacts {
  std::string text;
  bool isAppended = false;
  bool isForProject = false;
};

struct ValueFacts {
  Strings texts;  ///< One, unless it is a list of fields. None for an expression with no value.
  Crs crs;
  bool needsFeature = false;  ///< Then `texts` has the field, if the value is no more than one.
};

struct Request {
  std::string tool;
  std::map<std::string, ValueFacts> values;
  std::map<std::string, InputFacts> inputs;
  std::map<std::string, OutputFacts> outputs;
  std::map<std::string, Uri> projectLayers;  ///< By their IDs.
  std::vector<int> threadLimits;             ///< One below 1 is no limit.
  bool isInDesktop = false;
  bool isInBackground = false;
};

/// A layer for the project, and how it is to look there.
struct MapLayer {
  std::string style;  ///< A file in the plugin's styles, or empty.
  std::map<std::string, std::string> aliases;
};

struct Reply {
  std::map<std::string, std::string> outputs;  ///< The names to open them by.
  std::map<std::string, std::int64_t> scalars;
  std::map<std::string, MapLayer> layersToLoad;
  Strings layersToReload;  ///< Of the project.
};

}  // namespace convex_cover::qgis
