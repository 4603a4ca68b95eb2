#pragma once

#include "support/message.h"
#include "support/progress.h"

namespace convex_cover {

/// How the columns of a table in a database differed from those of the rows that replaced its own.
struct ColumnChanges {
  Strings added;
  Strings retyped;
  Strings unfilled;

  void report(const std::string& table, Progress& progress) const {
    if (!added.empty()) progress.inform(say("“{}” has new columns: {}.", table, listSome(added)));
    if (!retyped.empty()) {
      progress.inform(say("Columns of “{}” have a new type or CRS, to hold the result: {}.", table,
                          listSome(retyped)));
    }
    if (!unfilled.empty()) {
      progress.inform(
          say("“{}” keeps columns that the result lacks, with NULL or their default: {}.", table,
              listSome(unfilled)));
    }
  }
};

}  // namespace convex_cover
