#pragma once

#include <map>
#include <set>

#include "data/source.h"
#include "ogr/formats.h"
#include "ogr/reading/tokens.h"

namespace convex_cover {

/// The marks that a file bears, of those that the table lists for its format.
class Marks {
 public:
  /// Reads the file once, and follows no link in it. Fails if GDAL would crash on it.
  Marks(std::string path, const Format& format, std::string parameter, Progress& progress);

  /// Whether the scan serves for that format too.
  bool suit(const Format& format) const { return format.marks.data() == format_.marks.data(); }
  bool hasDroneZones() const;

  /// The number of records in a file of JSON. Fails if one is cut short, which GDAL may pass over.
  std::int64_t jsonRecords() const;

  /// Null unless the dataset has images that GDAL gives as polygons. Its feature IDs differ.
  GDALDatasetH withoutOverlays() const { return withoutOverlays_.get(); }
  std::set<std::int64_t> overlaysIn(OGRLayerH layer) const;

  /// Whether report() and overlaysIn() need more than the bytes.
  bool needDataset() const;

  /// Warns of each. `crs` is the one that the layer is taken to have, unless the user gave it.
  void report(GDALDatasetH dataset, OGRLayerH layer, const Crs& crs, const ReadingHints& hints,
              Progress& progress);

  bool areZonesDrawn = false;

 private:
  struct Finding {
    std::int64_t count = 0;
    std::set<std::string> values;  ///< The first few.
  };

  void scan(const NextBlock& next);
  void note(const Mark& mark, const Token& token);
  bool has(Mark::Test test) const;

  std::string path_;
  const Format& format_;
  std::string parameter_;
  Strings members_;  ///< The files of KML in an archive.
  std::map<const Mark*, Finding> found_;
  JsonOutline json_;
  Dataset withoutOverlays_;
};

}  // namespace convex_cover
