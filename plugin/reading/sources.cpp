#include "reading/sources.h"

#include <algorithm>
#include <numeric>

#include "messages.h"

namespace convex_cover {

void SourceIds::add(const QVariant& value, qint64 featureId) {
  if (!areLists_) return ids_.push_back(toId(value));
  if (!appendList(value, ids_)) {
    fail(tr("The ID of feature %1 is not a JSON array. Choose a field such as source_ids, from a "
            "format that holds whole lists, or turn off IDS_ARE_LISTS.")
             .arg(featureId));
  }
  starts_.push_back(ids_.size());
}

void SourceIds::warnOfAmbiguity(Progress& progress) const {
  const auto nulls = std::ranges::count(ids_, Id());
  if (nulls > 0) {
    progress.warn(
        tr("%1 feature(s) have a NULL ID. They are covered, and listed as null.").arg(nulls));
  }
  // The parts of one source may lie in several covers, so lists repeat IDs by design.
  const auto notRising = [](const Id& a, const Id& b) { return !isBefore(a, b); };
  if (areLists_ || std::ranges::adjacent_find(ids_, notRising) == ids_.end()) return;

  std::vector<Id> sorted = ids_;
  std::ranges::sort(sorted, [&](const Id& a, const Id& b) {
    progress.tick();
    return isBefore(a, b);
  });
  const auto repeat = std::adjacent_find(sorted.begin() + nulls, sorted.end());
  if (repeat == sorted.end()) return;
  const QString example = toJson(*repeat);
  const auto repeats = sorted.end() - std::unique(repeat, sorted.end());
  progress.warn(tr("IDs repeat: %1 feature(s) have the ID of an earlier one, such as %2. To tell "
                   "them apart, choose an ID field whose values are unique.")
                    .arg(QString::number(repeats), example));
}

std::vector<std::uint32_t> GroupValues::numbers(const LayerShapes& layer,
                                                Progress& progress) const {
  if (fieldCount_ == 0) return {};
  std::vector<Id> keys(values_.size());
  std::ranges::transform(values_, keys.begin(), toId);
  const auto comesFirst = [&](std::uint32_t a, std::uint32_t b) {
    progress.tick();
    return std::ranges::lexicographical_compare(
        std::span(keys).subspan(a * fieldCount_, fieldCount_),
        std::span(keys).subspan(b * fieldCount_, fieldCount_), isBefore);
  };
  std::vector<std::uint32_t> order(layer.featureCount);
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::sort(order, comesFirst);
  std::vector<std::uint32_t> ofFeature(order.size());
  for (std::size_t i = 1; i < order.size(); ++i) {
    ofFeature[order[i]] = ofFeature[order[i - 1]] + (comesFirst(order[i - 1], order[i]) ? 1 : 0);
  }
  std::vector<std::uint32_t> ofShape = layer.featureOf;
  for (std::uint32_t& number : ofShape) number = ofFeature[number];
  return ofShape;
}

}  // namespace convex_cover
