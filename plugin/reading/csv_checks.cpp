#include "reading/csv_checks.h"

#include <QFile>
#include <QRegularExpression>

namespace convex_cover {

bool endsInsideQuotes(const QString& path) {
  QFile file(path);
  // A lone quote in a bare value is no fault, so a file that ends its last line is taken as whole.
  if (!file.open(QIODevice::ReadOnly) || file.size() == 0 || !file.seek(file.size() - 1) ||
      file.read(1) == "\n" || !file.seek(0)) {
    return false;
  }
  qint64 quotes = 0;
  for (QByteArray block; !(block = file.read(1 << 20)).isEmpty();) quotes += block.count('"');
  return quotes % 2 == 1;
}

UnreadWkt classifyUnreadWkt(const QString& text) {
  static const QRegularExpression empty(R"((?i)^\s*(POINT[ ZM]*\((\s*nan){2,4}\s*\))?\s*$)");
  static const QRegularExpression notFinite(R"((?i)\b(nan|inf|infinity)\b)");
  if (empty.match(text).hasMatch()) return UnreadWkt::kEmpty;
  return notFinite.match(text).hasMatch() ? UnreadWkt::kNotFinite : UnreadWkt::kMalformed;
}

}  // namespace convex_cover
