# Debian's own Python, which has PyQGIS and GDAL's bindings.
find_program(QGIS_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH)
file(GLOB suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
foreach(suite IN LISTS suites)
  string(REGEX REPLACE "test_(.*)\\.py" "end_to_end.\\1" name ${suite})
  add_test(NAME ${name} COMMAND ${QGIS_PYTHON} -B -m unittest -v ${suite}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT CONVEX_COVER_BUILD=${PROJECT_BINARY_DIR})
endforeach()
# These run the scripts, which build.
set_tests_properties(end_to_end.scripts PROPERTIES RUN_SERIAL ON)
