// Whatever goes wrong, earlier files are as they were and nothing partial is left.
#include <sys/resource.h>

#include <csignal>
#include <filesystem>

#include "qgis/plugin_fixture.h"

namespace convex_cover::testing {
namespace {

/// While it lives, writing past the given size fails as on a full disk.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(rlim_t bytes) {
    std::signal(SIGXFSZ, SIG_IGN);
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit limit{bytes, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  ~FileSizeLimit() { setrlimit(RLIMIT_FSIZE, &before_); }

 private:
  rlimit before_{};
};

class Safety : public PluginTest {
 protected:
  QString table(const QString& file, const QString& name) const {
    return QString("ogr:dbname='%1' table=\"%2\" (geom)").arg(path(file), name);
  }

  QMap<QString, QByteArray> snapshot() const {
    QMap<QString, QByteArray> all;
    for (const QString& name : files()) all[name] = contents(name);
    return all;
  }

  QStringList idsIn(const QString& source) { return rowsOf(path(source), {"source_ids"}); }

  const QString small_ = memoryLayer({{kSquare}});
  const QString large_ = memoryLayer(touchingSquares(8000, 2));
};

TEST_F(Safety, ACancelAtAnyPointChangesNothing) {
  for (const QString name : {"out.gpkg", "out.shp"}) {
    ASSERT_TRUE(cover({{"INPUT", small_}, {"OUTPUT", path(name)}}).ok);
    const auto before = snapshot();
    for (const double cancelAt : {5, 40, 60, 95}) {
      const Outcome outcome =
          run("cover", {{"INPUT", large_}, {"OUTPUT", path(name)}, {"LINKS", path("links.csv")}},
              [&](Log& log, double percent) {
                if (percent >= cancelAt) log.cancel();
              });
      EXPECT_FALSE(outcome.ok);
      EXPECT_TRUE(has(outcome.log, "Cancelled"));
      EXPECT_TRUE(snapshot() == before) << cancelAt;
    }
  }
}

TEST_F(Safety, AFullDiskChangesNothing) {
  for (const QString suffix : {"gpkg", "shp", "fgb", "geojson", "csv", "gml", "kml"}) {
    const QString output = path("out." + suffix);
    ASSERT_TRUE(cover({{"INPUT", small_}, {"OUTPUT", output}}).ok);
    const auto before = snapshot();
    const FileSizeLimit limit(200'003);
    EXPECT_TRUE(failsWith({{"INPUT", large_}, {"OUTPUT", output}}, "Could not write OUTPUT"))
        << suffix.toStdString();
    EXPECT_TRUE(snapshot() == before) << suffix.toStdString();
  }
}

TEST_F(Safety, AFailureInALaterOutputSparesTheFirst) {
  ASSERT_TRUE(cover({{"INPUT", small_}, {"OUTPUT", path("out.gpkg")}}).ok);
  const auto before = snapshot();
  const QString input =
      memoryLayer({{kFarTriangle, {QString(300, 'x')}}}, "field=note:string(500)");
  EXPECT_TRUE(failsWith(
      {{"INPUT", input}, {"OUTPUT", path("out.gpkg")}, {"LABELLED", path("labelled.shp")}},
      "longer than the 254"));
  EXPECT_TRUE(snapshot() == before);
}

TEST_F(Safety, AFailedTransactionKeepsTheOldTable) {
  geoPackage(touchingSquares(12000), "data.gpkg");
  ASSERT_TRUE(cover({{"INPUT", small_}, {"OUTPUT", table("data.gpkg", "covers")}}).ok);
  {
    const FileSizeLimit limit(QFile(path("data.gpkg")).size() + 100'000);
    EXPECT_TRUE(failsWith({{"INPUT", large_}, {"OUTPUT", table("data.gpkg", "covers")}},
                          "Could not write"));
  }
  EXPECT_EQ(idsIn("data.gpkg|layername=covers"), QStringList{"[1]"});
  EXPECT_EQ(rowsOf(path("data.gpkg|layername=shapes"), {"name"}).size(), 12000);
}

TEST_F(Safety, RefusesToOverwriteAnInputHoweverItIsSpelled) {
  const QString input = geoPackage({{kSquare}});
  const QString shapefile = convert(input, "in.shp");
  QDir(folder_.path()).mkdir("sub");
  QFile::link(input, path("soft.gpkg"));
  QFile::link(folder_.path(), path("here"));
  std::filesystem::create_hard_link(input.toStdString(), path("hard.gpkg").toStdString());
  for (const QString& output :
       {input, path("sub/../in.gpkg"), path("soft.gpkg"), path("hard.gpkg"), path("here/in.gpkg"),
        path("in"), table("soft.gpkg", "SHAPES"), input + "|layername=shapes"}) {
    EXPECT_TRUE(failsWith({{"INPUT", input}, {"OUTPUT", output}}, "OUTPUT would overwrite INPUT"))
        << output.toStdString();
  }
  EXPECT_TRUE(
      failsWith({{"INPUT", shapefile}, {"LINKS", path("in.dbf")}}, "LINKS would overwrite INPUT"));
  EXPECT_TRUE(
      failsWith({{"INPUT", input}, {"OUTPUT", path("a.gpkg")}, {"LINKS", path("here/a.gpkg")}},
                "LINKS would overwrite OUTPUT"));
  EXPECT_TRUE(failsWith({{"INPUT", small_}, {"COVERS", input}, {"OUTPUT", input}},
                        "would overwrite COVERS", "check"));
  EXPECT_EQ(rowsOf(input, {"fid"}), QStringList{"1"});
}

TEST_F(Safety, NewTablesLeaveAGeoPackagesOthersAlone) {
  const QString input = geoPackage({{kSquare, {"kept"}}});
  for (int again = 0; again < 2; ++again) {
    const Outcome outcome = cover({{"INPUT", input},
                                   {"OUTPUT", table("in.gpkg", "covers")},
                                   {"LINKS", table("in.gpkg", "links")}});
    EXPECT_EQ(rows(outcome, {"source_ids"}), QStringList{"[1]"});
    EXPECT_EQ(rows(outcome, {"source_id"}, "LINKS"), QStringList{"1"});
  }
  EXPECT_EQ(rowsOf(input + "|layername=shapes", {"name"}), QStringList{"kept"});
}

TEST_F(Safety, APlainPathKeepsAGeoPackagesOtherLayers) {
  const QString data = geoPackage({{kSquare, {"kept"}}}, "data.gpkg");
  EXPECT_EQ(cover({{"INPUT", small_}, {"OUTPUT", data}}).results["OUTPUT"].toString(),
            data + "|layername=data");
  EXPECT_EQ(idsIn("data.gpkg|layername=data"), QStringList{"[1]"});
  EXPECT_EQ(rowsOf(data + "|layername=shapes", {"name"}), QStringList{"kept"});
}

TEST_F(Safety, TwoTablesShareANewGeoPackage) {
  const Outcome outcome = cover(
      {{"INPUT", small_}, {"OUTPUT", table("new.gpkg", "a")}, {"LINKS", table("new.gpkg", "b")}});
  EXPECT_EQ(files(), QStringList{"new.gpkg"});
  EXPECT_EQ(rows(outcome, {"source_ids"}), QStringList{"[1]"});
  EXPECT_EQ(rows(outcome, {"source_id"}, "LINKS"), QStringList{"1"});
}

TEST_F(Safety, ReplacingKeepsALinkAndDropsAStaleIndex) {
  ASSERT_TRUE(cover({{"INPUT", large_}, {"OUTPUT", path("out.shp")}}).ok);
  writeText("out.qix", "stale");
  QFile::link(path("out.shp"), path("link.shp"));
  ASSERT_TRUE(cover({{"INPUT", small_}, {"OUTPUT", path("link.shp")}}).ok);
  EXPECT_EQ(idsIn("out.shp"), QStringList{"[1]"});
  EXPECT_EQ(files(),
            (QStringList{"link.shp", "out.cpg", "out.dbf", "out.prj", "out.shp", "out.shx"}));
}

TEST_F(Safety, AppendsThroughAFieldMapping) {
  const QString target =
      convert(geoPackage({{kFarTriangle, {"old"}}}), "target.gpkg", {"-nlt", "POLYGON"});
  QgsRemappingSinkDefinition mapping;
  mapping.addMappedField("name", QgsProperty::fromField("source_ids"));
  QgsProcessingOutputLayerDefinition output(target);
  output.setRemappingDefinition(mapping);
  EXPECT_EQ(rows(cover({{"INPUT", small_}, {"OUTPUT", output}}), {"name"}),
            (QStringList{"old", "[1]"}));
}

TEST_F(Safety, RefusesPlacesThatCannotBeReplacedSafely) {
  EXPECT_TRUE(
      failsWith({{"INPUT", small_}, {"OUTPUT", path("no/folder.gpkg")}}, "folder that exists"));
  EXPECT_TRUE(
      failsWith({{"INPUT", small_}, {"OUTPUT", "virtual://table"}}, "cannot be written safely"));
}

}  // namespace
}  // namespace convex_cover::testing
