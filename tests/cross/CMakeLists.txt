# The tests of the core and of the WKB reader, cross-compiled as one program, with GoogleTest's source.
set(gtest /usr/src/googletest/googletest)
file(GLOB test_sources CONFIGURE_DEPENDS ../core/*_test.cpp ../core/*/*.cpp ../geometry/*.cpp
  ../support/*.cpp)
# These need a core that counts its steps or its bytes, or they need GEOS.
list(FILTER test_sources EXCLUDE REGEX "growth_test|space_test|benchmark")
add_executable(cross_tests EXCLUDE_FROM_ALL ${test_sources} ${gtest}/src/gtest-all.cc
  ${gtest}/src/gtest_main.cc)
target_include_directories(cross_tests PRIVATE ..)
target_include_directories(cross_tests SYSTEM PRIVATE ${gtest} ${gtest}/include)
target_link_libraries(cross_tests PRIVATE convex_cover_geometry convex_cover_internals)
target_compile_options(cross_tests PRIVATE -O1)
set_target_properties(cross_tests PROPERTIES UNITY_BUILD OFF RUNTIME_OUTPUT_DIRECTORY bin)
