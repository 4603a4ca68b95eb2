#include <qgsproject.h>
#include <qgsrenderer.h>

#include "qgis/plugin_fixture.h"

namespace convex_cover::testing {
namespace {

using Cover = PluginTest;
const QString kTemporary = "TEMPORARY_OUTPUT";

TEST_F(Cover, WritesEachKindOfCoverWithItsFields) {
  const Outcome outcome = cover({{"INPUT", geoPackage({{kFarTriangle},
                                                       {"POINT(-5 -5)"},
                                                       {kTouchingSquare},
                                                       {"LINESTRING(12 45,10 45,11 45)"},
                                                       {kSquare}})},
                                 {"OUTPUT_LINES", kTemporary},
                                 {"OUTPUT_POINTS", kTemporary}});
  const QStringList columns{"cover_id", "source_ids", "n_sources", "area", "$wkt"};
  EXPECT_EQ(rows(outcome, columns),
            (QStringList{"1;[3,5];2;12;POLYGON ((0 0, 2 0, 4 2, 4 4, 2 4, 0 2, 0 0))",
                         "2;[1];1;6;POLYGON ((10 0, 13 0, 10 4, 10 0))"}));
  EXPECT_EQ(rows(outcome, columns, "OUTPUT_LINES"),
            QStringList{"3;[4];1;0;LINESTRING (10 45, 12 45)"});
  EXPECT_EQ(rows(outcome, columns, "OUTPUT_POINTS"), QStringList{"4;[2];1;0;POINT (-5 -5)"});
  EXPECT_EQ(rows(outcome, {"perimeter"}).value(1), "12");
  EXPECT_EQ(outcome.results["COVER_COUNT"].toInt(), 4);
  EXPECT_EQ(layer(outcome.results["OUTPUT"])->crs().authid(), "EPSG:3857");
  EXPECT_EQ(outcome.warnings, "");
  EXPECT_TRUE(outcome.log.endsWith("4 covers: 2 polygons, 1 segment, 1 point.\n"));
}

TEST_F(Cover, WarnsOfCoversThatWereNotAskedFor) {
  const Outcome outcome =
      cover({{"INPUT", geoPackage({{"MULTIPOINT(0 0,5 5)"}, {"LINESTRING(7 0,8 0)"}})}});
  EXPECT_TRUE(has(outcome.warnings, "1 cover is a segment and was not written. Set OUTPUT_LINES"));
  EXPECT_TRUE(has(outcome.warnings, "2 covers are points"));
  EXPECT_EQ(outcome.results["COVER_COUNT"].toInt(), 3);
}

TEST_F(Cover, PartsAreSeparateUnlessKeptTogether) {
  const QString input =
      geoPackage({{"MULTIPOLYGON(((0 0,1 0,0 1,0 0)),((1 0,2 0,2 1,1 0)),((8 0,9 0,9 1,8 0)))"}});
  EXPECT_EQ(rows(cover({{"INPUT", input}}), {"source_ids", "n_sources"}),
            (QStringList{"[1];1", "[1];1"}));
  EXPECT_EQ(idLists({{"INPUT", input}, {"KEEP_PARTS_TOGETHER", true}}), QStringList{"[1]"});
}

TEST_F(Cover, NumericIdsKeepAll64BitsAndNullsAreCounted) {
  const Outcome outcome = cover({{"INPUT", memoryLayer({{kSquare, {INT64_MAX * 1LL}},
                                                        {kSquare, {-9007199254740993LL}},
                                                        {kSquare},
                                                        {kSquare, {10}},
                                                        {kSquare, {9}},
                                                        {kSquare, {9}}},
                                                       "field=id:int8")},
                                 {"ID_FIELD", "id"}});
  EXPECT_EQ(rows(outcome, {"source_ids", "n_sources"}),
            QStringList{"[null,-9007199254740993,9,10,9223372036854775807];6"});
  EXPECT_TRUE(has(outcome.warnings, "1 feature has a NULL ID"));
  EXPECT_TRUE(
      has(outcome.warnings, "IDs repeat: 1 feature has the ID of an earlier one, such as 9"));
}

TEST_F(Cover, RealIdsAreNumbers) {
  EXPECT_EQ(
      idLists({{"INPUT", memoryLayer({{kSquare, {10.0}}, {kSquare, {0.1}}, {kSquare, {1e300}}},
                                     "field=id:double")},
               {"ID_FIELD", "id"}}),
      QStringList{"[0.1,10,1e+300]"});
}

TEST_F(Cover, AnIdThatLooksLikeHtmlStaysTextInTheLog) {
  const Outcome outcome = cover(
      {{"INPUT", geoPackage({{kSquare, {"<b>%1"}}, {kSquare, {"<b>%1"}}})}, {"ID_FIELD", "name"}});
  EXPECT_TRUE(has(outcome.html, "&lt;b&gt;%1"));
  EXPECT_FALSE(has(outcome.html, "<b>"));
}

TEST_F(Cover, SuggestsAFieldForATemporaryLayer) {
  EXPECT_TRUE(has(cover({{"INPUT", memoryLayer({{kSquare}})}}).warnings, "choose an ID field"));
}

TEST_F(Cover, BadParametersNameTheRemedy) {
  const QString input = geoPackage({{kSquare, {"a"}}});
  EXPECT_TRUE(failsWith({{"INPUT", input}, {"ID_FIELD", "nope"}},
                        "no field “nope”. Choose one of: fid, name"));
  EXPECT_TRUE(failsWith({{"INPUT", path("missing.gpkg")}}, "Could not open INPUT"));
  EXPECT_TRUE(failsWith({{"INPUT", input}, {"GAP", -1}}, "GAP must be"));
  EXPECT_TRUE(failsWith({{"INPUT", input}, {"MARGIN", HUGE_VAL}}, "MARGIN must be"));
  EXPECT_TRUE(failsWith({{"INPUT", input}, {"SEGMENTS", 0}}, "SEGMENTS is out of range"));
  EXPECT_TRUE(failsWith({{"INPUT", input}, {"CRS", "EPSG:0000"}}, "is not known"));
  EXPECT_TRUE(failsWith({{"INPUT", input}, {"IDS_ARE_LISTS", true}}, "needs an ID field"));
  EXPECT_TRUE(failsWith({{"INPUT", input}, {"IDS_ARE_LISTS", true}, {"ID_FIELD", "name"}},
                        "Feature 1 of INPUT has no JSON array"));
}

TEST_F(Cover, GapAndMargin) {
  const QString input = geoPackage({{kSquare}, {kFarTriangle}});
  EXPECT_EQ(idLists({{"INPUT", input}, {"GAP", 8}}), QStringList{"[1,2]"});
  EXPECT_EQ(idLists({{"INPUT", input}, {"GAP", 7.999}}), (QStringList{"[1]", "[2]"}));
  EXPECT_EQ(idLists({{"INPUT", input}, {"MARGIN", 3}, {"GAP", 2}}), QStringList{"[1,2]"});
  EXPECT_EQ(rows(cover({{"INPUT", input}, {"MARGIN", 1}, {"SEGMENTS", 1}}), {"$wkt"}).value(0),
            "POLYGON ((-1 -1, 3 -1, 3 3, -1 3, -1 -1))");
}

TEST_F(Cover, GroupsAreCoveredApartAndKeepTheirValues) {
  const QDate day(2020, 2, 29);
  const QString input = memoryLayer({{kSquare, {"b", day}},
                                     {kSquare, {"a", day}},
                                     {kTouchingSquare, {"b", day}},
                                     {kSquare, {QVariant(), day}},
                                     {kSquare, {"b"}}},
                                    "field=area:string&field=day:date");
  EXPECT_EQ(
      rows(cover({{"INPUT", input}, {"GROUP_FIELDS", "area;day"}, {"OUTPUT", path("out.gpkg")}}),
           {"source_ids", "area", "area_2", "day"}),
      (QStringList{"[4];4;NULL;2020-02-29", "[2];4;a;2020-02-29", "[5];4;b;NULL",
                   "[1,3];12;b;2020-02-29"}));
}

TEST_F(Cover, AnotherCrsCrossesTheAntimeridian) {
  const QString input = geoPackage(
      {{"POLYGON((-155.6 83,-158.5 83.4,170.7 83.3,169.2 82.9,-155.6 83))"}}, "in.gpkg", 4326);
  const Outcome inDegrees = cover({{"INPUT", input}});
  EXPECT_TRUE(has(inDegrees.warnings, "antimeridian"));
  EXPECT_TRUE(has(inDegrees.warnings, "set the CRS parameter"));
  EXPECT_EQ(inDegrees.log.count("planar in degrees"), 1);

  const Outcome polar = cover({{"INPUT", input}, {"CRS", "EPSG:3995"}, {"LABELLED", kTemporary}});
  EXPECT_FALSE(has(polar.warnings, "antimeridian"));
  EXPECT_TRUE(has(polar.warnings, "an edge of feature 1 bends by"));
  for (const char* output : {"OUTPUT", "LABELLED"}) {
    EXPECT_EQ(layer(polar.results[output])->crs().authid(), "EPSG:3995");
    EXPECT_NEAR(layer(polar.results[output])->extent().width(), 461e3, 5e3);
  }
}

TEST_F(Cover, AFailedTransformNamesTheFeature) {
  const QString input = geoPackage({{kSquare}, {"LINESTRING(0 0,0 200)"}}, "in.gpkg", 4326);
  EXPECT_TRUE(failsWith({{"INPUT", input}, {"CRS", "EPSG:3035"}},
                        "Feature 2 of INPUT cannot be transformed"));
}

TEST_F(Cover, CoveringTheCoversOfTilesEqualsOneRun) {
  const QString sample = SOURCE_DIR "/resources/solomon_islands.geojson";
  const QString all = convert(sample, "all.gpkg",
                              {"-sql", "SELECT 9007199254740993 + FID AS id FROM solomon_islands"});
  for (const QString part : {"0", "1", "2"}) {
    const Outcome tile = cover({{"INPUT", all + "|subset=id % 3 = " + part},
                                {"ID_FIELD", "id"},
                                {"GAP", 0.05},
                                {"OUTPUT", path("tile.gpkg")}});
    ASSERT_TRUE(tile.ok) << tile.log.toStdString();
    convert(path("tile.gpkg"), "tiles.gpkg", {"-append", "-unsetFid", "-nln", "tiles"});
  }
  const QStringList columns{"cover_id", "source_ids", "n_sources", "$wkt"};
  const QStringList whole =
      rows(cover({{"INPUT", all}, {"ID_FIELD", "id"}, {"GAP", 0.05}}), columns);
  EXPECT_TRUE(has(whole.join(' '), "9007199254740993"));
  EXPECT_EQ(rows(cover({{"INPUT", path("tiles.gpkg")},
                        {"ID_FIELD", "source_ids"},
                        {"IDS_ARE_LISTS", true},
                        {"GAP", 0.05}}),
                 columns),
            whole);
}

TEST_F(Cover, LinksLabelsAndMergesExplainTheCovers) {
  const QString input =
      geoPackage({{"MULTIPOLYGON(((0 0,2 0,2 2,0 2,0 0)),((10 0,13 0,10 4,10 0)))", {"split"}},
                  {kTouchingSquare, {"whole"}},
                  {"", {"empty"}}});
  const Outcome outcome = cover({{"INPUT", input},
                                 {"ID_FIELD", "name"},
                                 {"LINKS", path("links.gpkg")},
                                 {"LABELLED", path("labelled.gpkg")},
                                 {"MERGES", kTemporary}});
  EXPECT_EQ(rows(outcome, {"cover_id", "source_id"}, "LINKS"),
            (QStringList{"1;split", "1;whole", "2;split"}));
  EXPECT_EQ(
      rows(outcome, {"fid", "name", "cover_id", "$wkt"}, "LABELLED")
          .replaceInStrings("MULTIPOLYGON EMPTY", "NULL"),
      (QStringList{"1;split;1;MULTIPOLYGON (((0 0, 2 0, 2 2, 0 2, 0 0)))",
                   "1;split;2;MULTIPOLYGON (((10 0, 13 0, 10 4, 10 0)))",
                   "2;whole;1;MULTIPOLYGON (((2 2, 4 2, 4 4, 2 4, 2 2)))", "3;empty;NULL;NULL"}));
  EXPECT_EQ(rows(outcome, {"step", "cover_id", "source_a", "source_b", "$wkt"}, "MERGES"),
            QStringList{"1;1;split;whole;LINESTRING (1 1, 3 3)"});
}

TEST_F(Cover, LabelsMixedGeometriesAndKeepsAnOldCoverId) {
  const QString input = convert(geoPackage({{kSquare, {"x"}}, {"POINT(1 1)", {"y"}}}), "old.gpkg",
                                {"-sql", "SELECT geom, name AS cover_id FROM shapes"});
  for (const QString& labelled : {kTemporary, path("labelled.gpkg")}) {
    EXPECT_EQ(rows(cover({{"INPUT", input}, {"LABELLED", labelled}}),
                   {"cover_id_2", "cover_id", "$wkt"}, "LABELLED"),
              (QStringList{"x;1;POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))", "y;1;POINT (1 1)"}));
  }
}

TEST_F(Cover, LoadsWithAStyleAndAliases) {
  QgsProject project;
  const Outcome outcome =
      cover({{"INPUT", geoPackage({{kSquare}})},
             {"OUTPUT", QgsProcessingOutputLayerDefinition(path("out.gpkg"), &project)}});
  const QString output = outcome.results["OUTPUT"].toString();
  ASSERT_TRUE(context_.willLoadLayerOnCompletion(output));
  context_.layerToLoadOnCompletionDetails(output).postProcessor()->postProcessLayer(
      layer(output), context_, nullptr);
  EXPECT_TRUE(has(layer(output)->renderer()->dump(), "GRADUATED: attr n_sources"));
  EXPECT_EQ(layer(output)->fields().field("n_sources").alias(), "Number of sources");
}

}  // namespace
}  // namespace convex_cover::testing
