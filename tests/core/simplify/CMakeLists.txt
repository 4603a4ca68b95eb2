add_executable(simplify_tests
  closure_test.cpp guarantees_test.cpp half_planes_test.cpp least_area_test.cpp limits_test.cpp
  slow_search.cpp)
target_link_libraries(simplify_tests PRIVATE test_support ConvexCover::core GTest::gtest_main)
set_source_files_properties(guarantees_test.cpp half_planes_test.cpp least_area_test.cpp
  limits_test.cpp PROPERTIES COMPILE_OPTIONS "${quick_to_compile}")
add_test(NAME simplify COMMAND simplify_tests)
