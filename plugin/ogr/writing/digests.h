#pragma once

#include "data/value.h"
#include "geometry/wkb_reader.h"

// Sums of hashes, which do not depend on order: formats reorder features and reverse rings.
namespace convex_cover {

class VertexDigest {
 public:
  void add(std::span<const unsigned char> wkb);
  std::uint64_t value() const { return sum_; }

 private:
  Parts parts_;
  std::uint64_t sum_ = 0;
};

/// Of one field's values. Spellings of one value count alike, such as 3, 3.0 and "3" for a number.
struct ValueDigest {
  void add(const Value& value);

  FieldType type;  ///< As it was written.
  std::uint64_t sum = 0;
  std::size_t emptyTexts = 0;  ///< They are not in the sum, and nor are NULLs.
};

}  // namespace convex_cover
