#pragma once

#include "qgis/compat.h"
#include "tools/tool.h"

namespace convex_cover {

/// The caller owns the result.
QgsProcessingParameterDefinition* newDefinition(const Parameter& parameter, const Tool& tool);

/// A file or a folder, or something in an archive that is one.
bool namesFile(const QVariant& value);

}  // namespace convex_cover
