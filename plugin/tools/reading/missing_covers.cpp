#include "tools/reading/missing_covers.h"

#include <algorithm>

#include "data/json.h"
#include "support/message.h"

namespace convex_cover {
namespace {

/// IDs that may have counted up by one.
class Numbers {
 public:
  void add(const Value& value) {
    const std::optional<std::int64_t> number = parseInteger(toText(value, FieldType::kText));
    areCounted_ &= number >= 0;
    if (number > 0) numbers_.push_back(*number);
  }

  /// How many are missing from 1 to the greatest. 0 if there are over `most` for each that is
  /// there.
  std::int64_t gaps(std::int64_t most) {
    if (!areCounted_ || numbers_.empty()) return 0;
    std::ranges::sort(numbers_);
    numbers_.erase(std::unique(numbers_.begin(), numbers_.end()), numbers_.end());
    const std::int64_t missing = numbers_.back() - std::ssize(numbers_);
    return missing / std::ssize(numbers_) < most ? missing : 0;
  }

 private:
  std::vector<std::int64_t> numbers_;
  bool areCounted_ = true;
};

}  // namespace

bool warnOfMissingCovers(Source& source, Progress& progress) {
  const std::vector<int> fields{findField(source.fields, "cover_id"),
                                findField(source.fields, "source_ids")};
  if (std::ranges::min(fields) < 0) return false;
  Numbers covers;
  Numbers sources;
  source.read(fields, progress, [&](const Record& record) {
    covers.add(record.values[0]);
    const std::string list = toText(record.values[1], source.fields[fields[1]].type);
    for (const Value& id : parseJsonArray(list).value_or(std::vector<Value>(1))) sources.add(id);
  });
  if (const std::int64_t missing = covers.gaps(INT64_MAX); missing > 0) {
    progress.warn(
        say("{} {cover is|covers are} missing from {}, as the gaps in cover_id show, and so from "
            "the result. "
            "Unless you meant that, give all the covers.",
            missing, named(source.parameter)));
    return true;
  }
  // Segments and points are numbered last, so they leave no gap in cover_id. Sparse IDs, such as
  // those of OpenStreetMap, show nothing.
  const std::int64_t missing = sources.gaps(4);
  if (missing == 0) return false;
  progress.warn(
      say("Covers may be missing from {}, and so from the result: source_ids skips {} ID{|s}. "
          "Convex cover writes segments and points apart from the polygons, after them in "
          "cover_id. To have them in, run it with a margin.",
          named(source.parameter), missing));
  return true;
}

}  // namespace convex_cover
