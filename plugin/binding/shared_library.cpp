#include "binding/shared_library.h"

#include <cstdlib>

#include "ogr/gdal_api.h"
#include "ogr/paths.h"

#ifdef _WIN32
#include <windows.h>
// It needs the header above.
#include <psapi.h>
#else
#include <dlfcn.h>
#endif

namespace convex_cover {

#ifdef _WIN32

SharedLibrary::SharedLibrary(const std::string& name) {
  // A missing library must give an error, not a dialog.
  SetErrorMode(SEM_FAILCRITICALERRORS);
  fs::path path = toPath(name);
  // With this flag, the libraries that it needs are looked for beside it first.
  handle_ = LoadLibraryExW(path.make_preferred().c_str(), nullptr,
                           path.is_absolute() ? LOAD_WITH_ALTERED_SEARCH_PATH : 0);
  if (handle_ == nullptr) failure_ = "Windows error " + std::to_string(GetLastError());
}

void* SharedLibrary::find(const char* function) const {
  if (FARPROC own = GetProcAddress(static_cast<HMODULE>(handle_), function)) {
    return reinterpret_cast<void*>(own);
  }
  std::vector<HMODULE> modules(1024);
  DWORD size = 0;
  EnumProcessModules(GetCurrentProcess(), modules.data(), modules.size() * sizeof(HMODULE), &size);
  modules.resize(std::min<std::size_t>(modules.size(), size / sizeof(HMODULE)));
  for (HMODULE module : modules) {
    if (FARPROC found = GetProcAddress(module, function)) return reinterpret_cast<void*>(found);
  }
  return nullptr;
}

std::string environmentVariable(const std::string& name) {
  const wchar_t* value = _wgetenv(toPath(name).c_str());
  const std::u8string text = fs::path(value != nullptr ? value : L"").u8string();
  return {text.begin(), text.end()};
}

#else

SharedLibrary::SharedLibrary(const std::string& name) : handle_(dlopen(name.c_str(), RTLD_LAZY)) {
  if (handle_ == nullptr) failure_ = orEmpty(dlerror());
}

void* SharedLibrary::find(const char* function) const {
  return dlsym(handle_, function);
}

std::string environmentVariable(const std::string& name) {
  return orEmpty(std::getenv(name.c_str()));
}

#endif

}  // namespace convex_cover
