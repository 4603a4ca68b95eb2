#pragma once

#include <string>

namespace convex_cover {

/// "convex_cover_partial_" and random letters.
std::string scratchName();

/// A new hidden folder, which goes with all that is in it when this does.
class ScratchFolder {
 public:
  /// In the system's temporary folder if `parent` is empty. Throws fs::filesystem_error.
  explicit ScratchFolder(const std::string& parent = {});
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;

  std::string pathOf(const std::string& name) const { return path_ + '/' + name; }

  /// Leaves the folder where it is for good.
  void abandon();

  /// For a process that must end without unwinding. No scratch folder can be used after it.
  static void removeAllBeforeExit();

 private:
  std::string path_;
};

}  // namespace convex_cover
