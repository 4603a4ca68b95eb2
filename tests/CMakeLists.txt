if(CONVEX_COVER_PLATFORM)
  add_subdirectory(cross)
  return()
endif()
find_package(GTest REQUIRED)

# Optimising the tests themselves would cost more time than it saves.
if(NOT MSVC AND NOT CONVEX_COVER_SANITIZE)
  set(quick_to_compile -O0)
endif()

# Debian's own Python, which has GDAL's bindings and PyQGIS.
find_program(TEST_PYTHON python3 HINTS /usr/bin)

# Makes each test_NAME.py of the folder a test FOLDER.NAME, or with a host FOLDER.NAME.HOST.
# The host "portable" is QGIS with the provider in Python.
function(add_python_suites folder)
  file(GLOB suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/${folder}
    ${folder}/test_*.py)
  set(host CONVEX_COVER_HOST=${ARGN} CONVEX_COVER_PORTABLE=)
  if(ARGN STREQUAL portable)
    set(host CONVEX_COVER_HOST=qgis CONVEX_COVER_PORTABLE=1)
    list(REMOVE_ITEM suites test_scripts.py)
  endif()
  foreach(suite IN LISTS suites)
    string(REGEX REPLACE "test_(.*)\\.py" "${folder}.\\1" name ${suite})
    string(JOIN . name ${name} ${ARGN})
    add_test(NAME ${name} COMMAND ${TEST_PYTHON} -B -m unittest -v ${suite}
      WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
    set_property(TEST ${name} PROPERTY ENVIRONMENT CONVEX_COVER_BUILD=${PROJECT_BINARY_DIR}
      ${host} PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support)
  endforeach()
endfunction()

add_subdirectory(support)
add_subdirectory(core)
add_subdirectory(geometry)
foreach(folder core/simplify core/decompose fuzz fuzz_tables)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
if(NOT CONVEX_COVER_SANITIZE)
  add_subdirectory(benchmarks)
endif()
if(CONVEX_COVER_COMMAND)
  foreach(folder tools ogr command driver)
    add_python_suites(${folder})
  endforeach()
endif()
if(CONVEX_COVER_PLUGIN)
  add_subdirectory(qgis)
  add_python_suites(tools qgis)
  add_python_suites(ogr qgis)
  if(CONVEX_COVER_COMMAND)
    add_python_suites(hosts)
  endif()
  add_python_suites(python qgis)
  add_python_suites(python portable)
  add_python_suites(end_to_end)
  add_python_suites(end_to_end portable)
  # These run the scripts, which build.
  set_tests_properties(end_to_end.scripts PROPERTIES RUN_SERIAL ON)
endif()
