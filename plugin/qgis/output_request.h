#pragma once

#include "ogr/writing/outputs.h"
#include "qgis/compat.h"
#include "tools/tool.h"

namespace convex_cover {

/// What an output parameter asks for. Working it out changes nothing.
struct OutputRequest {
  /// Nothing if an optional output was left out. Fails for a place that cannot be written safely.
  static std::optional<OutputRequest> of(const Parameter& parameter,
                                         const QgsProcessingDestinationParameter& definition,
                                         const QVariantMap& values, QgsProcessingContext& context);

  const Parameter* parameter;
  Output output;
  QString title;
  QgsProject* loadsInto;  ///< Or null.
};

}  // namespace convex_cover
