find_package(GDAL REQUIRED)
find_library(GEOS_C_LIBRARY geos_c REQUIRED)

add_executable(core_benchmark core_benchmark.cpp geos_loop.cpp layer_files.cpp)
target_link_libraries(core_benchmark PRIVATE
  test_support ConvexCover::core GDAL::GDAL ${GEOS_C_LIBRARY})

# The peer and the core must count the same covers.
foreach(family town flood chain)
  add_test(NAME benchmark.${family}
    COMMAND core_benchmark time ${family}:plain:600 --peer --repeats 1)
endforeach()
