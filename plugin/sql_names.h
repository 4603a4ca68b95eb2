#pragma once

#include <QString>

namespace convex_cover {

/// The name of a table or column, safe to put in SQL.
inline QString quotedName(QString name) {
  return '"' + name.replace('"', "\"\"") + '"';
}

}  // namespace convex_cover
