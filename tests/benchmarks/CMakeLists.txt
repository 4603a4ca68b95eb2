find_package(GDAL REQUIRED)
find_library(GEOS_C_LIBRARY geos_c REQUIRED)

add_executable(core_benchmark core_benchmark.cpp geos_loop.cpp layer_files.cpp)
target_link_libraries(core_benchmark PRIVATE
  test_support ConvexCover::core GDAL::GDAL ${GEOS_C_LIBRARY})

find_package(SQLite3 REQUIRED)
add_executable(file_floor file_floor.cpp)
target_link_libraries(file_floor PRIVATE SQLite::SQLite3)
target_compile_options(file_floor PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)

# The peer and the core must count the same covers.
foreach(family town flood chain)
  add_test(NAME benchmark.${family}
    COMMAND core_benchmark time ${family}:plain:600 --peer --repeats 1)
endforeach()
