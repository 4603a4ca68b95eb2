#include "qgis/map_layers.h"

#include <qgsdatasourceuri.h>
#include <qgsproject.h>
#include <qgsproviderregistry.h>
#include <qgsrenderer.h>

#include "qgis/conversions.h"
#include "qgis/resources.h"

namespace convex_cover {
namespace {

class Dresser : public QgsProcessingLayerPostProcessorInterface {
 public:
  Dresser(QString style, Fields fields) : style_(std::move(style)), fields_(std::move(fields)) {}

  void postProcessLayer(QgsMapLayer* mapLayer, QgsProcessingContext& /*context*/,
                        QgsProcessingFeedback* /*feedback*/) override {
    auto* layer = qobject_cast<QgsVectorLayer*>(mapLayer);
    if (layer == nullptr) return;
    // Any other renderer is one that the user has saved or chosen.
    if (!style_.isEmpty() && layer->renderer() != nullptr &&
        layer->renderer()->type() == "singleSymbol") {
      bool loaded = false;
      layer->loadNamedStyle(resourcePath("styles/" + style_), loaded, false,
                            QgsMapLayer::Symbology);
    }
    for (const Field& field : fields_) {
      const int index = layer->fields().indexOf(toQt(field.name));
      if (index >= 0 && !field.alias.empty()) layer->setFieldAlias(index, toQt(field.alias));
    }
  }

 private:
  QString style_;
  Fields fields_;
};

/// It errs towards yes: a reload does no harm.
bool mayShow(const QgsVectorLayer& layer, const Place& place) {
  if (layer.providerType() == "postgres") {
    return !place.database.empty() && QgsDataSourceUri(layer.source()).table() == toQt(place.table);
  }
  const QVariantMap parts =
      QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source());
  return Place{parts.value("path").toString().toStdString()}.isChangedBy(place);
}

}  // namespace

void loadOnCompletion(const QString& layer, const OutputRequest& request, const Fields& fields,
                      QgsProcessingContext& context) {
  context.addLayerToLoadOnCompletion(
      layer, {request.title, request.loadsInto, toQt(request.parameter->name),
              QgsProcessingUtils::LayerHint::Vector});
  context.layerToLoadOnCompletionDetails(layer).setPostProcessor(
      new Dresser(toQt(request.parameter->style), fields));
}

void reloadLayersAt(const Place& place, const QString& result, QgsProject* project) {
  if (place.file.empty() && place.database.empty()) return;
  // QGIS shares open files between layers, and one that it opened earlier lacks the new table.
  for (const QString& path : {result.section('|', 0, 0), toQt(place.file)})
    compat::forgetOpenFile(path);
  if (project == nullptr) return;
  QMetaObject::invokeMethod(project, [project, place] {
    for (QgsVectorLayer* layer : project->layers<QgsVectorLayer*>()) {
      if (!layer->isValid() || layer->isEditable() || !mayShow(*layer, place)) continue;
      compat::forgetOpenFile(layer->source().section('|', 0, 0));
      layer->reload();
      layer->updateExtents();
      layer->triggerRepaint();
    }
  });
}

}  // namespace convex_cover
