#pragma once

#include "qgis/compat.h"
#include "tools/arguments.h"

namespace convex_cover {

/// The caller owns the result.
QgsProcessingParameterDefinition* newDefinition(const Parameter& parameter, const Tool& tool);

/// The values of all parameters that are neither layers nor outputs.
Arguments readArguments(const Tool& tool, const QgsProcessingAlgorithm& algorithm,
                        const QVariantMap& values, QgsProcessingContext& context);

bool isLeftOut(const QVariant& value);

}  // namespace convex_cover
