#include "qgis/plugin_fixture.h"

namespace convex_cover::testing {
namespace {

class Reading : public PluginTest {
 protected:
  QString threeShapes(int epsg = 3857) {
    return geoPackage({{kSquare, {"é"}}, {kTouchingSquare, {"ü"}}, {kFarTriangle, {"ß"}}},
                      "in.gpkg", epsg);
  }

  const QStringList kCovers{"POLYGON ((0 0, 2 0, 4 2, 4 4, 2 4, 0 2, 0 0))",
                            "POLYGON ((10 0, 13 0, 10 4, 10 0))"};
  const QStringList kNames{"[\"é\",\"ü\"]", "[\"ß\"]"};
};

TEST_F(Reading, EveryFormatGivesTheSameCovers) {
  const QString source = convert(threeShapes(4326), "typed.gpkg", {"-nlt", "POLYGON"});
  QStringList inputs{
      source,
      convert(source, "latin.shp", {"-lco", "ENCODING=CP1252"}),
      convert(source, "in.gdb",
              {"-f", "OpenFileGDB", "-lco", "XYSCALE=1024", "-lco", "XORIGIN=-512", "-lco",
               "YORIGIN=-512"}),
      convert(source, "in.csv",
              {"-lco", "GEOMETRY=AS_WKT", "-lco", "GEOMETRY_NAME=WKT", "-lco",
               "SEPARATOR=SEMICOLON", "-lco", "WRITE_BOM=YES", "-lco", "LINEFORMAT=CRLF"}),
      convert(source, "bare.shp", {"-lco", "ENCODING=UTF-8", "-a_srs", "NONE"}),
      convert(source, "in.shp.zip", {"-f", "ESRI Shapefile", "-lco", "ENCODING=UTF-8"})};
  writeText(
      "latin.dbf",
      contents("latin.dbf").replace("é", "\xE9 ").replace("ü", "\xFC ").replace("ß", "\xDF "));
  for (const QString suffix : {"fgb", "geojson", "gml", "kml"})
    inputs << convert(source, "in." + suffix);
  for (const QString& input : inputs) {
    SCOPED_TRACE(input.toStdString());
    const Outcome outcome = cover({{"INPUT", input}, {"ID_FIELD", "name"}});
    EXPECT_EQ(rows(outcome, {"$wkt"}), kCovers);
    EXPECT_EQ(rows(outcome, {"source_ids"}), kNames);
  }
  EXPECT_EQ(rows(cover({{"INPUT", convert(source, "in.dxf", {"-sql", "SELECT geom FROM shapes"})}}),
                 {"$wkt"}),
            kCovers);
}

TEST_F(Reading, HonoursSelectionsLimitsAndFilters) {
  const QString input = threeShapes();
  layer(input)->selectByIds({1, 3});
  EXPECT_EQ(idLists({{"INPUT", input}}), (QStringList{"[1,2]", "[3]"}));
  EXPECT_EQ(idLists({{"INPUT", QgsProcessingFeatureSourceDefinition(input, true)}}),
            (QStringList{"[1]", "[3]"}));
  EXPECT_EQ(idLists({{"INPUT", QgsProcessingFeatureSourceDefinition(input, false, 1)}}),
            QStringList{"[1]"});
  const QString id = layer(input)->id();
  layer(id)->setSubsetString("fid > 1");
  EXPECT_EQ(idLists({{"INPUT", id}}), (QStringList{"[2]", "[3]"}));
}

TEST_F(Reading, HonoursUnsavedEditsBehindAPlainPath) {
  const QString input = threeShapes();
  layer(input)->startEditing();
  layer(input)->deleteFeature(2);
  EXPECT_EQ(idLists({{"INPUT", input}}), (QStringList{"[1]", "[3]"}));
  layer(input)->rollBack();
}

TEST_F(Reading, HonoursVirtualFieldsAndAnOverriddenCrs) {
  const QString input = threeShapes();
  layer(input)->addExpressionField("$id * 10", compat::makeField("tens", QMetaType::Int));
  layer(input)->setCrs(QgsCoordinateReferenceSystem("EPSG:3067"));
  const Outcome outcome = cover({{"INPUT", input}, {"ID_FIELD", "tens"}});
  EXPECT_EQ(rows(outcome, {"source_ids"}), (QStringList{"[10,20]", "[30]"}));
  EXPECT_EQ(layer(outcome.results["OUTPUT"])->crs().authid(), "EPSG:3067");
  EXPECT_EQ(idLists({{"INPUT", input}, {"ID_FIELD", "fid"}}), (QStringList{"[1,2]", "[3]"}));
}

TEST_F(Reading, SaysWhenAFileHasMoreLayers) {
  const QString input = threeShapes();
  convert(geoPackage({{kSquare}}, "other.gpkg"), "in.gpkg", {"-update", "-nln", "second"});
  EXPECT_TRUE(has(cover({{"INPUT", input}}).warnings, "only “shapes” is read"));
  EXPECT_EQ(cover({{"INPUT", input + "|layername=second"}}).warnings, "");
}

TEST_F(Reading, EmptyInputGivesAnEmptyOutputWithItsFields) {
  const Outcome nulls =
      cover({{"INPUT", geoPackage({{""}, {"POLYGON EMPTY"}, {"GEOMETRYCOLLECTION EMPTY"}})}});
  EXPECT_TRUE(has(nulls.warnings, "Skipped 3 features"));
  for (const QString name : {"out.gpkg", "out.shp", "out.csv"}) {
    const Outcome outcome = cover({{"INPUT", memoryLayer({})}, {"OUTPUT", path(name)}});
    ASSERT_EQ(rows(outcome, {"cover_id"}), QStringList());
    EXPECT_TRUE(has(layer(path(name))->fields().names().join(' '),
                    "cover_id source_ids n_sources area perimeter"));
  }
  for (const QString name : {"out.fgb", "out.geojson"}) {
    EXPECT_TRUE(cover({{"INPUT", memoryLayer({})}, {"OUTPUT", path(name)}}).ok);
  }
}

TEST_F(Reading, TakesInvalidGeometriesSurfacesAndCollections) {
  context_.setInvalidGeometryCheck(
      static_cast<decltype(context_.invalidGeometryCheck())>(2));  // Abort.
  int number = 0;
  for (const QString wkt :
       {"POLYGON((0 0,2 2,2 0,0 2,0 0))", "POLYGON((0 0,1 0,0 2,0 0),(2 0,2 2,1 1,2 0))",
        "POLYGON ZM((0 0 1 2,2 0 3 4,2 2 5 6,0 2 7 8,0 0 1 2))",
        "TIN Z(((0 0 1,2 0 1,2 2 1,0 0 1)),((0 0 1,2 2 1,0 2 1,0 0 1)))",
        "POLYHEDRALSURFACE Z(((0 0 0,2 0 0,2 2 0,0 2 0,0 0 0)),((0 0 0,2 0 0,2 0 1,0 0 0)))",
        "GEOMETRYCOLLECTION(LINESTRING(0 0,2 2),GEOMETRYCOLLECTION(LINESTRING(0 2,2 0)))"}) {
    const QString input = geoPackage({{wkt}}, QString("in%1.gpkg").arg(++number));
    for (const QVariant& source :
         {QVariant(input), QVariant(QgsProcessingFeatureSourceDefinition(input, false, 9))}) {
      EXPECT_EQ(rows(cover({{"INPUT", source}}), {"$wkt"}),
                QStringList{"POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))"})
          << number;
    }
  }
}

TEST_F(Reading, CurvesAreCoveredFromOutside) {
  const QStringList areas = rows(
      cover(
          {{"INPUT", geoPackage({{"CURVEPOLYGON(CIRCULARSTRING(0 0,4 0,0 0))"},
                                 {"COMPOUNDCURVE(CIRCULARSTRING(25 0,20 5,15 0),(15 0,25 0))"}})}}),
      {"area"});
  EXPECT_NEAR(areas.value(0).toDouble() / (4 * M_PI), 1.005, 0.005);
  EXPECT_NEAR(areas.value(1).toDouble() / (12.5 * M_PI), 1.005, 0.005);
}

TEST_F(Reading, ANanPointIsEmptyAndAnyOtherNanIsAnError) {
  const QString points = geoPackage({{"POINT(0 1)"}, {"POINT(1 2)"}, {"POINT EMPTY"}});
  const Outcome outcome = cover({{"INPUT", points}, {"OUTPUT_POINTS", "memory:"}});
  EXPECT_EQ(rows(outcome, {"$wkt"}, "OUTPUT_POINTS"), (QStringList{"POINT (0 1)", "POINT (1 2)"}));
  EXPECT_TRUE(has(outcome.warnings, "Skipped 1 feature"));

  const QString input = memoryLayer({{kSquare}, {kFarTriangle}});
  QgsGeometry broken = layer(input)->getGeometry(2);
  broken.moveVertex(HUGE_VAL, 1, 1);
  layer(input)->startEditing();
  layer(input)->changeGeometry(2, broken);
  EXPECT_TRUE(
      failsWith({{"INPUT", input}}, "Feature 2 of INPUT has a coordinate that is not finite"));
}

TEST_F(Reading, EmptyPointsStayEmptyThroughQgis) {
  const QString input =
      writeText("in.csv", "id,WKT\n1,POINT EMPTY\n2,POINT(NaN NaN)\n3,POINT(0 0)\n");
  const Outcome outcome = cover({{"INPUT", input}, {"OUTPUT_POINTS", "memory:"}});
  EXPECT_EQ(rows(outcome, {"source_ids"}, "OUTPUT_POINTS"), QStringList{"[3]"});
  EXPECT_TRUE(has(outcome.warnings, "Skipped 2 features"));
  EXPECT_TRUE(failsWith({{"INPUT", writeText("nan.csv", "id,WKT\n1,POINT(0 1)\n2,POINT(NaN 1)\n")}},
                        "Line 3 of INPUT has a coordinate that is not finite"));
}

TEST_F(Reading, AFileWithNoGeometryToJudgeByIsEmpty) {
  const QByteArray collection = R"({"type": "FeatureCollection", "features": [)";
  for (const QString& input :
       {writeText("none.geojson", collection + "]}"),
        writeText("null.geojson", collection + R"({"type": "Feature", "geometry": null}]})"),
        writeText("none.csv", "id,WKT\n"), writeText("null.csv", "id,WKT\n1,\n")}) {
    EXPECT_EQ(rows(cover({{"INPUT", input}}), {"cover_id"}), QStringList());
  }
}

TEST_F(Reading, AFileThatEndsEarlyIsAnError) {
  const QString source =
      convert(geoPackage(touchingSquares(2000)), "typed.gpkg", {"-nlt", "POLYGON"});
  for (const QString suffix : {"gpkg", "shp", "fgb", "geojson", "geojsonl", "gml", "csv"}) {
    for (const bool throughQgis : {false, true}) {
      const QString name = QString("cut%1.").arg(throughQgis ? 1 : 0) + suffix;
      const QString input = convert(
          source, name,
          suffix == "csv" ? QStringList{"-lco", "GEOMETRY=AS_WKT", "-lco", "GEOMETRY_NAME=WKT"}
                          : QStringList());
      const qint64 half = QFile(input).size() * 3 / 4;
      QFile::resize(input, suffix == "csv" ? contents(name).indexOf("((", half) + 5 : half + 3);
      EXPECT_TRUE(failsWith(
          {{"INPUT", QgsProcessingFeatureSourceDefinition(input, false, throughQgis ? 9999 : -1)}},
          "Could not"))
          << name.toStdString();
    }
  }
}

TEST_F(Reading, BadBytesInACsvFileAreNotPassedOver) {
  const QString latin = writeText("latin.csv", "name,WKT\nM\xFCller,POINT(1 2)\n");
  EXPECT_TRUE(
      has(cover({{"INPUT", latin}, {"ID_FIELD", "name"}}).warnings, "save the file as UTF-8"));
  const QByteArray withNul =
      QByteArray("name,WKT\nb,POINT(3 4)\na#,POINT(1 2)\n").replace('#', '\0');
  EXPECT_TRUE(failsWith({{"INPUT", writeText("nul.csv", withNul)}}, "NUL character"));
}

TEST_F(Reading, ATableWithoutGeometryIsRefused) {
  EXPECT_TRUE(failsWith({{"INPUT", writeText("table.csv", "a,b\n1,2\n")}}, "no geometry"));
}

TEST_F(Reading, RepeatedFeatureIdsLoseNothing) {
  const QString input = memoryLayer({{kSquare, {1}}, {kFarTriangle, {1}}}, "field=fid:int8");
  const Outcome outcome = cover({{"INPUT", input},
                                 {"ID_FIELD", "fid"},
                                 {"GROUP_FIELDS", "fid"},
                                 {"OUTPUT", path("out.gpkg")},
                                 {"LABELLED", path("labelled.gpkg")},
                                 {"LINKS", path("links.gpkg")}});
  EXPECT_EQ(rows(outcome, {"cover_id", "fid"}), (QStringList{"1;1", "2;1"}));
  EXPECT_EQ(rows(outcome, {"cover_id", "fid"}, "LABELLED"), (QStringList{"1;1", "2;1"}));
  EXPECT_EQ(rows(outcome, {"cover_id", "source_id"}, "LINKS"), (QStringList{"1;1", "2;1"}));
}

}  // namespace
}  // namespace convex_cover::testing
