#include "ogr/writing/json_text.h"

#include <fstream>

#include "ogr/paths.h"
#include "support/text.h"

namespace convex_cover {

std::span<const Value> JsonTextGuard::marked(std::span<const Value> values, const Table& table) {
  for (int i = 0; i < std::ssize(values); ++i) {
    const auto* text = std::get_if<std::string>(&values[i]);
    if (text == nullptr || table.fields[i].type != FieldType::kText || i == table.listField ||
        !(text->starts_with('[') || text->starts_with('{'))) {
      continue;
    }
    if (values.data() != values_.data()) values_.assign(values.begin(), values.end());
    values_[i] = mark_ + *text;
    values = values_;
  }
  return values;
}

bool JsonTextGuard::unmark(const std::string& path) const {
  if (values_.empty()) return true;
  std::ifstream from(toPath(path), std::ios::binary);
  std::ofstream to(toPath(path + mark_), std::ios::binary);
  for (std::string line; std::getline(from, line);) to << replaced(line, mark_, "") << '\n';
  const bool isRead = from.eof();
  from.close();
  to.close();
  fs::rename(toPath(path + mark_), toPath(path));
  return isRead && to;
}

}  // namespace convex_cover
