#pragma once

#include <qgsexception.h>

#include <QCoreApplication>
#include <QString>

namespace convex_cover {

inline QString tr(const char* text) {
  return QCoreApplication::translate("ConvexCover", text);
}

/// Ends the run. The message names the cause and the remedy.
[[noreturn]] inline void fail(const QString& message) {
  throw QgsProcessingException(message);
}

}  // namespace convex_cover
