#pragma once

#include "tables/header.h"

namespace convex_cover {

/// Gives a file's next bytes: as many as asked for, until it ends.
using ByteStream = std::function<std::string(std::size_t count)>;

/// A file of CSV or the like, in UTF-16, UTF-32, or any encoding that extends ASCII.
struct TextFile {
  std::function<ByteStream()> open;

  /// Turns a value into UTF-8. It is not called if the file starts with a byte-order mark.
  std::function<void(std::string&)> decode;

  /// With 0, it is taken from a sep= line, or is the one that gives the best header.
  char separator = 0;
};

/// Spaces round a bare value are dropped. Quotes are plain characters if the rows are of one width
/// only when read so. Fails for a NUL character, and for quotes that make no sense either way.
CellRows rowsOfText(TextFile file, const std::string& parameter, const ReadingHints& hints,
                    Progress& progress);

}  // namespace convex_cover
