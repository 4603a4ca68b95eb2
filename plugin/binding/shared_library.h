#pragma once

#include <string>

namespace convex_cover {

/// A library that stays loaded until the process ends.
class SharedLibrary {
 public:
  /// By path, or by a name that the system looks for. Check isLoaded().
  explicit SharedLibrary(const std::string& name);

  bool isLoaded() const { return handle_ != nullptr; }
  const std::string& failure() const { return failure_; }

  /// In the library, or in one that it has brought in. Null if there is none.
  void* find(const char* function) const;

 private:
  void* handle_;
  std::string failure_;
};

/// In UTF-8. Empty if it is not set.
std::string environmentVariable(const std::string& name);

}  // namespace convex_cover
