# Files and databases as sources and as outputs, through the C interfaces of GDAL and SQLite.
add_folder_target(ogr STATIC)
target_link_libraries(convex_cover_ogr PUBLIC convex_cover_tables)
target_include_directories(convex_cover_ogr SYSTEM PUBLIC
  $<TARGET_PROPERTY:GDAL::GDAL,INTERFACE_INCLUDE_DIRECTORIES>
  $<TARGET_PROPERTY:SQLite::SQLite3,INTERFACE_INCLUDE_DIRECTORIES>)

# The binding defines the same functions, so the linker must be free to leave this file out.
set_source_files_properties(arrow/older_gdal.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# A host links either these libraries, or the binding that stands in for them.
add_library(convex_cover_gdal INTERFACE)
target_link_libraries(convex_cover_gdal INTERFACE GDAL::GDAL SQLite::SQLite3)
