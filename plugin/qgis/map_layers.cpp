#include "qgis/map_layers.h"

#include <qgsproject.h>
#include <qgsrenderer.h>

#include "qgis/conversions.h"
#include "qgis/resources.h"

namespace convex_cover {
namespace {

class Styler : public QgsProcessingLayerPostProcessorInterface {
 public:
  explicit Styler(qgis::MapLayer look) : look_(std::move(look)) {}

  void postProcessLayer(QgsMapLayer* mapLayer, QgsProcessingContext& /*context*/,
                        QgsProcessingFeedback* /*feedback*/) override {
    auto* layer = qobject_cast<QgsVectorLayer*>(mapLayer);
    if (layer == nullptr) return;
    // Any other renderer is one that the user has saved or chosen.
    if (!look_.style.empty() && layer->renderer() != nullptr &&
        layer->renderer()->type() == "singleSymbol") {
      bool loaded = false;
      layer->loadNamedStyle(resourcePath(toQt("styles/" + look_.style)), loaded, false,
                            QgsMapLayer::Symbology);
    }
    for (const auto& [name, alias] : look_.aliases) {
      layer->setFieldAlias(layer->fields().indexOf(toQt(name)), toQt(alias));
    }
  }

 private:
  qgis::MapLayer look_;
};

}  // namespace

void loadOnCompletion(const QString& layer, const QString& parameter,
                      const QgsProcessingOutputLayerDefinition& output, const qgis::MapLayer& look,
                      QgsProcessingContext& context) {
  context.addLayerToLoadOnCompletion(layer, {output.destinationName, output.destinationProject,
                                             parameter, QgsProcessingUtils::LayerHint::Vector});
  context.layerToLoadOnCompletionDetails(layer).setPostProcessor(new Styler(look));
}

void reloadLayers(const Strings& layerIds, QgsProject* project) {
  for (const std::string& id : layerIds) {
    QMetaObject::invokeMethod(project, [project, id] {
      auto* layer = project->mapLayer<QgsVectorLayer*>(toQt(id));
      if (layer == nullptr || !layer->isValid() || layer->isEditable()) return;
      compat::forgetOpenFile(layer->source().section('|', 0, 0));
      layer->reload();
      layer->updateExtents();
      layer->triggerRepaint();
    });
  }
}

}  // namespace convex_cover
