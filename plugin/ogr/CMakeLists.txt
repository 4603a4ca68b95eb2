# Files and databases as sources and as outputs, through the C interfaces of GDAL and SQLite.
add_layer(ogr STATIC)
target_link_libraries(convex_cover_ogr PUBLIC convex_cover_layers GDAL::GDAL SQLite::SQLite3)
