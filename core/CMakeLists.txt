# The geometry library. It builds alone too: cmake -S core -B build-core
cmake_minimum_required(VERSION 3.20)
file(STRINGS "${CMAKE_CURRENT_LIST_DIR}/../metadata.txt" version_line REGEX "^version=")
string(REGEX MATCH "[0-9.]+" core_version "${version_line}")
project(ConvexCover VERSION ${core_version} LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

find_package(Boost 1.74 REQUIRED CONFIG)
find_package(Threads REQUIRED)
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.cpp)

# What the library, and any test that includes its private headers, must be compiled with.
# The error bounds of the predicates assume that each operation rounds once, to a double.
add_library(convex_cover_internals INTERFACE)
target_include_directories(convex_cover_internals INTERFACE src)
target_link_libraries(convex_cover_internals INTERFACE Boost::headers)
if(MSVC)
  target_compile_options(convex_cover_internals INTERFACE /fp:precise /utf-8)
else()
  target_compile_options(convex_cover_internals INTERFACE -ffp-contract=off -fno-fast-math)
endif()

add_library(convex_cover_core STATIC ${core_sources})
# A test replaces what this file defines.
set_source_files_properties(src/support/buffer.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# GCC packs a point's two registers through memory to vectorise, and stalls on the reload.
target_compile_options(convex_cover_core PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-tree-slp-vectorize>)
add_library(ConvexCover::core ALIAS convex_cover_core)
target_compile_features(convex_cover_core PUBLIC cxx_std_20)
target_include_directories(convex_cover_core PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(convex_cover_core PRIVATE
  Threads::Threads $<BUILD_INTERFACE:convex_cover_internals>)
set_target_properties(convex_cover_core PROPERTIES
  EXPORT_NAME core POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/ConvexCover)
install(TARGETS convex_cover_core EXPORT ConvexCoverTargets ARCHIVE COMPONENT core)
install(DIRECTORY include/ TYPE INCLUDE COMPONENT core)
install(EXPORT ConvexCoverTargets NAMESPACE ConvexCover:: DESTINATION ${package_dir} COMPONENT core)
write_basic_package_version_file(ConvexCoverConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ConvexCoverConfig.cmake ${CMAKE_CURRENT_BINARY_DIR}/ConvexCoverConfigVersion.cmake
  DESTINATION ${package_dir} COMPONENT core)
