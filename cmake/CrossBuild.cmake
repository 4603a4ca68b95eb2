# A build with ZigToolchain.cmake: the plugin's folder, with the command for one platform. It links
# no library of the machine that builds it, and borrows only headers that suit every platform.
set(CONVEX_COVER_PLUGIN OFF)
set(CONVEX_COVER_COMMAND OFF)
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
set(CMAKE_CXX_ARCHIVE_CREATE "\"${CONVEX_COVER_ZIG}\" ar qcs <TARGET> <OBJECTS>")
set(CMAKE_CXX_ARCHIVE_FINISH "")

file(GLOB package_folders /usr/lib/*/cmake)
list(APPEND CMAKE_PREFIX_PATH /usr ${package_folders})

# The folder itself stays out of reach, since it holds this machine's C library too.
list(APPEND CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES /usr/include)
set(borrowed ${PROJECT_BINARY_DIR}/borrowed)
file(MAKE_DIRECTORY ${borrowed})
foreach(name boost CLI nlohmann gdal sqlite3.h)
  file(CREATE_LINK /usr/include/${name} ${borrowed}/${name} SYMBOLIC)
endforeach()
include_directories(SYSTEM ${borrowed} ${borrowed}/gdal)
add_library(GDAL::GDAL INTERFACE IMPORTED)
add_library(SQLite::SQLite3 INTERFACE IMPORTED)

# Boost 1.74 would use parts of the standard library that C++17 removed.
add_compile_definitions(BOOST_NO_CXX98_FUNCTION_BASE)
if(WIN32)
  add_compile_definitions(NOMINMAX WIN32_LEAN_AND_MEAN NOGDI)
endif()
