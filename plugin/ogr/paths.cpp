#include "ogr/paths.h"

#include <algorithm>

#ifndef _WIN32
#include <unistd.h>
#endif

#include "support/text.h"

namespace convex_cover {
namespace {

constexpr const char* kSlashes = kIsWindows ? "/\\" : "/";

}  // namespace

fs::path toPath(const std::string& path) {
  // Elsewhere a name is bytes, which need not be UTF-8.
  if (!kIsWindows || !isUtf8(path)) return path;
  return std::u8string(path.begin(), path.end());
}

std::string textOfPath(const fs::path& path) {
  if (!kIsWindows) return path.generic_string();
  const std::u8string text = path.generic_u8string();
  return {text.begin(), text.end()};
}

std::string resolvedPath(const std::string& path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  fs::path file = fs::absolute(toPath(path), error);
  for (int i = 0; i < kMostLinks && fs::is_symlink(file, error); ++i) {
    file = file.parent_path() / fs::read_symlink(file, error);
  }
  const fs::path resolved = fs::weakly_canonical(file, error);
  return textOfPath(error ? file : resolved);
}

std::string folderOf(const std::string& path) {
  const std::size_t slash = path.find_last_of(kSlashes);
  if (slash == path.npos) return ".";
  const bool isRoot = slash == 0 || (kIsWindows && path[slash - 1] == ':');
  return path.substr(0, isRoot ? slash + 1 : slash);
}

std::string fileNameOf(const std::string& path) {
  return path.substr(path.find_last_of(kSlashes) + 1);
}

std::string suffixOf(const std::string& path) {
  const std::string name = fileNameOf(path);
  const std::size_t dot = name.rfind('.');
  return dot == name.npos ? "" : toLower(name.substr(dot + 1));
}

std::string withoutSuffix(const std::string& path) {
  return fileNameOf(path).find('.') == path.npos ? path : path.substr(0, path.rfind('.'));
}

bool pathExists(const std::string& path) {
  std::error_code error;
  return fs::exists(fs::symlink_status(toPath(path), error));
}

bool isFolder(const std::string& path) {
  std::error_code error;
  return fs::is_directory(toPath(path), error);
}

bool isEmptyFile(const std::string& path) {
  std::error_code error;
  return !isFolder(path) && fs::file_size(toPath(path), error) == 0;
}

bool mayWrite([[maybe_unused]] const std::string& path) {
#ifdef _WIN32
  return true;  // Windows itself refuses to replace a file without the right.
#else
  return access(path.c_str(), W_OK) == 0;
#endif
}

bool isSameFile(const std::string& a, const std::string& b) {
  std::error_code missing;
  return resolvedPath(a) == resolvedPath(b) || fs::equivalent(toPath(a), toPath(b), missing);
}

std::vector<std::string> entriesOf(const std::string& folder) {
  std::vector<std::string> paths;
  std::error_code error;
  for (fs::directory_iterator entry(toPath(folder), error);
       !error && entry != fs::directory_iterator(); entry.increment(error)) {
    paths.push_back(textOfPath(entry->path()));
  }
  std::ranges::sort(paths);
  return paths;
}

std::vector<std::string> namesakesOf(const std::string& path) {
  const std::string stem = withoutSuffix(fileNameOf(path));
  std::vector<std::string> paths = entriesOf(folderOf(path));
  std::erase_if(paths, [&](const std::string& other) {
    // The file system may take another case of letters for the same name.
    const std::string otherStem = withoutSuffix(fileNameOf(other));
    if (otherStem == stem) return false;
    return !equalsIgnoringCase(otherStem, stem) ||
           !isSameFile(other, withoutSuffix(path) + other.substr(withoutSuffix(other).size()));
  });
  return paths;
}

}  // namespace convex_cover
