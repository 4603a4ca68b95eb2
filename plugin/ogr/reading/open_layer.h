#pragma once

#include "data/source.h"
#include "ogr/formats.h"
#include "ogr/place.h"
#include "ogr/reading/layer_address.h"
#include "ogr/reading/marks.h"
#include "ogr/scratch_folder.h"

namespace convex_cover {

/// The dataset of an address. Its copies share it, so only one of its layers is read at a time.
struct OpenDataset {
  OpenDataset(const LayerAddress& address, const std::string& parameter, const ReadingHints& hints,
              Progress& progress);

  /// Those with features and a geometry, other than those that repeat the points of others.
  Strings spatialLayers(const ReadingHints& hints) const;

  std::shared_ptr<ScratchFolder> spool;  ///< Holds the copy of a pipe, or of drone zones.
  std::string path;                      ///< What GDAL was given.
  std::string original;                  ///< What that is a copy of, if it is one of zones.
  const Format* format = nullptr;
  std::shared_ptr<void> dataset;  ///< Null for a table of text.
  std::shared_ptr<Marks> marks;
};

/// The layer that an address means, ready to be read.
struct OpenLayer : OpenDataset {
  /// Fails if there is none. Warns if it had to choose among several.
  OpenLayer(OpenDataset opened, const LayerAddress& address, const std::string& parameter,
            const ReadingHints& hints, Progress& progress);

  Places storage;
  OGRLayerH layer = nullptr;  ///< Null for a table of text.
  int geometryColumn = 0;
  std::string
      encoding;  ///< The user's, or else the file's own if GDAL gives its bytes as they are.
};

/// Whether the file is read as a table of text or as a spreadsheet.
bool isTableFile(const std::string& path);

/// For a layer that is read by other means. It warns of the file's marks, and returns the IDs of
/// the features to leave out.
std::set<std::int64_t> heedMarks(const LayerAddress& address, const Format& format,
                                 const Source& source, const ReadingHints& hints,
                                 Progress& progress);

/// Likewise. It never fails.
Places storageOf(const LayerAddress& address);

}  // namespace convex_cover
