#include "binding/bound_gdal.h"

#include <sqlite3.h>

#include <mutex>
#include <set>

#include "binding/shared_library.h"
#include "ogr/gdal_api.h"
#include "support/message.h"

namespace convex_cover {
namespace {

constexpr const char* kGdalRemedy =
    "Convex Cover needs GDAL 3.2 or later: install it, or set CONVEX_COVER_GDAL to the path of its "
    "library.";

/// What GDAL's library may be called on this system, the newest first.
Strings usualLibraryNames() {
  constexpr int kOldestMinor = 2;
  constexpr int kNewestMinor = 30;
  Strings names;
  for (int minor = kNewestMinor; minor >= kOldestMinor; --minor) {
    [[maybe_unused]] const int abi = minor + 26;
#if defined(_WIN32)
    names.push_back(minor == kNewestMinor ? "gdal.dll" : say("gdal{}.dll", 300 + minor));
#elif defined(__APPLE__)
    names.push_back(say("libgdal.{}.dylib", abi));
#else
    names.push_back(say("libgdal.so.{}", abi));
#endif
  }
  return names;
}

SharedLibrary openGdalLibrary() {
  if (const std::string path = environmentVariable("CONVEX_COVER_GDAL"); !path.empty()) {
    SharedLibrary library(path);
    if (library.isLoaded()) return library;
    fail(
        "Could not load GDAL from {}: {}. Check that it exists and that the libraries that it "
        "needs can be found, or set CONVEX_COVER_GDAL to the path of another.",
        path, library.failure());
  }
  for (const std::string& name : usualLibraryNames()) {
    if (SharedLibrary library(name); library.isLoaded()) return library;
  }
  fail("GDAL was not found. {}", kGdalRemedy);
}

class BoundGdal {
 public:
  /// It is never destroyed: GDAL may open a connection while the process ends.
  static BoundGdal& get() {
    static auto* const only = new BoundGdal;
    return *only;
  }

  void* find(const char* function) const {
    if (void* found = library_.find(function)) return found;
    fail("The library that was loaded as GDAL lacks the function {}. {}", function, kGdalRemedy);
  }

  bool has(const char* function) const { return library_.find(function) != nullptr; }

  bool hasSeen(void* connection) {
    const std::lock_guard lock(mutex_);
    return connections_.contains(connection);
  }

 private:
  BoundGdal() : library_(openGdalLibrary()) {
    constexpr std::int64_t kOldestVersion = 3'02'00'00;
    const auto version = reinterpret_cast<decltype(&GDALVersionInfo)>(find("GDALVersionInfo"));
    if (parseInteger(version("VERSION_NUM")).value_or(0) < kOldestVersion) {
      fail("This is GDAL {}. {}", version("RELEASE_NAME"), kGdalRemedy);
    }
    // SQLite calls an "extension" with each connection that it opens.
    if (void* add = library_.find("sqlite3_auto_extension")) {
      reinterpret_cast<int (*)(decltype(&noteConnection))>(add)(noteConnection);
    }
  }

  static int noteConnection(sqlite3* connection, char** /*error*/, const void* /*routines*/) {
    const std::lock_guard lock(get().mutex_);
    get().connections_.insert(connection);
    return SQLITE_OK;
  }

  SharedLibrary library_;
  std::mutex mutex_;
  std::set<void*> connections_;
};

}  // namespace

void* findInGdal(const char* function) {
  return BoundGdal::get().find(function);
}

bool isInGdal(const char* function) {
  return BoundGdal::get().has(function);
}

bool isOfBoundSqlite(void* connection) {
  return BoundGdal::get().hasSeen(connection);
}

}  // namespace convex_cover
