#include "ogr/writing/staged_files.h"

#include <algorithm>

#include "ogr/paths.h"

namespace convex_cover {

StagedFiles::StagedFiles(std::string home) : home_(std::move(home)), folder_(home_) {
  for (const char* name : {"new", "old"}) fs::create_directory(toPath(folder_.pathOf(name)));
}

StagedFiles::~StagedFiles() {
  try {
    for (auto name = installed_.rbegin(); name != installed_.rend(); ++name) {
      fs::rename(toPath(targetOf(*name)), toPath(pathFor(*name)));
    }
    for (auto name = movedAside_.rbegin(); name != movedAside_.rend(); ++name) {
      fs::rename(toPath(folder_.pathOf("old/" + *name)), toPath(targetOf(*name)));
    }
  } catch (...) {
    folder_.abandon();  // It may hold the only copy.
  }
}

std::string StagedFiles::targetOf(const std::string& name) const {
  return home_.ends_with('/') ? home_ + name : home_ + '/' + name;
}

Strings StagedFiles::names() const {
  Strings names = entriesOf(folder_.pathOf("new"));
  std::ranges::transform(names, names.begin(), fileNameOf);
  return names;
}

void StagedFiles::rename(const std::string& from, const std::string& to) const {
  fs::rename(toPath(pathFor(from)), toPath(pathFor(to)));
}

void StagedFiles::install(const std::string& mainName, const Strings& stale) {
  Strings others = names();
  std::erase(others, mainName);
  // If the file is open, Windows refuses this; and it would not let a second name be removed.
  if (kIsWindows || !others.empty() || !stale.empty()) moveAside(mainName);
  for (const std::string& name : stale) moveAside(name);
  for (const std::string& name : others) moveAside(name);
  for (const std::string& name : others) putInPlace(name);
  if (pathExists(targetOf(mainName))) {
    // A second name keeps the old file while the new one takes its place.
    std::error_code unsupported;
    fs::create_hard_link(toPath(targetOf(mainName)), toPath(folder_.pathOf("old/" + mainName)),
                         unsupported);
    unsupported ? moveAside(mainName) : movedAside_.push_back(mainName);
  }
  putInPlace(mainName);
}

void StagedFiles::keep() {
  installed_.clear();
  movedAside_.clear();
}

void StagedFiles::moveAside(const std::string& name) {
  if (!pathExists(targetOf(name))) return;
  fs::rename(toPath(targetOf(name)), toPath(folder_.pathOf("old/" + name)));
  movedAside_.push_back(name);
}

void StagedFiles::putInPlace(const std::string& name) {
  const fs::path old = toPath(folder_.pathOf("old/" + name));
  std::error_code unsupported;
  if (fs::is_regular_file(old)) {
    fs::permissions(toPath(pathFor(name)), fs::status(old).permissions(), unsupported);
  }
  fs::rename(toPath(pathFor(name)), toPath(targetOf(name)));
  installed_.push_back(name);
}

}  // namespace convex_cover
