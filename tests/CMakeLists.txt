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

set(CONVEX_COVER_TEST_PACKAGES "" CACHE PATH "A folder of further Python packages for the suites")

# Makes each test_NAME.py of the folder a test FOLDER.NAME, or with a host FOLDER.NAME.HOST.
# The host "portable" is QGIS with the provider in Python.
function(add_python_suites folder)
  file(GLOB suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/${folder}
    ${folder}/test_*.py)
  set(host CONVEX_COVER_HOST=${ARGN} CONVEX_COVER_PORTABLE=)
  if(CONVEX_COVER_SANITIZE)
    list(APPEND host CONVEX_COVER_COMMAND=${PROJECT_BINARY_DIR}/bin/convex-cover
      CONVEX_COVER_SANITIZED=1)
  elseif(ARGN STREQUAL portable)
    set(host CONVEX_COVER_HOST=qgis CONVEX_COVER_PORTABLE=1)
    list(REMOVE_ITEM suites test_scripts.py)
  endif()
  if(NOT CONVEX_COVER_SANITIZE)
    list(APPEND host CONVEX_COVER_BUILD=${PROJECT_BINARY_DIR})
  endif()
  foreach(suite IN LISTS suites)
    string(REGEX REPLACE "test_(.*)\\.py" "${folder}.\\1" name ${suite})
    string(JOIN . name ${name} ${ARGN})
    add_test(NAME ${name} COMMAND ${TEST_PYTHON} -B -m run_suites ${suite}
      WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
    set_property(TEST ${name} PROPERTY ENVIRONMENT ${host}
      PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support:${CONVEX_COVER_TEST_PACKAGES})
    set_property(TEST ${name} PROPERTY SKIP_RETURN_CODE 77)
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
  foreach(folder tools ogr command)
    add_python_suites(${folder})
  endforeach()
  add_custom_target(threaded_programs DEPENDS thread_tests convex_cover_command)
  if(NOT CONVEX_COVER_SANITIZE) # No client of GDAL's can load a driver that is built so.
    add_python_suites(driver)
  endif()
endif()
if(CONVEX_COVER_PLUGIN)
  add_subdirectory(qgis)
  foreach(provider qgis portable)
    foreach(folder tools ogr python)
      add_python_suites(${folder} ${provider})
    endforeach()
  endforeach()
  if(CONVEX_COVER_COMMAND)
    add_python_suites(hosts)
    add_python_suites(hosts portable)
  endif()
  add_python_suites(end_to_end)
  add_python_suites(end_to_end portable)
  # These run the scripts, which build.
  set_tests_properties(end_to_end.scripts PROPERTIES RUN_SERIAL ON)
endif()
