#include "ogr/formats.h"

#include <algorithm>
#include <array>

#include "data/value.h"

namespace convex_cover {
namespace {

using enum Format::Trait;

constexpr std::int64_t kFifteenDigits = 999'999'999'999'999;
constexpr std::string_view kKmlExtras = "Overlay> <NetworkLink :Tour>";

using enum Mark::Test;

// clang-format off
constexpr auto kJsonMarks = std::to_array<Mark>({
    {"extent/radius horizontalProjection/type", kDroneZone,
     "{} drone zone{|s} with a circle or a volume, of which GDAL gives at most the centre. To have "
     "the circles read, give the path of the file itself, with no filter, edits or expression."},
    {"geometry/radius geometries/radius", kAny,
     "{} geometr{y|ies} with a radius, which GDAL ignores. Put the radius in a property of a "
     "point, and name that in {MARGIN_FIELD}."},
    {"crs/name crs/code crs/href /crs features/crs geometry/crs", kOtherCrs,
     "a crs member that GDAL ignores: {}. If the coordinates are in that CRS, give it in "
     "{SOURCE_CRS}.", "{ null"},
    {"*/@misshapen", kAny,
     "{} geometr{y|ies} ({}) whose coordinates lack a pair of brackets or are no numbers, and GDAL "
     "drops those parts. Correct the file."},
    {"geometry/curveRings geometry/curvePaths", kAny,
     "{} geometr{y|ies} with true curves, which GDAL drops. Export the layer with its curves "
     "densified."},
    {"/exceededTransferLimit properties/exceededTransferLimit", kOneOf,
     "exceededTransferLimit set, so the server sent only some of the features. Fetch the rest too.",
     "true"},
});

constexpr auto kKmlMarks = std::to_array<Mark>({
    {"*/GroundOverlay", kOverlay,
     "{} ground overlay{|s}, such as a scanned chart, which {is|are} left out. To cover one, draw a "
     "polygon round it."},
    {"Link/href Url/href", kLink,
     "{} link{|s} to content elsewhere, as in a NetworkLink, which {is|are} not followed: {}. To "
     "cover that too, save it and merge it with this file."},
    {"*/Placemark */GroundOverlay", kFeature,
     "{} placemark{|s} that GDAL leaves out of this archive, as it does beside a NetworkLink. Unzip "
     "it, and merge the layers of its files: {}."},
    {"Polygon/outerBoundaryIs outerBoundaryIs/LinearRing", kSecond,
     "{} further outer ring{|s} in its polygons, and GDAL keeps only the last. Make each a polygon "
     "of its own, in a MultiGeometry."},
    {"innerBoundaryIs/LinearRing", kSecond,
     "{} further hole{|s} in one innerBoundaryIs, and GDAL fills all but the last. Give each hole "
     "an innerBoundaryIs of its own."},
    {"Placemark/Point Placemark/LineString Placemark/LinearRing Placemark/Polygon "
     "Placemark/MultiGeometry Placemark/Track Placemark/MultiTrack LineString/coordinates "
     "LinearRing/coordinates", kSecond,
     "{} further geometr{y|ies} in its placemarks, and GDAL keeps only the last. Put them in a "
     "MultiGeometry."},
    {"Placemark/Model", kAny, "{} 3D model{|s}, which GDAL does not read. Draw a polygon round each."},
    {"MultiGeometry/Model", kCrash,
     "{} 3D model{|s} in a MultiGeometry, which GDAL cannot read. Put a polygon in the place of each."},
});

constexpr auto kGmlMarks = std::to_array<Mark>({
    {"radius/@uom", kOtherUnit,
     "a radius in {}, which is not the unit of its CRS. GDAL may ignore the unit, or draw the arc as "
     "chords on a sphere, up to 1% too small. Check the size of each circle, and write its radius in "
     "the unit of a projected CRS, or give a margin."},
    {"*/@srsName", kSeveralCrs,
     "geometries in several CRSs, and GDAL gives them all as they are: {}. Transform them to one, "
     "with ogr2ogr -t_srs."},
    {"surfaceMember/@href curveMember/@href pointMember/@href geometryMember/@href "
     "polygonMember/@href baseSurface/@href baseCurve/@href", kAny,
     "{} part{|s} given by xlink:href, which GDAL leaves out. Convert the file with ogr2ogr "
     "--config GML_SKIP_RESOLVE_ELEMS NONE."},
    {"*/Point */LineString */Curve */Polygon */Surface */Solid */MultiPoint */MultiLineString "
     "*/MultiCurve */MultiPolygon */MultiSurface */MultiSolid */MultiGeometry */CompositeCurve "
     "*/CompositeSurface */CompositeSolid */OrientableCurve */OrientableSurface", kSecondGeometry,
     "{} further geometr{y|ies} in its features, and only one of each feature is read. Keep the "
     "file's schema beside it, and choose with {GEOMETRY_FIELD}."},
    {"*/GeodesicString", kAny,
     "{} geodesic line{|s}, whose edges GDAL takes as straight. If they are long, densify them with "
     "Geodesic densify."},
});

constexpr auto kGeoRssMarks = std::to_array<Mark>({
    {"*/radius */circle", kAny,
     "{} circle{|s}, of which GDAL gives at most the centre. Put the radius in a field of a point, "
     "and name that in {MARGIN_FIELD}."},
});

constexpr auto kDxfMarks = std::to_array<Mark>({
    {"*/entity", kAny,
     "{} entit{y|ies} that GDAL skips: {}. Explode {it|them} into polylines or hatches in the CAD "
     "program.",
     "3DFACE ARC ATTDEF ATTRIB BLOCK CIRCLE DIMENSION ELLIPSE ENDBLK HATCH HELIX INSERT LEADER LINE "
     "LWPOLYLINE MLEADER MLINE MTEXT MULTILEADER POINT POLYLINE SEQEND SOLID SPLINE TEXT TRACE VERTEX "
     // These are no obstacles:
     "ACAD_TABLE ARC_DIMENSION DGNUNDERLAY DWFUNDERLAY IMAGE LIGHT OLE2FRAME PDFUNDERLAY RAY "
     "TOLERANCE VIEWPORT WIPEOUT XLINE"},
    {"POLYLINE/70", kOneOf,
     "{} polygon mesh{|es}, which GDAL skips. Explode {it|them} into faces in the CAD program.",
     "16 17 20 21 48 49 52 53"},
    {"LWPOLYLINE/40 LWPOLYLINE/41 LWPOLYLINE/43 POLYLINE/40 POLYLINE/41 VERTEX/40 VERTEX/41", kWidth,
     "polylines with a width of up to {}, and GDAL gives only their centre lines. Add half of that "
     "to {MARGIN}."},
    {"BLOCKS/entity", kOneOf,
     "{} spline{|s} in its blocks, which GDAL reads as chords, so a cover may cut into one. Give a "
     "margin, or turn them into arcs.", "SPLINE HELIX"},
});

constexpr auto kGeoMetadataMarks = std::to_array<Mark>({
    {"*/edges", kAny,
     "{} column{|s} whose edges are {}, and each edge is taken as straight. If they are long, "
     "densify them with Geodesic densify.", "planar null"},
});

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
    {.driver = "MapInfo File", .traits = kFileSet | kRoundShapes | kIntegerGrid, .sideFiles = "ind",
     .longestText = 254, .largestInteger = INT32_MAX},
    {.driver = "OpenFileGDB", .traits = kFolder | kExactReals, .suffixes = ".gdb",
     .keyColumn = "OBJECTID", .largestInteger = INT32_MAX},
    {.driver = "FileGDB", .traits = kFolder, .largestInteger = INT32_MAX},
    {.driver = "FlatGeobuf", .traits = kKnowsCount | kOneLayer | kNamedByFile | kSuffixOrFolder |
                                       kHilbertOrder | kExactReals | kLossless | kBatches |
                                       kReadsAhead,
     .suffixes = ".fgb"},
    // The other encodings take only one type of geometry.
    {.driver = "Parquet", .traits = kKnowsCount | kOneLayer | kExactReals | kLossless | kBatches |
                                    kColumnar | kReadsAhead,
     .suffixes = ".parquet .geoparquet", .geoDomain = "_PARQUET_METADATA_",
     .layerOptions = "GEOMETRY_ENCODING=WKB", .geometryColumn = "geometry",
     .marks = kGeoMetadataMarks},
    {.driver = "Arrow", .traits = kOneLayer | kExactReals | kBatches | kColumnar | kReadsAhead,
     .suffixes = ".arrow .feather", .geoDomain = "_ARROW_METADATA_",
     .layerOptions = "GEOMETRY_ENCODING=WKB", .geometryColumn = "geometry",
     .marks = kGeoMetadataMarks},
    // GDAL 3.4 does not take 0 megabytes for no limit.
    {.driver = "GeoJSON", .traits = kJson | kOneLayer | kCrsByCode | kHasJsonType | kExactReals,
     .suffixes = ".json .geojson",
     .readingConfig = "OGR_GEOJSON_MAX_OBJ_SIZE=1000000 OGR_GEOJSON_DATE_AS_STRING=YES",
     .layerOptions = "SIGNIFICANT_FIGURES=17", .marks = kJsonMarks},
    {.driver = "GeoJSONSeq", .traits = kJson | kNeedsPrefix | kOneLayer | kNamedByFile |
                                       kDegreesOnly | kHasJsonType | kExactReals,
     .suffixes = ".jsonl .ndjson", .layerOptions = "SIGNIFICANT_FIGURES=17 COORDINATE_PRECISION=-1",
     .marks = kJsonMarks},
    {.driver = "ESRIJSON", .marks = kJsonMarks},
    {.driver = "GeoRSS", .traits = kXml, .marks = kGeoRssMarks},
    {.driver = "GML", .traits = kXml | kCrsByCode, .suffixes = ".gml",
     .readingConfig = "GML_FIELDTYPES=ALWAYS_STRING", .sideFiles = "gfs", .marks = kGmlMarks},
    // LIBKML takes quadratic time to close a file.
    {.driver = "KML", .traits = kXml | kDegreesOnly, .suffixes = ".kml", .unlistedTags = kKmlExtras,
     .marks = kKmlMarks, .largestInteger = INT32_MAX},
    {.driver = "LIBKML", .traits = kXml | kDegreesOnly, .suffixes = ".kmz",
     .unlistedTags = kKmlExtras, .marks = kKmlMarks, .largestInteger = INT32_MAX},
    {.driver = "GPX", .traits = kDerivesLayers | kDegreesOnly,
     .datasetOptions = "GPX_USE_EXTENSIONS=YES"},
    {.driver = "CSV", .traits = kText | kNeedsPrefix | kOneLayer | kNamedByFile | kSuffixOrFolder |
                                kExactReals,
     .suffixes = ".csv", .layerOptions = "STRING_QUOTING=IF_NEEDED", .sideFiles = "csvt prj",
     .formulaStarts = "=+-@"},
    {.driver = "XLSX", .traits = kSheet | kReadsAhead, .suffixes = ".xlsx",
     .readingConfig = "OGR_XLSX_HEADERS=FORCE OGR_XLSX_FIELD_TYPES=AUTO",
     .longestText = 32767, .largestInteger = kFifteenDigits, .mostRows = 1'048'575},
    {.driver = "ODS", .traits = kSheet | kReadsAhead, .suffixes = ".ods",
     .readingConfig = "OGR_ODS_HEADERS=FORCE OGR_ODS_FIELD_TYPES=AUTO",
     .longestText = 32767, .largestInteger = kFifteenDigits, .mostRows = 1'048'575,
     .formulaStarts = "of:="},
    {.driver = "XLS", .traits = kSheet | kReadsAhead, .suffixes = ".xls",
     .readingConfig = "OGR_XLS_HEADERS=FORCE"},
    {.driver = "DXF", .traits = kDrawing | kOneLayer,
     .readingConfig = "DXF_FEATURE_LIMIT_PER_BLOCK=-1", .marks = kDxfMarks, .longestText = 0},
    {.driver = "DGN", .traits = kOneLayer, .longestText = 0},
    {.driver = "OSM", .traits = kOnePass, .readingConfig = "OGR_INTERLEAVED_READING=NO"},
    {.driver = "OGR_VRT", .traits = kVirtual | kReadsAhead},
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
