#include "writing/staged_files.h"

#include <QDir>
#include <QFileInfo>

namespace convex_cover {
namespace {

namespace fs = std::filesystem;

/// Files that describe an earlier output, and would mislead if they outlived it.
QStringList companionsOf(const QString& mainFile) {
  const QMap<QString, QStringList> suffixes{{"shp", {"prj", "qpj", "cpg", "qix", "sbn", "sbx"}},
                                            {"tab", {"ind"}},
                                            {"gml", {"gfs"}},
                                            {"csv", {"csvt"}}};
  const QFileInfo file(mainFile);
  QStringList names;
  for (const QString& suffix : suffixes.value(file.suffix().toLower())) {
    names << file.completeBaseName() + '.' + suffix;
  }
  return names;
}

}  // namespace

StagedFiles::StagedFiles(const Destination& destination)
    : destination_(destination),
      home_(QFileInfo(destination.place.file).path()),
      folder_(home_ + "/.convex_cover_partial_XXXXXX") {
  const QDir folder(folder_.path());
  if (!folder_.isValid() || !folder.mkdir("new") || !folder.mkdir("old")) {
    failWriting(destination, home_ + ": " + folder_.errorString());
  }
}

StagedFiles::~StagedFiles() {
  for (auto name = installed_.rbegin(); name != installed_.rend(); ++name) {
    try {
      const fs::path target = toPath(home_ + '/' + *name);
      const fs::path old = toPath(folder_.filePath("old/" + *name));
      if (!fs::exists(old) || fs::is_directory(old)) fs::remove_all(target);
      if (fs::exists(old)) fs::rename(old, target);
    } catch (...) {
      folder_.setAutoRemove(false);  // It may hold the only copy.
    }
  }
}

QStringList StagedFiles::targets() const {
  QStringList paths;
  for (const QString& name :
       QDir(pathFor({})).entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot)) {
    paths << home_ + '/' + name;
  }
  return paths;
}

void StagedFiles::install(const QString& mainFile) {
  QStringList names = companionsOf(mainFile);
  const QStringList paths = targets();
  for (const QString& path : paths) names << QFileInfo(path).fileName();
  names.removeDuplicates();
  names.removeAll(mainFile);
  try {
    const fs::path main = toPath(home_ + '/' + mainFile);
    if (paths.size() > 1 && fs::exists(main)) {
      fs::rename(main, toPath(folder_.filePath("old/" + mainFile)));
      installed_ << mainFile;
    }
    for (const QString& name : names << mainFile) replace(name);
  } catch (const fs::filesystem_error& error) {
    failWriting(destination_, QString::fromStdString(error.code().message()));
  }
}

void StagedFiles::replace(const QString& name) {
  const fs::path target = toPath(home_ + '/' + name);
  const fs::path fresh = toPath(pathFor(name));
  const fs::path old = toPath(folder_.filePath("old/" + name));
  const bool hasFresh = fs::exists(fresh);
  if (fs::exists(target)) {
    std::error_code noLink = std::make_error_code(std::errc::not_supported);
    if (hasFresh) fs::create_hard_link(target, old, noLink);
    if (noLink) fs::rename(target, old);
  }
  if (!installed_.contains(name)) installed_ << name;
  if (!hasFresh) return;
  std::error_code unsupported;
  if (fs::exists(old)) fs::permissions(fresh, fs::status(old).permissions(), unsupported);
  fs::rename(fresh, target);
}

}  // namespace convex_cover
