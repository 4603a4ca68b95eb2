#include "command/console.h"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <windows.h>
// It needs the header above.
#include <shellapi.h>

#include <clocale>
#include <filesystem>
#endif

namespace convex_cover {

#ifdef _WIN32

Strings startConsole(int count, char** /*words*/) {
  for (const int stream : {0, 1, 2}) _setmode(stream, _O_BINARY);
  // In the C locale, the standard library cannot word an error about a path with accents.
  std::setlocale(LC_CTYPE, ".UTF8");
  static const UINT codePage = GetConsoleOutputCP();
  if (SetConsoleOutputCP(CP_UTF8) != 0) std::atexit([] { SetConsoleOutputCP(codePage); });

  wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
  Strings words;
  for (int i = 1; wide != nullptr && i < count; ++i) {
    const std::u8string word = std::filesystem::path(wide[i]).u8string();
    words.emplace_back(word.begin(), word.end());
  }
  LocalFree(wide);
  return words;
}

#else

Strings startConsole(int count, char** words) {
  return {words + 1, words + count};
}

#endif

}  // namespace convex_cover
