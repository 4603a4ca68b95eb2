add_executable(geometry_tests geometry_test.cpp)
target_link_libraries(geometry_tests PRIVATE test_support convex_cover_geometry GTest::gtest_main)
add_test(NAME geometry COMMAND geometry_tests)
