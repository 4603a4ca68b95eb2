find_package(GTest REQUIRED)

# Optimising the tests themselves would cost more time than it saves.
if(NOT MSVC AND NOT CONVEX_COVER_SANITIZE)
  set(quick_to_compile -O0)
endif()

add_subdirectory(support)
add_subdirectory(core)
add_subdirectory(geometry)
add_subdirectory(fuzz)
if(NOT CONVEX_COVER_SANITIZE)
  add_subdirectory(benchmarks)
endif()
if(CONVEX_COVER_PLUGIN)
  add_subdirectory(plugin)
  add_subdirectory(end_to_end)
endif()
