// The Processing provider, and the two functions that the Python loader calls.
#include <qgsprocessingmodelalgorithm.h>
#include <qgsprocessingprovider.h>
#include <qgsprocessingregistry.h>

#include <QApplication>
#include <QDir>
#include <QUrl>
#include <QWidget>
#include <algorithm>

#include "qgis/algorithm.h"

namespace convex_cover {
namespace {

/// A model that comes with the plugin. Its id is the name of its file. An earlier one stays only
/// for the scripts that call it.
class ExampleModel : public QgsProcessingModelAlgorithm {
 public:
  explicit ExampleModel(const QFileInfo& file)
      : file_(file), isLoaded_(fromFile(file.filePath())) {}

  bool isLoaded() const { return isLoaded_; }
  QString name() const override { return file_.completeBaseName(); }
  compat::AlgorithmFlags flags() const override {
    const compat::AlgorithmFlags own = QgsProcessingModelAlgorithm::flags();
    return group().startsWith("Earlier") ? own | compat::kNotInToolbox : own;
  }
  QString helpUrl() const override {
    return QUrl::fromLocalFile(resourcePath("manual/cover.html")).toString();
  }

 private:
  QgsProcessingAlgorithm* createInstance() const override { return new ExampleModel(file_); }

  QFileInfo file_;
  bool isLoaded_;
};

class Provider : public QgsProcessingProvider {
 public:
  QString id() const override { return "convexcover"; }
  QString name() const override { return "Convex Cover"; }
  QIcon icon() const override { return QIcon(svgIconPath()); }
  QString svgIconPath() const override { return resourcePath("icon.svg"); }
  QString versionInfo() const override { return CONVEX_COVER_VERSION; }

  /// A twin that is never registered and never deleted. Open dialogs and running tasks hold copies
  /// of algorithms, and those must not point to a provider that unloading deletes.
  static Provider& lasting() {
    static auto* const twin = new Provider;
    return *twin;
  }

 protected:
  void loadAlgorithms() override {
    for (const Tool& tool : tools()) add(new Algorithm(tool));
    // A model finds its steps in the registry, so it loads only once this provider is there.
    if (QgsApplication::processingRegistry()->providerById(id()) != this) return;
    for (const QFileInfo& file : QDir(resourcePath("models")).entryInfoList({"*.model3"})) {
      auto model = std::make_unique<ExampleModel>(file);
      if (model->isLoaded()) add(model.release());
    }
  }

 private:
  void add(QgsProcessingAlgorithm* algorithm) {
    if (addAlgorithm(algorithm)) algorithm->setProvider(&lasting());
  }
};

}  // namespace
}  // namespace convex_cover

/// `folder` is the plugin's, in UTF-8. Returns whether the provider is now registered.
extern "C" Q_DECL_EXPORT bool convex_cover_load(const char* folder) noexcept {
  try {
    using namespace convex_cover;
    if (pluginFolder.isEmpty()) pluginFolder = QString::fromUtf8(folder);
    QgsProcessingRegistry& registry = *QgsApplication::processingRegistry();
    if (registry.providerById(Provider::lasting().id()) != nullptr) return true;
    isInDesktop = std::ranges::any_of(QApplication::topLevelWidgets(), [](const QWidget* window) {
      return window->inherits("QgisApp");
    });
    auto* provider = new Provider;
    if (!registry.addProvider(provider)) return false;
    provider->refreshAlgorithms();
    return true;
  } catch (...) {
    return false;
  }
}

extern "C" Q_DECL_EXPORT void convex_cover_unload() noexcept {
  QgsApplication::processingRegistry()->removeProvider(convex_cover::Provider::lasting().id());
}
