#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

// Paths are UTF-8 text everywhere but in calls to the file system. None of these throws.
namespace convex_cover {

namespace fs = std::filesystem;

#ifdef _WIN32
inline constexpr bool kIsWindows = true;
#else
inline constexpr bool kIsWindows = false;
#endif

fs::path toPath(const std::string& path);

/// With forward slashes.
std::string textOfPath(const fs::path& path);

/// Absolute, with every link followed, even one whose target does not exist yet.
std::string resolvedPath(const std::string& path);

std::string folderOf(const std::string& path);
std::string fileNameOf(const std::string& path);

/// What follows the last dot of the file's name, in lower case.
std::string suffixOf(const std::string& path);
std::string withoutSuffix(const std::string& path);

bool pathExists(const std::string& path);
bool isFolder(const std::string& path);
bool isEmptyFile(const std::string& path);
bool mayWrite(const std::string& path);
bool isSameFile(const std::string& a, const std::string& b);

/// The paths of all that is in a folder, sorted.
std::vector<std::string> entriesOf(const std::string& folder);

/// The entries beside `path` whose names differ from it at most in what follows its last dot.
std::vector<std::string> namesakesOf(const std::string& path);

}  // namespace convex_cover
