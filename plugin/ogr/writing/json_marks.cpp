#include "ogr/writing/json_marks.h"

#include <fstream>

#include "ogr/paths.h"

namespace convex_cover {

void JsonMarks::mark(std::span<Value> values, const Table& table) {
  for (int i = 0; i < std::ssize(values); ++i) {
    auto* text = std::get_if<std::string>(&values[i]);
    const FieldType type = table.fields[i].type;
    if (text == nullptr || i == table.listField) continue;
    if (type == FieldType::kReal && text->find('n') != text->npos) {
      values[i] = {};  // JSON has no nan and no inf.
    } else if (type == FieldType::kReal) {
      *text = mark_ + '<' + *text + (text->find_first_of(".e") == text->npos ? ".0>" : ">");
      isUsed_ = true;
    } else if (type == FieldType::kText && (text->starts_with('[') || text->starts_with('{'))) {
      text->insert(0, mark_);
      isUsed_ = true;
    }
  }
}

bool JsonMarks::unmark(const std::string& path) const {
  if (!isUsed_) return true;
  std::ifstream from(toPath(path), std::ios::binary);
  std::ofstream to(toPath(path + mark_), std::ios::binary);
  for (std::string line; std::getline(from, line);) {
    for (std::size_t at = 0; (at = line.find(mark_, at)) != line.npos;) {
      line.erase(at, mark_.size());
      if (line[at] == '<' && line.find(">\"", at) != line.npos)
        line.erase(line.find('>', at), 2).erase(at - 1, 2);
    }
    to << line << '\n';
  }
  const bool isRead = from.eof();
  from.close();
  to.close();
  fs::rename(toPath(path + mark_), toPath(path));
  return isRead && to;
}

}  // namespace convex_cover
