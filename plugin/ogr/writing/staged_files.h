#pragma once

#include "ogr/gdal_api.h"
#include "ogr/scratch_folder.h"

namespace convex_cover {

/// A scratch folder beside an output, whose files then take their places by renaming. Unless
/// keep() is called, the earlier files are back in place when it goes.
/// Its calls throw fs::filesystem_error.
class StagedFiles {
 public:
  explicit StagedFiles(std::string home);
  ~StagedFiles();

  /// Where to write the file that will have this name.
  std::string pathFor(const std::string& name) const { return folder_.pathOf("new/" + name); }
  std::string targetOf(const std::string& name) const;

  /// Of the files written so far.
  Strings names() const;
  void rename(const std::string& from, const std::string& to) const;

  /// Puts all in place, and takes away the files named in `stale`. A single file is replaced in one
  /// step; a set lacks its main file until the last, so that a mixture never opens.
  void install(const std::string& mainName, const Strings& stale);
  void keep();

 private:
  void moveAside(const std::string& name);
  void putInPlace(const std::string& name);

  std::string home_;
  ScratchFolder folder_;
  Strings movedAside_;
  Strings installed_;
};

}  // namespace convex_cover
