#include "ogr/reading/json_sequence.h"

#include "data/source.h"
#include "ogr/gdal_api.h"
#include "support/message.h"

namespace convex_cover {

std::int64_t countJsonRecords(const std::string& path, const std::string& parameter,
                              Progress& progress) {
  constexpr char kRecordSeparator = '\x1E';
  std::int64_t count = 0;
  std::int64_t depth = 0;
  bool isInString = false;
  bool isEscaped = false;
  const auto requireWhole = [&] {
    if (depth != 0 || isInString) failReading(parameter, say("record {} is cut short", count + 1));
  };
  FileReader file(path);
  for (std::string block; !(block = file.read()).empty(); progress.report(0)) {
    for (const char c : block) {
      if (c == kRecordSeparator || (c == '\n' && isInString)) requireWhole();
      if (isInString) {
        isInString = isEscaped || c != '"';
        isEscaped = !isEscaped && c == '\\';
      } else if (c == '"') {
        isInString = true;
      } else if (c == '{') {
        ++depth;
      } else if (c == '}' && --depth == 0) {
        ++count;
      }
    }
  }
  requireWhole();
  return count;
}

}  // namespace convex_cover
