# Whoever links these also links the build of the core that they want.

if(CONVEX_COVER_JUDGES_FROM)
  foreach(name test_support test_judges)
    add_library(${name} STATIC IMPORTED GLOBAL)
    set_property(TARGET ${name} PROPERTY IMPORTED_LOCATION
      ${CONVEX_COVER_JUDGES_FROM}/tests/support/lib${name}.a)
  endforeach()
  target_include_directories(test_support INTERFACE .. ${PROJECT_SOURCE_DIR}/core/include)
  target_link_libraries(test_support INTERFACE convex_cover_internals)
  target_link_libraries(test_judges INTERFACE test_support)
  return()
endif()

# Scenes, the oracle and the benchmark families.
add_library(test_support STATIC families.cpp oracle.cpp random_scenes.cpp)
target_include_directories(test_support PUBLIC .. ${PROJECT_SOURCE_DIR}/core/include)
target_link_libraries(test_support PUBLIC convex_cover_internals)

# The judges and the scenes of each tool. A unity build keeps the tools apart.
file(GLOB helpers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/tests/core/*/*.cpp)
list(FILTER helpers EXCLUDE REGEX "_(test|benchmark).cpp$")
add_library(test_judges STATIC judges.cpp ${helpers})
target_compile_options(test_judges PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O1>)
target_link_libraries(test_judges PUBLIC test_support)
if(CONVEX_COVER_SANITIZE)
  # They would take most of the time, and are not what is tested.
  target_compile_options(test_judges PRIVATE -fno-sanitize=all)
  target_compile_options(test_support PRIVATE -fno-sanitize=all)
endif()
set_target_properties(test_judges PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(helper IN LISTS helpers)
  string(REGEX REPLACE ".*/([^/]*)/[^/]*$" "\\1" tool ${helper})
  set_source_files_properties(${helper} PROPERTIES UNITY_GROUP ${tool})
endforeach()
