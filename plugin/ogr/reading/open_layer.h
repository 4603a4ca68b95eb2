#pragma once

#include "data/source.h"
#include "ogr/formats.h"
#include "ogr/place.h"
#include "ogr/reading/layer_address.h"
#include "ogr/scratch_folder.h"

namespace convex_cover {

/// The layer that an address means, ready to be read.
struct OpenLayer {
  /// Fails if there is none. Warns if it had to choose among several.
  OpenLayer(const LayerAddress& address, const std::string& parameter, const ReadingHints& hints,
            Progress& progress);

  std::optional<ScratchFolder> spool;  ///< Holds the copy of a pipe.
  std::string path;                    ///< What GDAL was given.
  const Format* format = nullptr;
  Places storage;
  Dataset dataset;  ///< Null for a table of text, as is the layer.
  OGRLayerH layer = nullptr;
  int geometryColumn = 0;
  std::string
      encoding;  ///< The user's, or else the file's own if GDAL gives its bytes as they are.
};

/// Whether the file is read as a table of text or as a spreadsheet.
bool isTableFile(const std::string& path);

/// For a layer that is read by other means. It never fails.
Places storageOf(const LayerAddress& address);

}  // namespace convex_cover
