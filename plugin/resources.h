#pragma once

#include <QString>

namespace convex_cover {

/// Set once, when the plugin loads.
inline QString pluginFolder;

inline QString resourcePath(const QString& name) {
  return pluginFolder + '/' + name;
}

}  // namespace convex_cover
