file(GLOB test_sources CONFIGURE_DEPENDS *.cpp)
add_executable(plugin_tests ${test_sources})
target_include_directories(plugin_tests PRIVATE .. ${PROJECT_SOURCE_DIR}/plugin)
target_link_libraries(plugin_tests PRIVATE QGIS::Core GDAL::GDAL GTest::gtest)
target_compile_options(plugin_tests PRIVATE ${quick_to_compile})
target_compile_definitions(plugin_tests PRIVATE
  PLUGIN_LIBRARY="$<TARGET_FILE:convex_cover_qgis>" QGIS_PREFIX="${QGIS_PREFIX}"
  SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_precompile_headers(plugin_tests PRIVATE plugin_fixture.h)
add_dependencies(plugin_tests convex_cover)
add_test(NAME qgis COMMAND plugin_tests)
