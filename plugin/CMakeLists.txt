set(plugin_dir ${PROJECT_BINARY_DIR}/plugins/convex_cover)
get_directory_property(plugin_version DIRECTORY ../core DEFINITION PROJECT_VERSION)

file(GLOB plugin_sources CONFIGURE_DEPENDS *.cpp algorithms/*.cpp reading/*.cpp writing/*.cpp)
add_library(convex_cover SHARED ${plugin_sources})
target_link_libraries(convex_cover PRIVATE
  convex_cover_geometry QGIS::Core GDAL::GDAL SQLite::SQLite3)
target_precompile_headers(convex_cover PRIVATE qgis_compat.h)
target_compile_definitions(convex_cover PRIVATE CONVEX_COVER_VERSION="${plugin_version}")
# The generator expression keeps multi-configuration generators from adding a subfolder.
set_target_properties(convex_cover PROPERTIES
  CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON SKIP_BUILD_RPATH ON
  LIBRARY_OUTPUT_DIRECTORY $<1:${plugin_dir}> RUNTIME_OUTPUT_DIRECTORY $<1:${plugin_dir}>)

file(GENERATE OUTPUT ${plugin_dir}/build.json CONTENT
  "{\"library\": \"$<TARGET_FILE_NAME:convex_cover>\", \"qgis\": \"${QGIS_VERSION}\", \"qt\": ${QGIS_QT_MAJOR}}\n")
configure_file(loader/__init__.py ${plugin_dir}/__init__.py COPYONLY)
foreach(name metadata.txt LICENSE)
  configure_file(../${name} ${plugin_dir}/${name} COPYONLY)
endforeach()
file(GLOB resources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/resources
  ../resources/icon.svg ../resources/styles/* ../resources/models/*)
foreach(name IN LISTS resources)
  configure_file(../resources/${name} ${plugin_dir}/${name} COPYONLY)
endforeach()

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC mistakes the move of a std::variant that may hold a QString for these two faults.
  target_compile_options(convex_cover PRIVATE -Wno-maybe-uninitialized -Wno-stringop-overflow)
endif()
