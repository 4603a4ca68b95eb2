#include <QJsonArray>
#include <QJsonDocument>

#include "qgis/plugin_fixture.h"
#include "writing/sqlite.h"

namespace convex_cover::testing {
namespace {

using Formats = PluginTest;

TEST_F(Formats, TheGeoPackageHasASoundSpatialIndex) {
  for (const int count : {1, 51, 52, 3000}) {
    const QString output = path(QString("out%1.gpkg").arg(count));
    ASSERT_TRUE(
        cover({{"INPUT", memoryLayer(touchingSquares(count, 2.5))}, {"OUTPUT", output}}).ok);
    const sqlite::Database database(output, SQLITE_OPEN_READONLY);
    const QString index = QString("rtree_out%1_geom").arg(count);
    EXPECT_EQ(sqlite::Statement(database, "SELECT rtreecheck(?)").text(index), "ok");
    EXPECT_EQ(sqlite::Statement(database, "SELECT count(*) FROM " + index).run(), count);
    EXPECT_EQ(sqlite::Statement(database, "SELECT id FROM " + index + " WHERE maxx > ?")
                  .run(2.5 * (count - 1)),
              count);
    EXPECT_EQ(layer(output)->featureCount(), count);
    EXPECT_EQ(layer(output)->extent(), QgsRectangle(0, 0, 2.5 * count - 1.5, 1));
  }
}

TEST_F(Formats, TheGeoPackagesIndexFollowsLaterEdits) {
  ASSERT_TRUE(
      cover({{"INPUT", memoryLayer(touchingSquares(200, 2))}, {"OUTPUT", path("out.gpkg")}}).ok);
  convert(geoPackage({{"POLYGON((0 50,1 50,0 51,0 50))"}}), "out.gpkg",
          {"-append", "-unsetFid", "-nln", "out"});
  QgsFeature feature;
  ASSERT_TRUE(
      layer(path("out.gpkg"))->getFeatures(QgsRectangle(0, 49, 2, 52)).nextFeature(feature));
  EXPECT_EQ(feature.id(), 201);
}

TEST_F(Formats, TextIdsKeepEveryCharacter) {
  QStringList names{"a\"b", "c,d;", "e\\f", "g\nh\r\n", "Москва 東京 🙂", "=1+1", "<i>"};
  names.sort();
  QList<Feature> features;
  for (const QString& name : names) features.append({kSquare, {name}});
  const QString input = geoPackage(features);
  for (const QString suffix : {"gpkg", "shp", "fgb", "csv", "gml", "xlsx", "ods"}) {
    const QString list =
        idLists({{"INPUT", input}, {"ID_FIELD", "name"}, {"OUTPUT", path("out." + suffix)}})
            .value(0);
    EXPECT_EQ(QJsonDocument::fromJson(list.toUtf8()).toVariant().toStringList(), names)
        << suffix.toStdString() << list.toStdString();
  }
}

TEST_F(Formats, AListThatDoesNotFitIsNullAndGoesToALinksFile) {
  const QString input = geoPackage(touchingSquares(9000) << Feature{"POLYGON((0 5,1 5,0 6,0 5))"});
  for (const QString suffix : {"shp", "xlsx"}) {
    const Outcome outcome = cover({{"INPUT", input}, {"OUTPUT", path(suffix + '.' + suffix)}});
    EXPECT_EQ(rows(outcome, {"source_ids", "n_sources"}), (QStringList{"NULL;9000", "[9001];1"}));
    EXPECT_TRUE(has(outcome.warnings, suffix + "_links.csv"));
    const QStringList links = rowsOf(path(suffix + "_links.csv"), {"cover_id", "source_id"});
    EXPECT_EQ(links.size(), 9001);
    EXPECT_EQ(links.mid(8999), (QStringList{"1;9000", "2;9001"}));
  }
  for (const QString suffix : {"gpkg", "fgb", "csv"}) {
    EXPECT_TRUE(has(idLists({{"INPUT", input}, {"OUTPUT", path("out." + suffix)}}).join(' '),
                    ",8999,9000]"));
  }
}

TEST_F(Formats, TheLinksFileOverwritesNoInputButMayBeTheLinksOutput) {
  const QString source = geoPackage(touchingSquares(200));
  const QString input =
      convert(source, "a_links.csv", {"-lco", "GEOMETRY=AS_WKT", "-lco", "GEOMETRY_NAME=WKT"});
  EXPECT_TRUE(failsWith({{"INPUT", input}, {"OUTPUT", path("a.shp")}}, "would overwrite INPUT"));
  EXPECT_EQ(
      rows(cover({{"INPUT", source}, {"OUTPUT", path("b.shp")}, {"LINKS", path("b_links.csv")}}),
           {"source_id"}, "LINKS")
          .size(),
      200);
}

TEST_F(Formats, AShortenedFieldNameIsReported) {
  const QString input = memoryLayer({{kSquare, {1}}}, "field=building_class:integer");
  const Outcome outcome =
      cover({{"INPUT", input}, {"GROUP_FIELDS", "building_class"}, {"OUTPUT", path("out.shp")}});
  EXPECT_TRUE(has(outcome.warnings, "“building_class” is shortened"));
}

TEST_F(Formats, UnusualSuffixes) {
  const Outcome outcome = cover({{"INPUT", memoryLayer({{kSquare}})},
                                 {"OUTPUT", path("OUT.SHP")},
                                 {"MERGES", path("merges.json")}});
  EXPECT_EQ(rows(outcome, {"cover_id"}), QStringList{"1"});
  EXPECT_TRUE(files().contains("merges.json"));
}

TEST_F(Formats, RowsThatAFormatDropsAreAnError) {
  EXPECT_TRUE(
      failsWith({{"INPUT", memoryLayer({{kSquare}, {""}})}, {"LABELLED", path("labelled.fgb")}},
                "Could not write LABELLED"));
}

TEST_F(Formats, AFormulaStaysText) {
  const QString input = geoPackage({{kSquare, {"-5"}}, {kSquare, {"=1+1"}}, {kSquare, {"of:=2"}}});
  const auto links = [&](const QString& name) {
    return rows(cover({{"INPUT", input}, {"ID_FIELD", "name"}, {"LINKS", path(name)}}),
                {"source_id"}, "LINKS");
  };
  EXPECT_EQ(links("l.csv"), (QStringList{"-5", "'=1+1", "of:=2"}));
  EXPECT_EQ(links("l.xlsx"), (QStringList{"-5", "=1+1", "of:=2"}));
  EXPECT_EQ(links("l.ods"), (QStringList{"-5", "=1+1", "'of:=2"}));
}

TEST_F(Formats, LongIntegersKeepEveryDigit) {
  const QString input = memoryLayer({{kSquare, {9223372036854775807LL}}}, "field=id:int8");
  for (const QString suffix : {"gpkg", "dbf", "csv", "xlsx", "ods", "geojson"}) {
    EXPECT_EQ(
        rows(cover({{"INPUT", input}, {"ID_FIELD", "id"}, {"LINKS", path("links." + suffix)}}),
             {"source_id"}, "LINKS"),
        QStringList{"9223372036854775807"})
        << suffix.toStdString();
  }
}

TEST_F(Formats, CoordinatesReadBackExactlyOrThereIsAWarning) {
  const QString input =
      memoryLayer({{"POLYGON((0.12345678901234568 0,7.1234567890123461 0.00000012345678901234,3 "
                    "43.765432109876542,0.12345678901234568 0))"}},
                  {}, "Polygon", "EPSG:4326");
  const QString exact = rows(cover({{"INPUT", input}}), {"$wkt"}).value(0);
  for (const QString suffix : {"geojson", "csv", "fgb"}) {
    const Outcome outcome = cover({{"INPUT", input}, {"OUTPUT", path("out." + suffix)}});
    EXPECT_EQ(rows(outcome, {"$wkt"}), QStringList{exact}) << suffix.toStdString();
    EXPECT_FALSE(has(outcome.warnings, "exact"));
  }
  EXPECT_TRUE(has(cover({{"INPUT", input}, {"OUTPUT", path("out.kml")}}).warnings,
                  "may no longer be exact"));
  EXPECT_TRUE(
      has(cover({{"INPUT", input}, {"OUTPUT", path("out.xlsx")}}).warnings, "holds no geometry"));
}

}  // namespace
}  // namespace convex_cover::testing
