# This folder, as "core", and each folder NAME in it are built by the names of their files:
#   *growth_test.cpp  the suite NAME.growth, on a core that counts its steps
#   other *_test.cpp  the suite NAME
#   *_benchmark.cpp   a program of that name: see ../benchmarks
#   any other         a part of test_judges: see ../support
if(NOT CONVEX_COVER_SANITIZE)
  # As objects, its copies of inline functions win over those of the tests' libraries.
  get_target_property(core_sources convex_cover_core SOURCES)
  list(FILTER core_sources EXCLUDE REGEX "/src/(outline|route)/[^/]*$")
  add_library(counting_core OBJECT ${core_sources})
  target_compile_definitions(counting_core PUBLIC CONVEX_COVER_COUNT_STEPS)
  target_compile_options(counting_core PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O1>)
  target_link_libraries(counting_core PUBLIC test_support)
  set_target_properties(counting_core PROPERTIES EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD ON
    UNITY_BUILD_BATCH_SIZE 32)

  # It replaces the allocator.
  add_cpp_suite(core.space SOURCES space_test.cpp USES test_support ConvexCover::core)
endif()

function(add_core_suites name folder)
  file(GLOB tests CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  list(FILTER tests EXCLUDE REGEX "(growth|/space)_test.cpp$")
  add_cpp_suite(${name} SOURCES ${tests} USES test_judges ConvexCover::core)
  if(NOT CONVEX_COVER_SANITIZE)
    file(GLOB tests CONFIGURE_DEPENDS ${folder}/*growth_test.cpp)
    add_cpp_suite(${name}.growth SOURCES ${tests} USES counting_core test_judges)
  endif()
endfunction()

add_core_suites(core ${CMAKE_CURRENT_SOURCE_DIR})
file(GLOB entries CONFIGURE_DEPENDS *)
foreach(entry IN LISTS entries)
  if(IS_DIRECTORY ${entry})
    cmake_path(GET entry FILENAME name)
    add_core_suites(${name} ${entry})
  endif()
endforeach()
