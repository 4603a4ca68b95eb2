#pragma once

#include "job/qgis/provider.h"
#include "qgis/compat.h"

namespace convex_cover {

/// `output` is the value of the parameter.
std::unique_ptr<qgis::Sink> newSink(const qgis::Writing& writing,
                                    const QgsProcessingOutputLayerDefinition& output,
                                    QgsProcessingContext& context);

}  // namespace convex_cover
