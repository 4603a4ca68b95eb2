# Each folder is a target, and depends only on those before it.
get_directory_property(product_version DIRECTORY ../core DEFINITION PROJECT_VERSION)
if(NOT CONVEX_COVER_OPTIMISE_PLUGIN)
  add_compile_options(-O0)
endif()

# Makes convex_cover_NAME, a library of the given kind, of all that is in FOLDER, or else in NAME.
function(add_folder_target name kind)
  set(target convex_cover_${name})
  cmake_parse_arguments(PARSE_ARGV 2 "" "" FOLDER USES)
  if(NOT _FOLDER)
    set(_FOLDER ${name})
  endif()
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/plugin/${_FOLDER}/*.cpp)
  add_library(${target} ${kind} ${sources})
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR}/plugin)
  target_link_libraries(${target} PUBLIC ${_USES})
  # A fused multiply-add would make results differ between processors.
  target_compile_options(${target} PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-ffp-contract=off>
    # GCC mistakes the move of a std::variant that may hold a string for these faults.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized -Wno-restrict -Wno-stringop-overflow>)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON SKIP_BUILD_RPATH ON
    CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  if(NOT kind STREQUAL STATIC)
    target_compile_definitions(${target} PRIVATE CONVEX_COVER_VERSION="${product_version}")
  endif()
endfunction()

find_package(nlohmann_json 3.9 REQUIRED)
add_folder_target(support STATIC USES ConvexCover::core)
add_folder_target(geometry STATIC USES ConvexCover::core)
add_folder_target(data STATIC USES convex_cover_support convex_cover_geometry
  nlohmann_json::nlohmann_json)
add_folder_target(tables STATIC USES convex_cover_data)
add_folder_target(tools STATIC USES convex_cover_tables)
if(CONVEX_COVER_COMMAND OR CONVEX_COVER_PLUGIN OR CONVEX_COVER_PLATFORM)
  add_subdirectory(ogr)
  add_folder_target(job STATIC USES convex_cover_tools convex_cover_ogr)
  add_subdirectory(binding)
  add_subdirectory(command)
endif()
# No client of GDAL's can load a driver that is built with a sanitizer.
if(CONVEX_COVER_COMMAND AND NOT CONVEX_COVER_SANITIZE)
  add_subdirectory(driver)
endif()
if(CONVEX_COVER_PLUGIN OR CONVEX_COVER_PLATFORM)
  add_subdirectory(python)
endif()
if(CONVEX_COVER_PLUGIN)
  add_subdirectory(qgis)
endif()
