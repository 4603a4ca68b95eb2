# The Processing provider, and the plugin's folder. No other target knows Qt or QGIS.
set(plugin_dir ${PROJECT_BINARY_DIR}/plugins/convex_cover)
add_folder_target(qgis SHARED USES convex_cover_job convex_cover_gdal QGIS::Core)
target_precompile_headers(convex_cover_qgis PRIVATE compat.h)
# The generator expression keeps multi-configuration generators from adding a subfolder.
set_target_properties(convex_cover_qgis PROPERTIES OUTPUT_NAME convex_cover
  LIBRARY_OUTPUT_DIRECTORY $<1:${plugin_dir}> RUNTIME_OUTPUT_DIRECTORY $<1:${plugin_dir}>)
file(GENERATE OUTPUT ${plugin_dir}/build.json CONTENT
  "{\"library\": \"$<TARGET_FILE_NAME:convex_cover_qgis>\", \"qgis\": \"${QGIS_VERSION}\", \"qt\": ${QGIS_QT_MAJOR}}\n")

add_custom_target(convex_cover ALL)
add_dependencies(convex_cover convex_cover_qgis convex_cover_python convex_cover_bound)
