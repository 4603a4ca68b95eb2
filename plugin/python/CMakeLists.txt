# All of the plugin's folder that is the same on every platform.
set(plugin_dir ${PROJECT_BINARY_DIR}/plugins/convex_cover)
function(ship folder)
  list(TRANSFORM ARGN PREPEND ${folder}/)
  file(GLOB names CONFIGURE_DEPENDS RELATIVE ${folder} ${ARGN})
  foreach(name IN LISTS names)
    configure_file(${folder}/${name} ${plugin_dir}/${name} COPYONLY)
  endforeach()
endfunction()
ship(${CMAKE_CURRENT_SOURCE_DIR} *.py portable/*.py)
ship(${PROJECT_SOURCE_DIR} metadata.txt LICENSE)
ship(${PROJECT_SOURCE_DIR}/resources icon.svg *.geojson styles/* models/*)

# The system's own Python has the packages that the system installs.
find_program(MANUAL_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB_RECURSE pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*)
set(renderer ${PROJECT_SOURCE_DIR}/scripts/lib/render_manual.py)
add_custom_command(OUTPUT ${plugin_dir}/manual/index.html
  COMMAND ${MANUAL_PYTHON} -B ${renderer} ${PROJECT_SOURCE_DIR} ${plugin_dir}/manual
  DEPENDS ${renderer} ${pages} ${PROJECT_SOURCE_DIR}/README.md)
add_custom_target(convex_cover_python DEPENDS ${plugin_dir}/manual/index.html)
