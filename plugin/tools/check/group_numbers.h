#pragma once

#include <unordered_map>

#include "data/source.h"

namespace convex_cover {

/// Numbers the groups of the input, and finds them again in covers that have been through a file
/// format, which may have changed the fields' names and types.
class GroupNumbers {
 public:
  /// Fails if the input lacks one of the fields.
  GroupNumbers(const Source& input, const std::vector<std::string>& names);

  /// Their indices in the input. Empty if there are no groups.
  const std::vector<int>& inputFields() const { return indices_; }

  /// For the values of inputFields().
  std::uint32_t numberOf(std::span<const Value> values);

  /// Appends a number for each part of each feature; a group that the input lacks gets a new one.
  /// Fails if there are features but no such fields.
  void readCovers(Source& covers, Progress& progress, std::vector<std::uint32_t>& numbers);

 private:
  /// -1 if there is none.
  int findInCovers(const Fields& fields, std::size_t group) const;

  std::vector<int> indices_;
  Fields fields_;
  std::unordered_map<std::string, std::uint32_t> byText_;
  std::unordered_map<std::string, std::uint32_t> byRoughText_;
};

/// The fields that follow a cover's own, which in a layer written by Convex cover are its groups.
Fields groupFieldsOf(const Fields& coverFields);

}  // namespace convex_cover
