#pragma once

#include <stdexcept>

namespace convex_cover::testing {

/// Ends a judge's work at the first guarantee that is broken.
struct Complaint : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline void require(bool holds, const char* complaint) {
  if (!holds) throw Complaint(complaint);
}

}  // namespace convex_cover::testing
