find_package(GTest REQUIRED)

# Each folder is one suite; those under needs_qgis are left out when the plugin is not built.
set(suites support core geometry fuzz benchmarks)
set(needs_qgis plugin end_to_end packaging)
if(CONVEX_COVER_PLUGIN)
  list(APPEND suites ${needs_qgis})
endif()
foreach(suite IN LISTS suites)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${suite}/CMakeLists.txt)
    add_subdirectory(${suite})
  endif()
endforeach()
