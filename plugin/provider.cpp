// The Processing provider, and the two functions that the Python loader calls.
#include <qgsprocessingprovider.h>
#include <qgsprocessingregistry.h>

#include <QIcon>

#include "algorithms/algorithm.h"
#include "resources.h"

namespace convex_cover {
namespace {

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
    for (Algorithm* algorithm :
         {newCoverAlgorithm(), newSeparatorsAlgorithm(), newCheckAlgorithm()}) {
      if (addAlgorithm(algorithm)) algorithm->setProvider(&lasting());
    }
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
    return registry.providerById(Provider::lasting().id()) != nullptr ||
           registry.addProvider(new Provider);
  } catch (...) {
    return false;
  }
}

extern "C" Q_DECL_EXPORT void convex_cover_unload() noexcept {
  QgsApplication::processingRegistry()->removeProvider(convex_cover::Provider::lasting().id());
}
