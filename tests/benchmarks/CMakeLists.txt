find_package(GDAL REQUIRED)
find_package(SQLite3 REQUIRED)
find_library(GEOS_C_LIBRARY geos_c REQUIRED)

add_executable(file_floor file_floor.cpp)
target_link_libraries(file_floor PRIVATE SQLite::SQLite3)
target_compile_options(file_floor PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
add_custom_target(benchmarks)
add_dependencies(benchmarks file_floor)

# A tool's benchmark lies beside its tests.
file(GLOB sources CONFIGURE_DEPENDS *_benchmark.cpp ../core/*/*_benchmark.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_judges ConvexCover::core GDAL::GDAL ${GEOS_C_LIBRARY})
  add_dependencies(benchmarks ${name})
endforeach()
target_sources(core_benchmark PRIVATE geos_loop.cpp layer_files.cpp)

# The peer and the core must count the same covers.
foreach(family town flood chain)
  add_test(NAME benchmark.${family}
    COMMAND core_benchmark time ${family}:plain:600 --peer --repeats 1)
endforeach()
