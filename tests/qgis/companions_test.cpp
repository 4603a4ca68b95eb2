#include "qgis/plugin_fixture.h"

namespace convex_cover::testing {
namespace {

const QString kDented = "POLYGON((0 0,2 0,1 0.5,2 2,0 2,0 0))";

using Separators = PluginTest;

TEST_F(Separators, LieMidwayAndNameBothCovers) {
  const QString covers = memoryLayer({{"POLYGON((0 0,2 0,2 20,0 20,0 0))", {7}},
                                      {"POLYGON((3 -9,9 -9,9 30,3 30,3 -9))", {9}},
                                      {"POLYGON((50 0,51 0,50 1,50 0))", {4}}},
                                     "field=cover_id:integer");
  const QStringList found = rows(run("separators", {{"INPUT", covers}, {"MAX_DISTANCE", 1}}),
                                 {"cover_a", "cover_b", "gap", "$wkt"});
  EXPECT_EQ(found, QStringList{"7;9;1;LINESTRING (2.5 0, 2.5 20)"});
  EXPECT_EQ(rows(run("separators", {{"INPUT", covers}, {"MAX_DISTANCE", 0.99}}), {"gap"}),
            QStringList());
}

TEST_F(Separators, BadInputIsNamed) {
  EXPECT_TRUE(failsWith({{"INPUT", memoryLayer({{kFarTriangle}, {kDented}})}}, "not convex: 2.",
                        "separators"));
  EXPECT_TRUE(failsWith({{"INPUT", memoryLayer({{kSquare}, {kFarTriangle}, {kTouchingSquare}})}},
                        "not disjoint: 1 and 3.", "separators"));
}

class Check : public PluginTest {
 protected:
  QStringList faults(const QList<Feature>& shapes, const QList<Feature>& covers) {
    const Outcome outcome =
        run("check", {{"INPUT", memoryLayer(shapes)}, {"COVERS", memoryLayer(covers)}});
    QStringList found = rows(outcome, {"fault", "layer", "feature_id", "met_id", "$wkt"});
    EXPECT_EQ(outcome.results["VALID"].toBool(), found.isEmpty());
    return found;
  }
};

TEST_F(Check, AcceptsTheCoverHoweverItsRingIsWritten) {
  EXPECT_EQ(faults({{kDented}}, {{"POLYGON((1 0,0 0,0 2,2 2,2 2,2 0,1 0))"}}), QStringList());
}

TEST_F(Check, LocatesEachKindOfFault) {
  EXPECT_EQ(faults({{kDented}}, {{kDented}}),
            QStringList{"not_convex;COVERS;1;NULL;POINT (1 0.5)"});
  EXPECT_EQ(faults({{kSquare}}, {{"POLYGON((0 0,2 0,2 2,0 2,0 0),(1 1,1.5 1,1 1.5,1 1))"}}),
            QStringList{"not_convex;COVERS;1;NULL;POINT (1 1)"});
  EXPECT_EQ(faults({{kSquare}, {kTouchingSquare}}, {{kSquare}, {kTouchingSquare}}),
            QStringList{"covers_meet;COVERS;1;2;POINT (2 2)"});
  EXPECT_EQ(faults({{kSquare}, {kFarTriangle}}, {{kSquare}}),
            QStringList{"uncovered;INPUT;2;NULL;POINT (10 0)"});
  EXPECT_EQ(faults({{kSquare}}, {{"POLYGON((0 0,2 0,3 3,0 2,0 0))"}}),
            QStringList{"too_large;COVERS;1;NULL;POINT (3 3)"});
}

TEST_F(Check, NeedsTheSegmentAndPointCoversToo) {
  const QString input = geoPackage({{kSquare}, {"LINESTRING(5 5,6 6)"}, {"POINT(9 0)"}});
  const QVariantMap covers =
      cover({{"INPUT", input}, {"OUTPUT_LINES", "memory:"}, {"OUTPUT_POINTS", "memory:"}}).results;
  QVariantMap parameters{
      {"INPUT", input}, {"COVERS", covers["OUTPUT"]}, {"COVER_LINES", covers["OUTPUT_LINES"]}};
  EXPECT_EQ(rows(run("check", parameters), {"fault", "feature_id"}), QStringList{"uncovered;3"});
  parameters["COVER_POINTS"] = covers["OUTPUT_POINTS"];
  EXPECT_TRUE(run("check", parameters).results["VALID"].toBool());
}

}  // namespace
}  // namespace convex_cover::testing
