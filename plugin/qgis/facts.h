#pragma once

#include "job/qgis/facts.h"
#include "qgis/compat.h"

// What QGIS knows of layers and values, as a job wants it.
namespace convex_cover {

qgis::Uri uriFacts(const QString& provider, const QString& uri);

/// `features` are those of the layer that are asked for.
qgis::LayerFacts layerFacts(const QgsVectorLayer& layer, const QgsFeatureSource& features);

qgis::ValueFacts valueFacts(const QgsProcessingParameterDefinition& parameter,
                            const QVariantMap& values, QgsProcessingContext& context);

}  // namespace convex_cover
