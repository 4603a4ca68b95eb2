#pragma once

#include <cstdint>
#include <optional>
#include <unordered_set>

#include "data/source.h"
#include "ogr/gdal_api.h"

namespace convex_cover {

/// Where GDAL finds a layer, and which of its features are meant.
struct LayerAddress {
  /// From a name such as data.gpkg|layername=roads|subset=lanes > 1, as QGIS writes it.
  static LayerAddress parse(const std::string& text);

  std::string dataset;
  std::string layer = {};  ///< If empty, the one at `layerIndex`, or the first with features.
  int layerIndex = -1;
  std::string where = {};  ///< Or a whole SELECT statement.
  Strings openOptions = {};
  std::optional<std::unordered_set<std::int64_t>> selection = {};
  std::int64_t limit = -1;
  std::string unknownPart = {};  ///< One of the name that only QGIS understands.
  std::optional<Window> window =
      {};  ///< In the layer's CRS. The features that meet it are read whole.

  /// Leaves only the features that also meet the condition, unless that is empty.
  void narrow(const std::string& condition);

  /// A file or a folder, or something in an archive that is one.
  bool isOnDisk() const;
  bool isQuery() const;
};

}  // namespace convex_cover
