#include "reading/csv_checks.h"

#include <QFile>
#include <QRegularExpression>

#include "messages.h"

namespace convex_cover {

QString findCsvDamage(const QString& path) {
  QFile file(path);
  if (!file.open(QIODevice::ReadOnly)) return {};
  qint64 quotes = 0;
  bool endsLine = true;
  for (QByteArray block; !(block = file.read(1 << 20)).isEmpty();) {
    if (block.contains('\0')) return tr("it holds a NUL character, which cuts its row short");
    quotes += block.count('"');
    endsLine = block.endsWith('\n');
  }
  // A lone quote in a bare value is no fault, so a file that ends its last line is taken as whole.
  return quotes % 2 == 1 && !endsLine ? tr("it ends inside a quoted value") : QString();
}

UnreadWkt classifyUnreadWkt(const QString& text) {
  static const QRegularExpression empty(R"((?i)^\s*(POINT[ ZM]*\((\s*nan){2,4}\s*\))?\s*$)");
  static const QRegularExpression notFinite(R"((?i)\b(nan|inf|infinity)\b)");
  if (empty.match(text).hasMatch()) return UnreadWkt::kEmpty;
  return notFinite.match(text).hasMatch() ? UnreadWkt::kNotFinite : UnreadWkt::kMalformed;
}

}  // namespace convex_cover
