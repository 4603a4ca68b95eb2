add_library(piece_scenes STATIC piece_families.cpp piece_scene.cpp)
target_link_libraries(piece_scenes PUBLIC test_support)
add_library(piece_judge STATIC piece_judge.cpp)
target_link_libraries(piece_judge PUBLIC piece_scenes ConvexCover::core)

add_executable(decompose_tests guarantees_test.cpp route_test.cpp)
target_link_libraries(decompose_tests PRIVATE piece_judge GTest::gtest_main)
target_compile_options(decompose_tests PRIVATE ${quick_to_compile})
add_test(NAME decompose COMMAND decompose_tests)

if(NOT CONVEX_COVER_SANITIZE)
  add_executable(decompose_growth_tests piece_growth_test.cpp)
  target_link_libraries(decompose_growth_tests PRIVATE piece_scenes counting_core GTest::gtest_main)
  target_compile_options(decompose_growth_tests PRIVATE ${quick_to_compile})
  add_test(NAME decompose.growth COMMAND decompose_growth_tests)

  find_package(GDAL REQUIRED)
  find_library(GEOS_C_LIBRARY geos_c REQUIRED)
  add_executable(decompose_benchmark decompose_benchmark.cpp)
  target_link_libraries(decompose_benchmark PRIVATE
    piece_scenes ConvexCover::core GDAL::GDAL ${GEOS_C_LIBRARY})
  set_target_properties(decompose_benchmark PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/benchmarks)
endif()
