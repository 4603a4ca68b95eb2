# The OGR driver: the tools' descriptions as open options. A build fits one minor release of GDAL.
add_folder_target(driver MODULE USES convex_cover_job convex_cover_gdal)
set_target_properties(convex_cover_driver PROPERTIES PREFIX "" OUTPUT_NAME ogr_ConvexCover
  LIBRARY_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}/gdalplugins>)
