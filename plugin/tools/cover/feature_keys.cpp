#include "tools/cover/feature_keys.h"

#include <algorithm>
#include <numeric>

#include "data/json.h"
#include "support/message.h"

namespace convex_cover {

bool SourceIds::add(const Value& value, FieldType type) {
  if (!areLists_) {
    ids_.add(toId(value, type));
    return true;
  }
  const std::optional<std::vector<Value>> items = parseJsonArray(toText(value, type));
  if (!items) return false;
  for (const Value& item : *items) ids_.add(toId(item, FieldType::kText));
  starts_.push_back(ids_.size());
  return true;
}

void SourceIds::warnOfAmbiguity(Progress& progress) const {
  const IdColumn::Ambiguity found = ids_.findAmbiguity(progress);
  if (found.nulls > 0) {
    progress.warn(say(
        "{} {feature has|features have} a NULL ID. {It is|They are} covered, and listed as null.",
        found.nulls));
  }
  // The parts of one source may lie in several covers, so lists repeat IDs by design.
  if (areLists_ || found.repeats == 0) return;
  progress.warn(
      say("IDs repeat: {} {feature has|features have} the ID of an earlier one, such as {}. To "
          "tell them "
          "apart, choose an ID field whose values are unique.",
          found.repeats, toJson(found.example)));
}

void GroupValues::add(std::span<const Value> values) {
  if (fields_.empty()) return;
  std::string key;
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    appendJson(toId(values[i], fields_[i].type), key);
    key += ',';
  }
  const auto [entry, isNew] = combinations_.try_emplace(std::move(key), combinations_.size());
  if (isNew) values_.insert(values_.end(), values.begin(), values.begin() + fields_.size());
  combinationOf_.push_back(entry->second);
}

std::span<const Value> GroupValues::of(std::size_t feature) const {
  if (fields_.empty()) return {};
  return std::span(values_).subspan(combinationOf_[feature] * fields_.size(), fields_.size());
}

std::vector<std::uint32_t> GroupValues::numbers(std::span<const std::uint32_t> featureOfShape,
                                                Progress& progress) const {
  const std::size_t width = fields_.size();
  if (width == 0) return {};
  std::vector<Id> keys(values_.size());
  for (std::size_t i = 0; i < keys.size(); ++i) keys[i] = toId(values_[i], fields_[i % width].type);
  std::vector<std::uint32_t> order(combinations_.size());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::sort(order, [&](std::uint32_t a, std::uint32_t b) {
    progress.tick();
    return std::ranges::lexicographical_compare(std::span(keys).subspan(a * width, width),
                                                std::span(keys).subspan(b * width, width),
                                                isBefore);
  });
  std::vector<std::uint32_t> ranks(order.size());
  for (std::uint32_t rank = 0; rank < order.size(); ++rank) ranks[order[rank]] = rank;
  std::vector<std::uint32_t> numbers(featureOfShape.size());
  std::ranges::transform(featureOfShape, numbers.begin(),
                         [&](std::uint32_t feature) { return ranks[combinationOf_[feature]]; });
  return numbers;
}

int idFieldOf(const Source& source, Run& run) {
  const std::string name = run.arguments.text("ID_FIELD");
  const bool areLists =
      run.arguments.tool().find("IDS_ARE_LISTS") != nullptr && run.arguments.flag("IDS_ARE_LISTS");
  if (source.mergedIdField >= 0 && !areLists) return source.mergedIdField;
  if (!name.empty()) return source.fieldIndex(name);
  if (areLists) {
    fail("{IDS_ARE_LISTS} needs an ID field. Set {ID_FIELD}, for instance to source_ids.");
  }
  if (source.isTemporary) {
    run.progress.warn(
        "The input is a temporary layer, which numbers its features afresh. For IDs that match "
        "your data, choose an ID field.");
  }
  return -1;
}

}  // namespace convex_cover
