#pragma once

#include "ogr/writing/outputs.h"
#include "qgis/compat.h"

// The outputs that go through one of QGIS's data providers.
namespace convex_cover {

Output memoryOutput(const std::string& parameter, const QString& title,
                    QgsProcessingContext& context);

/// `uri` is a layer's source.
Output postgresLayerOutput(const std::string& parameter, const QString& uri);
Output appendedOutput(const std::string& parameter, const QString& provider, const QString& uri,
                      const QgsRemappingSinkDefinition& mapping, QgsProcessingContext& context);

}  // namespace convex_cover
