#pragma once

#include "data/source.h"

namespace convex_cover {

/// A kind of layer that a tool writes, other than the least covers.
struct Product {
  const char* field;  ///< Its layers have both fields, in this order.
  const char* otherField;
  const char* what;
  bool holdsInput = false;
};

/// Null if the fields are not those of one.
const Product* productOf(const Source& source);

/// Such as "INPUT holds pieces from Convex pieces (decompose)". Needs a product.
std::string whatItHolds(const Source& source);

}  // namespace convex_cover
