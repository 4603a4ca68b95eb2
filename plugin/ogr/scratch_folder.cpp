#include "ogr/scratch_folder.h"

#include <mutex>
#include <random>
#include <set>

#include "ogr/paths.h"

namespace convex_cover {
namespace {

struct LiveFolders {
  std::mutex mutex;
  std::set<std::string> paths;
};

LiveFolders& liveFolders() {
  static auto* const folders = new LiveFolders;  // Another thread may need it during exit.
  return *folders;
}

void removeFolder(const std::string& path) {
  std::error_code ignored;
  fs::remove_all(toPath(path), ignored);
}

}  // namespace

std::string scratchName() {
  std::random_device random;
  std::string name = "convex_cover_partial_";
  for (int i = 0; i < 10; ++i) name += static_cast<char>('a' + random() % 26);
  return name;
}

ScratchFolder::ScratchFolder(const std::string& parent) {
  const std::lock_guard lock(liveFolders().mutex);
  const fs::path home = parent.empty() ? fs::temp_directory_path() : toPath(parent);
  do {
    path_ = textOfPath(home / ('.' + scratchName()));
  } while (!fs::create_directory(toPath(path_)));
  std::error_code unsupported;
  if (parent.empty()) fs::permissions(toPath(path_), fs::perms::owner_all, unsupported);
  liveFolders().paths.insert(path_);
}

ScratchFolder::~ScratchFolder() {
  const std::lock_guard lock(liveFolders().mutex);
  if (liveFolders().paths.erase(path_) > 0) removeFolder(path_);
}

void ScratchFolder::abandon() {
  const std::lock_guard lock(liveFolders().mutex);
  liveFolders().paths.erase(path_);
}

void ScratchFolder::removeAllBeforeExit() {
  liveFolders().mutex.lock();
  for (const std::string& path : liveFolders().paths) removeFolder(path);
}

}  // namespace convex_cover
