#include "ogr/formats.h"

#include <algorithm>
#include <array>

#include "data/value.h"

namespace convex_cover {
namespace {

using enum Format::Trait;

constexpr std::int64_t kFifteenDigits = 999'999'999'999'999;
constexpr std::string_view kKmlExtras = "Overlay> <NetworkLink :Tour>";

// clang-format off
constexpr auto kFormats = std::to_array<Format>({
    {.driver = ""},
    {.driver = "GPKG", .traits = kSqlite | kGeoPackage | kHasJsonType | kExactReals,
     .suffixes = ".gpkg", .layerOptions = "OVERWRITE=YES",
     .keyColumn = "fid", .geometryColumn = "geom"},
    {.driver = "SQLite", .traits = kSqlite | kExactReals, .suffixes = ".db .sqlite3",
     .layerOptions = "OVERWRITE=YES LAUNDER=NO", .keyColumn = "ogc_fid", .geometryColumn = "geom"},
    {.driver = "PostgreSQL", .traits = kPostgres | kHasJsonType | kExactReals,
     .layerOptions = "LAUNDER=NO PRECISION=NO", .keyColumn = "id", .geometryColumn = "geom"},
    {.driver = "PGDUMP", .traits = kOneLayer},
    // UTF-8 is the one encoding that keeps every ID.
    {.driver = "ESRI Shapefile", .traits = kDbase | kFileSet | kSingleOrMulti,
     .suffixes = ".shp.zip", .layerOptions = "ENCODING=UTF-8",
     .sideFiles = "shx prj qpj cpg qix sbn sbx idm ind ain aih fbn fbx",
     .longestText = 254, .largestInteger = kExactInDouble},
    {.driver = "MapInfo File", .traits = kFileSet | kRoundShapes, .sideFiles = "ind",
     .longestText = 254, .largestInteger = INT32_MAX},
    {.driver = "OpenFileGDB", .traits = kFolder | kExactReals, .suffixes = ".gdb",
     .keyColumn = "OBJECTID", .largestInteger = INT32_MAX},
    {.driver = "FileGDB", .traits = kFolder, .largestInteger = INT32_MAX},
    {.driver = "FlatGeobuf", .traits = kKnowsCount | kOneLayer | kNamedByFile | kSuffixOrFolder |
                                       kHilbertOrder | kExactReals | kLossless | kBatches,
     .suffixes = ".fgb"},
    // The other encodings take only one type of geometry.
    {.driver = "Parquet", .traits = kKnowsCount | kOneLayer | kExactReals | kLossless | kBatches |
                                    kColumnar,
     .suffixes = ".parquet .geoparquet", .geoDomain = "_PARQUET_METADATA_",
     .layerOptions = "GEOMETRY_ENCODING=WKB", .geometryColumn = "geometry"},
    {.driver = "Arrow", .traits = kOneLayer | kExactReals | kBatches | kColumnar,
     .suffixes = ".arrow .feather", .geoDomain = "_ARROW_METADATA_",
     .layerOptions = "GEOMETRY_ENCODING=WKB", .geometryColumn = "geometry"},
    // GDAL 3.4 does not take 0 megabytes for no limit.
    {.driver = "GeoJSON", .traits = kJson | kOneLayer | kCrsByCode | kHasJsonType | kExactReals,
     .suffixes = ".json .geojson",
     .readingConfig = "OGR_GEOJSON_MAX_OBJ_SIZE=1000000 OGR_GEOJSON_DATE_AS_STRING=YES",
     .layerOptions = "SIGNIFICANT_FIGURES=17"},
    {.driver = "GeoJSONSeq", .traits = kJson | kNeedsPrefix | kOneLayer | kNamedByFile |
                                       kDegreesOnly | kHasJsonType | kExactReals,
     .suffixes = ".jsonl .ndjson", .layerOptions = "SIGNIFICANT_FIGURES=17 COORDINATE_PRECISION=-1"},
    {.driver = "GML", .traits = kCrsByCode, .suffixes = ".gml",
     .readingConfig = "GML_FIELDTYPES=ALWAYS_STRING", .sideFiles = "gfs"},
    // LIBKML takes quadratic time to close a file.
    {.driver = "KML", .traits = kDegreesOnly, .suffixes = ".kml", .unlistedTags = kKmlExtras,
     .largestInteger = INT32_MAX},
    {.driver = "LIBKML", .traits = kDegreesOnly, .unlistedTags = kKmlExtras,
     .largestInteger = INT32_MAX},
    {.driver = "GPX", .traits = kDerivesLayers | kDegreesOnly,
     .datasetOptions = "GPX_USE_EXTENSIONS=YES"},
    {.driver = "CSV", .traits = kText | kNeedsPrefix | kOneLayer | kNamedByFile | kSuffixOrFolder |
                                kExactReals,
     .suffixes = ".csv", .layerOptions = "STRING_QUOTING=IF_NEEDED", .sideFiles = "csvt prj",
     .formulaStarts = "=+-@"},
    {.driver = "XLSX", .traits = kSheet, .suffixes = ".xlsx",
     .readingConfig = "OGR_XLSX_HEADERS=FORCE OGR_XLSX_FIELD_TYPES=AUTO",
     .longestText = 32767, .largestInteger = kFifteenDigits, .mostRows = 1'048'575},
    {.driver = "ODS", .traits = kSheet, .suffixes = ".ods",
     .readingConfig = "OGR_ODS_HEADERS=FORCE OGR_ODS_FIELD_TYPES=AUTO",
     .longestText = 32767, .largestInteger = kFifteenDigits, .mostRows = 1'048'575,
     .formulaStarts = "of:="},
    {.driver = "XLS", .traits = kSheet, .suffixes = ".xls",
     .readingConfig = "OGR_XLS_HEADERS=FORCE"},
    {.driver = "DXF", .traits = kDrawing | kOneLayer,
     .readingConfig = "DXF_FEATURE_LIMIT_PER_BLOCK=-1", .longestText = 0},
    {.driver = "DGN", .traits = kOneLayer, .longestText = 0},
    {.driver = "OSM", .traits = kOnePass, .readingConfig = "OGR_INTERLEAVED_READING=NO"},
    {.driver = "OGR_VRT", .traits = kVirtual},
});
// clang-format on

/// Older GDALs guess dates in a sequence of GeoJSON, whatever they are told.
void takeDatesAsText(OGRLayerH layer) {
  OGRFeatureDefnH definition = OGR_L_GetLayerDefn(layer);
  for (int i = 0; i < OGR_FD_GetFieldCount(definition); ++i) {
    OGRFieldDefnH field = OGR_FD_GetFieldDefn(definition, i);
    const OGRFieldType type = OGR_Fld_GetType(field);
    if (type == OFTDate || type == OFTTime || type == OFTDateTime)
      OGR_Fld_SetType(field, OFTString);
  }
}

}  // namespace

const Format& formatOf(std::string_view driver) {
  const auto found = std::ranges::find(kFormats, driver, &Format::driver);
  return found != kFormats.end() ? *found : kFormats[0];
}

const Format& formatOf(GDALDatasetH dataset) {
  return formatOf(dataset != nullptr ? driverOf(dataset) : "");
}

const Format& formatOfPath(const std::string& path) {
  for (const Format& format : kFormats) {
    for (const std::string& suffix : split(format.suffixes, ' ')) {
      if (toLower(path).ends_with(suffix)) return format;
    }
  }
  return kFormats[0];
}

std::list<ScopedOption> readingConfig() {
  std::list<ScopedOption> options;
  for (const Format& format : kFormats) {
    for (const std::string& option : split(format.readingConfig, ' ')) {
      options.emplace_back(split(option, '=')[0], split(option, '=')[1]);
    }
  }
  return options;
}

Dataset openForReading(const std::string& name, Strings options, unsigned kinds) {
  const auto config = readingConfig();
  options.emplace_back("@WRITE_GFS=NO");
  Dataset dataset = openDataset(name, kinds, options);
  const Format& format = formatOf(dataset.get());
  // A sheet is parsed, by those options, when it is first used.
  if (format.is(kSheet)) std::ranges::for_each(layersOf(dataset.get()), hasFeatures);
  if (format.is(kJson)) std::ranges::for_each(layersOf(dataset.get()), takeDatesAsText);
  return dataset;
}

}  // namespace convex_cover
