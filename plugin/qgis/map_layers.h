#pragma once

#include "job/qgis/facts.h"
#include "qgis/compat.h"

// What the user sees of the outputs.
namespace convex_cover {

/// Has Processing add the layer to the project, with its style and its fields' aliases.
void loadOnCompletion(const QString& layer, const QString& parameter,
                      const QgsProcessingOutputLayerDefinition& output, const qgis::MapLayer& look,
                      QgsProcessingContext& context);

/// On any thread.
void reloadLayers(const Strings& layerIds, QgsProject* project);

}  // namespace convex_cover
