add_executable(core_tests
  check_test.cpp cover_test.cpp execution_test.cpp hull_test.cpp margin_test.cpp merging_test.cpp
  oracle_test.cpp predicates_test.cpp rays_test.cpp sorting_test.cpp sweep_test.cpp)
target_link_libraries(core_tests PRIVATE test_support ConvexCover::core GTest::gtest_main)
add_test(NAME core COMMAND core_tests)

if(NOT CONVEX_COVER_SANITIZE)
  # The core again, counting its predicate calls and node visits.
  get_target_property(core_sources convex_cover_core SOURCES)
  add_executable(growth_tests growth_test.cpp ${core_sources})
  target_compile_definitions(growth_tests PRIVATE CONVEX_COVER_COUNT_STEPS)
  target_link_libraries(growth_tests PRIVATE test_support GTest::gtest_main)
  add_test(NAME growth COMMAND growth_tests)
endif()
