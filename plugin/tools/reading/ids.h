#pragma once

#include "data/source.h"

namespace convex_cover {

/// A source's ID. A real number with no fraction is kept as an integer, so equal IDs compare equal.
using Id = Value;

Id toId(const Value& value, FieldType type);

/// NULL first, then numbers by value, then text.
bool isBefore(const Id& a, const Id& b);

/// As a value of a field of the given type, which IdColumn::commonType() gave.
Value toValue(const Id& id, FieldType type);

/// A list of IDs. It takes no memory while they count up by one, and 8 bytes each while all are
/// integers.
class IdColumn {
 public:
  void add(Id id);
  std::size_t size() const { return counted_ + integers_.size() + mixed_.size(); }
  Id operator[](std::size_t i) const {
    if (counted_ > 0) return first_ + static_cast<std::int64_t>(i);
    return mixed_.empty() ? Id(integers_[i]) : mixed_[i];
  }
  const void* addressOf(std::size_t i) const {
    if (counted_ > 0) return this;
    return mixed_.empty() ? static_cast<const void*>(integers_.data() + i) : mixed_.data() + i;
  }

  /// The narrowest of kInteger64, kReal and kText that holds all of them unchanged.
  FieldType commonType() const;

  struct Ambiguity {
    std::size_t nulls = 0;
    std::size_t repeats = 0;  ///< Of IDs other than NULL.
    Id example;               ///< One that repeats.
  };
  Ambiguity findAmbiguity(Progress& progress) const;

 private:
  // At most one of the three forms is in use.
  std::int64_t first_ = 0;
  std::size_t counted_ = 0;
  std::vector<std::int64_t> integers_;
  std::vector<Id> mixed_;
};

}  // namespace convex_cover
