#pragma once

#include <QStringList>
#include <QTemporaryDir>

#include "writing/destination.h"

namespace convex_cover {

/// A scratch folder beside an output, whose files then take their places by renaming. Unless
/// keep() is called, the earlier files are back in place when it goes.
class StagedFiles {
 public:
  explicit StagedFiles(const Destination& destination);
  ~StagedFiles();

  /// Where to write the file that will have this name.
  QString pathFor(const QString& name) const { return folder_.filePath("new/" + name); }

  /// The paths that install() will write.
  QStringList targets() const;

  /// Replaces `mainFile` and its companions. A single file is replaced in one step; a set lacks its
  /// main file until the last, so that a mixture never opens.
  void install(const QString& mainFile);
  void keep() { installed_.clear(); }

 private:
  void replace(const QString& name);

  const Destination& destination_;
  QString home_;
  QTemporaryDir folder_;
  QStringList installed_;
};

}  // namespace convex_cover
