#include <gdal.h>
#include <qgsprocessingmodelalgorithm.h>
#include <qgsprocessingprovider.h>
#include <qgsprocessingregistry.h>

#include <QIcon>
#include <QThread>
#include <algorithm>
#include <iostream>

#include "qgis/plugin_fixture.h"

namespace convex_cover::testing {
namespace {

using Host = PluginTest;

QgsProcessingRegistry& registry() {
  return *QgsApplication::processingRegistry();
}

/// Without the example models.
QList<const QgsProcessingAlgorithm*> tools() {
  QList<const QgsProcessingAlgorithm*> found;
  for (const auto* algorithm : registry().providerById("convexcover")->algorithms()) {
    if (dynamic_cast<const QgsProcessingModelAlgorithm*>(algorithm) == nullptr) found << algorithm;
  }
  return found;
}

TEST(Versions, AreThoseBuiltFor) {
  std::cout << "QGIS " << Qgis::version().toStdString() << ", Qt " << qVersion() << ", GDAL "
            << GDALVersionInfo("RELEASE_NAME") << '\n';
  EXPECT_EQ(Qgis::versionInt(), _QGIS_VERSION_INT);
}

TEST_F(Host, EverythingHasHelpAndAnIcon) {
  const QgsProcessingProvider* provider = registry().providerById("convexcover");
  EXPECT_TRUE(QFile::exists(provider->svgIconPath()));
  for (const QgsProcessingAlgorithm* algorithm : tools()) {
    EXPECT_NE(algorithm->shortHelpString(), "");
    for (const QgsProcessingParameterDefinition* parameter : algorithm->parameterDefinitions()) {
      EXPECT_NE(parameter->help(), "") << parameter->name().toStdString();
    }
  }
}

// Users' models depend on every line of the record. Lines may be added, never changed or removed.
TEST_F(Host, KeepsEveryPublicName) {
  QStringList present;
  const QString input = geoPackage({{kSquare}});
  const QString places = memoryLayer({{"POINT (0 0)"}}, {}, "Point");
  for (const QgsProcessingAlgorithm* algorithm : tools()) {
    QVariantMap parameters{{"INPUT", input}, {"COVERS", input}, {"TOLERANCE", 1}};
    parameters["FROM"] = places;
    parameters["CLAIM"] = "holds";
    for (const QgsProcessingParameterDefinition* parameter : algorithm->parameterDefinitions()) {
      const bool optional = parameter->flags().testFlag(compat::kOptional);
      present << QStringList{algorithm->id(),
                             "parameter",
                             parameter->name(),
                             parameter->type(),
                             optional ? "optional" : "required",
                             parameter->defaultValue().toString()}
                     .join(' ')
                     .trimmed();
      if (parameter->isDestination()) parameters[parameter->name()] = "TEMPORARY_OUTPUT";
    }
    const Outcome outcome = run(algorithm->name(), parameters);
    for (const QgsProcessingOutputDefinition* output : algorithm->outputDefinitions()) {
      const QString name = algorithm->id() + " output " + output->name();
      present << name + ' ' + output->type();
      if (output->type() != "outputVector") continue;
      for (const QgsField& field : layer(outcome.results[output->name()])->fields()) {
        present << name + " field " + field.name() + ' ' + QMetaType(compat::typeOf(field)).name();
      }
    }
  }
  QFile record(SOURCE_DIR "/tests/qgis/public_names.txt");
  ASSERT_TRUE(record.open(QIODevice::ReadOnly));
  QStringList recorded = QString(record.readAll()).trimmed().split('\n');
  for (const QString& line : recorded)
    EXPECT_TRUE(present.removeOne(line)) << "gone or changed: " << line.toStdString();
  EXPECT_TRUE(present.isEmpty()) << "add to the record:\n" << present.join('\n').toStdString();
}

TEST_F(Host, ProgressRisesThroughEveryPhase) {
  std::vector<double> shown;
  run("cover", {{"INPUT", memoryLayer(touchingSquares(20000, 2))}},
      [&](Log&, double percent) { shown.push_back(percent); });
  EXPECT_TRUE(std::ranges::is_sorted(shown));
  EXPECT_EQ(shown.back(), 100);
  for (const double phaseMiddle : {17, 45, 77}) {
    EXPECT_TRUE(std::ranges::any_of(
        shown, [&](double percent) { return std::abs(percent - phaseMiddle) < 5; }));
  }
}

TEST_F(Host, TheOutputIsTheSameOnAnyNumberOfThreads) {
  const QString input = geoPackage(touchingSquares(10000, 2) + touchingSquares(3000, 3));
  QList<QStringList> outputs;
  for (const int threads : {1, 2, 8}) {
    QgsApplication::setMaxThreads(threads);
    outputs << rows(cover({{"INPUT", input}}), {"cover_id", "source_ids", "$wkt"});
  }
  QgsApplication::setMaxThreads(-1);
  EXPECT_GT(outputs[0].size(), 5000);
  EXPECT_TRUE(outputs[0] == outputs[1] && outputs[0] == outputs[2]);
}

TEST_F(Host, AnAlgorithmOutlivesTheUnloadingOfItsPlugin) {
  const std::unique_ptr<QgsProcessingAlgorithm> inDialog(
      registry().createAlgorithmById("convexcover:cover"));
  const QgsProcessingProvider* registered = registry().providerById("convexcover");
  ASSERT_NE(inDialog->provider(), registered);
  const QVariantMap parameters{{"INPUT", memoryLayer(touchingSquares(2000))},
                               {"OUTPUT", "TEMPORARY_OUTPUT"}};
  EXPECT_TRUE(run("cover", parameters, [](Log&, double) { unloadPlugin(); }).ok);
  EXPECT_EQ(registry().providerById("convexcover"), nullptr);
  Log log;
  EXPECT_EQ(inDialog->run(parameters, context_, &log)["COVER_COUNT"].toInt(), 1);
  EXPECT_EQ(inDialog->id(), "convexcover:cover");
  EXPECT_TRUE(loadPlugin());
}

TEST_F(Host, SeveralRunsGoOnAtOnce) {
  struct Task {
    std::unique_ptr<QgsProcessingAlgorithm> algorithm{
        registry().createAlgorithmById("convexcover:cover")};
    QgsProcessingContext context;
    Log log;
    QVariantMap parameters;
    QVariantMap results;
    std::unique_ptr<QThread> thread;
  };
  const QString input = geoPackage(touchingSquares(5000, 2));
  std::array<Task, 3> tasks;
  for (Task& task : tasks) {
    task.parameters = {{"INPUT", input},
                       {"OUTPUT", path(QString("out%1.gpkg").arg(&task - tasks.data()))},
                       {"LABELLED", "memory:"}};
    ASSERT_TRUE(task.algorithm->prepare(task.parameters, task.context, &task.log));
    task.thread.reset(QThread::create([&task] {
      task.results = task.algorithm->runPrepared(task.parameters, task.context, &task.log);
    }));
  }
  for (Task& task : tasks) task.thread->start();
  for (Task& task : tasks) {
    task.thread->wait();
    task.algorithm->postProcess(task.context, &task.log);
    EXPECT_EQ(rowsOf(task.results["OUTPUT"], {"cover_id"}).size(), 5000);
  }
}

TEST_F(Host, OnlyProcessingExceptionsGetOut) {
  const QVariantMap parameters{{"INPUT", memoryLayer(touchingSquares(600))}};
  const auto logAfter = [&](auto exception) {
    const Outcome outcome = run("cover", parameters, [&](Log&, double) { throw exception; });
    EXPECT_FALSE(outcome.ok);
    return outcome.log;
  };
  EXPECT_TRUE(has(logAfter(std::bad_alloc()), "Out of memory"));
  EXPECT_TRUE(
      has(logAfter(std::length_error("more than 5 shapes")), "too large: more than 5 shapes"));
  EXPECT_TRUE(has(logAfter(42), "Unexpected error"));
}

}  // namespace
}  // namespace convex_cover::testing
