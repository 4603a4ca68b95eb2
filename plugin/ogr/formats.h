#pragma once

#include <cstdint>
#include <list>
#include <span>

#include "ogr/gdal_api.h"

namespace convex_cover {

/// A sign, in the bytes of a file, of something that GDAL drops or misreads without a word.
struct Mark {
  enum class Test {
    kAny,
    kOneOf,           ///< It has one of the `values`. For the other tests, those are harmless.
    kSecond,          ///< Its parent has held one already.
    kSecondGeometry,  ///< Its feature has, in another property.
    kWidth,           ///< It is above 0.
    kOtherCrs,        ///< It names one that is not the layer's.
    kSeveralCrs,
    kOtherUnit,  ///< It names one that is not that of the CRS.
    kLink,       ///< It leads out of the file.
    kFeature,    ///< An archive has more of them than GDAL gives.
    kOverlay,    ///< We leave it out.
    kDroneZone,  ///< We read it, unless QGIS reads the layer.
    kCrash       ///< GDAL must not see it.
  };

  std::string_view paths;  ///< Each is `parent/name`, as in reading/tokens.h. `*` is any parent.
  Test test;

  /// They follow "INPUT has", and end with the remedy. A {} at their start is the count, and any
  /// other is the values that were found.
  std::string_view words;
  std::string_view values = {};
};

/// All that we know of one of GDAL's drivers. Each list is of words with spaces between.
struct Format {
  enum Trait : std::uint64_t {
    // What it is:
    kSqlite = 1U << 0,
    kGeoPackage = 1U << 1,
    kPostgres = 1U << 2,
    kText = 1U << 3,     ///< A table of text, with no types and with geometries as WKT.
    kSheet = 1U << 4,    ///< A spreadsheet.
    kJson = 1U << 5,     ///< GeoJSON, in one record or in many.
    kDbase = 1U << 6,    ///< Its fields have short names and fixed widths, in a code page.
    kDrawing = 1U << 7,  ///< GDAL reads its arcs as chords, of a size that can be chosen.
    kVirtual = 1U << 8,  ///< It reads other datasets.
    kFolder = 1U << 9,
    kFileSet = 1U << 10,  ///< Several files, which the suffix of the main one calls for.
    kXml = std::uint64_t{1} << 40,

    // How GDAL reads it:
    kSingleOrMulti = 1U << 11,  ///< A layer of lines or polygons may hold collections of them.
    kKnowsCount = 1U << 12,     ///< A failed read ends as if it were complete, but short of that.
    kNeedsPrefix = 1U << 13,    ///< Without its suffix, it opens only as DRIVER:path.
    kDerivesLayers = 1U << 14,  ///< Its layers are fixed, and some repeat the points of others.

    kOnePass = 1U << 15,  ///< It gathers the features of all layers, unless told which is wanted.
    kRoundShapes = 1U << 16,  ///< A circle or a rounded box comes as chords.
    kBatches = 1U << 26,      ///< Its Arrow batches are faster than its features, and as true.
    kColumnar = 1U << 28,  ///< It stores Arrow's types, some of which only its batches give truly.
    kReadsAhead = 1U << 27,  ///< It reads rows as it opens, and tells of damage only then.

    // How GDAL writes it:
    kOneLayer = 1U << 17,        ///< A file can hold nothing else.
    kNamedByFile = 1U << 18,     ///< The layer has no name of its own.
    kSuffixOrFolder = 1U << 19,  ///< Without its suffix, GDAL makes a folder.
    kHilbertOrder = 1U << 20,    ///< It sorts its rows so.
    kDegreesOnly = 1U << 21,
    kCrsByCode = 1U << 22,  ///< It can name only a CRS that has an EPSG code.
    kHasJsonType = 1U << 23,
    kExactReals = 1U << 24,
    kLossless = 1U << 25,                   ///< For numbers, text and bytes, as a test proves.
    kIntegerGrid = std::uint64_t{1} << 41,  ///< Its steps are up to 0.03 units, or 10^-6 degrees.
  };

  bool is(std::uint64_t anyOfTraits) const { return (traits & anyOfTraits) != 0; }

  std::string_view driver;
  std::uint64_t traits = 0;
  /// Those that mean this driver though others claim them too, or though this GDAL lacks it.
  std::string_view suffixes = {};
  std::string_view readingConfig = {};  ///< KEY=VALUE, as are the options.
  std::string_view geoDomain = {};      ///< Of the metadata that name the primary geometry column.
  std::string_view datasetOptions = {};
  std::string_view layerOptions = {};
  std::string_view keyColumn = {};  ///< The usual names, if we must keep them from clashing.
  std::string_view geometryColumn = {};

  /// Suffixes of files that say nothing without the main file, and that GDAL may not list.
  std::string_view sideFiles = {};
  std::string_view unlistedTags = {};  ///< They show content that GDAL gives as no layer.
  std::span<const Mark> marks = {};    ///< In the metadata of `geoDomain`, if it has that.

  std::int64_t longestText = -1;    ///< In bytes; in a sheet, in characters. Negative for any.
  std::int64_t largestInteger = 0;  ///< That reads back unchanged; 0 for all.
  std::int64_t mostRows = 0;
  std::string_view formulaStarts = {};  ///< Characters, or a sheet's prefix, that make text run.
};

/// A driver that we know nothing of has no name and no traits.
const Format& formatOf(std::string_view driver);
const Format& formatOf(GDALDatasetH dataset);

/// By the usual suffixes alone.
const Format& formatOfPath(const std::string& path);

/// Sets the reading options of all formats on this thread, while it lives.
std::list<ScopedOption> readingConfig();

/// openDataset() with those options, and with no file left beside the dataset.
Dataset openForReading(const std::string& name, Strings options = {},
                       unsigned kinds = GDAL_OF_VECTOR);

}  // namespace convex_cover
