add_executable(core_tests
  check_test.cpp cover_test.cpp hull_test.cpp margin_test.cpp merging_test.cpp oracle_test.cpp
  predicates_test.cpp rays_test.cpp separators_test.cpp sorting_test.cpp sweep_test.cpp
  seams_test.cpp wide_test.cpp)
add_executable(thread_tests execution_test.cpp)
foreach(target core_tests thread_tests)
  target_link_libraries(${target} PRIVATE test_judges GTest::gtest_main)
endforeach()
add_test(NAME core COMMAND core_tests)
add_test(NAME threads COMMAND thread_tests)

if(NOT CONVEX_COVER_SANITIZE)
  # The core again, counting its predicate calls and node visits.
  get_target_property(core_sources convex_cover_core SOURCES)
  add_library(counting_core STATIC ${core_sources})
  target_compile_definitions(counting_core PUBLIC CONVEX_COVER_COUNT_STEPS)
  target_link_libraries(counting_core PUBLIC test_support)
  set_target_properties(counting_core PROPERTIES EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD ON
    UNITY_BUILD_BATCH_SIZE 12)
  add_executable(growth_tests growth_test.cpp)
  target_link_libraries(growth_tests PRIVATE counting_core GTest::gtest_main)
  add_test(NAME growth COMMAND growth_tests)

  add_executable(space_tests space_test.cpp)
  target_link_libraries(space_tests PRIVATE test_support ConvexCover::core GTest::gtest_main)
  add_test(NAME space COMMAND space_tests)
endif()
