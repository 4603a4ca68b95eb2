#include "tools/check/group_numbers.h"

#include <algorithm>
#include <cmath>

#include "tools/reading/ids.h"
#include "tools/reading/shape_reader.h"

namespace convex_cover {
namespace {

std::string exactText(const Value& value, FieldType type) {
  return isNull(value) ? "" : '=' + toText(toId(value, type), FieldType::kText);
}

/// What is left of a value in the formats that keep least.
std::string roughText(const Value& value, FieldType type) {
  const std::string whole = toText(value, type);
  std::string_view text = trimmed(whole);
  if (text.starts_with('\'')) text = trimmed(text.substr(1));
  if (text == "true" || text == "false") return text == "true" ? "1" : "0";
  const std::optional<double> number = parseReal(text);
  return number && *number != std::floor(*number) ? fixedDigits(*number, 9) : std::string(text);
}

template <class TextOf>
std::string keyOf(std::span<const Value> values, const Fields& fields, TextOf textOf) {
  std::string key;
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const std::string text = textOf(values[i], fields[i].type);
    key += std::to_string(text.size()) + ':' + text;
  }
  return key;
}

/// Whether `written` could be the name once it has been cut short, numbered, or both.
bool isFormOf(const std::string& written, const std::string& name) {
  const std::size_t stem = written.find_last_not_of("_0123456789") + 1;
  return toLower(name).starts_with(toLower(written.substr(0, stem)));
}

}  // namespace

Fields groupFieldsOf(const Fields& coverFields) {
  const int last = findField(coverFields, "perimeter");
  return last < 0 ? Fields() : Fields(coverFields.begin() + last + 1, coverFields.end());
}

GroupNumbers::GroupNumbers(const Source& input, const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    const int index = input.fieldIndex(name);
    if (std::ranges::count(indices_, index) > 0) continue;
    indices_.push_back(index);
    fields_.push_back(input.fields[index]);
  }
}

std::uint32_t GroupNumbers::numberOf(std::span<const Value> values) {
  const auto [entry, isNew] =
      byText_.try_emplace(keyOf(values, fields_, exactText), byText_.size());
  if (isNew) byRoughText_.try_emplace(keyOf(values, fields_, roughText), entry->second);
  return entry->second;
}

int GroupNumbers::findInCovers(const Fields& fields, std::size_t group) const {
  const std::string& name = fields_[group].name;
  const Fields added = groupFieldsOf(fields);
  const int own = static_cast<int>(fields.size() - added.size());
  if (const int index = findField(added, name); index >= 0) return own + index;
  if (group < added.size() && isFormOf(added[group].name, name)) return own + group;
  return findField(fields, name);
}

void GroupNumbers::readCovers(Source& covers, Progress& progress,
                              std::vector<std::uint32_t>& numbers) {
  std::vector<int> indices;
  Fields fields;
  const Field* missing = nullptr;
  for (std::size_t group = 0; group < fields_.size(); ++group) {
    const int index = findInCovers(covers.fields, group);
    if (index < 0) {
      missing = &fields_[group];
    } else {
      indices.push_back(index);
      fields.push_back(covers.fields[index]);
    }
  }
  readParts(covers, indices, progress, [&](const Record& record, const Parts& parts) {
    if (missing != nullptr) {
      fail(
          "{} has no field “{}”, so the groups of its covers are not known. Give covers that were "
          "made with the same {GROUP_FIELDS}, or leave that empty.",
          named(covers.parameter), missing->name);
    }
    std::string key = keyOf(record.values, fields, exactText);
    std::uint32_t number = byText_.size();
    if (!byText_.contains(key)) {
      const auto rough = byRoughText_.find(keyOf(record.values, fields, roughText));
      if (rough != byRoughText_.end()) number = rough->second;
    }
    number = byText_.try_emplace(std::move(key), number).first->second;
    numbers.insert(numbers.end(), parts.list.size(), number);
  });
}

}  // namespace convex_cover
