#pragma once

#include <QString>

namespace convex_cover {

/// Both are set when the plugin loads.
inline QString pluginFolder;
inline bool isInDesktop = false;

inline QString resourcePath(const QString& name) {
  return pluginFolder + '/' + name;
}

}  // namespace convex_cover
