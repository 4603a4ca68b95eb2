# Stands in for GDAL and SQLite at link time, and finds their functions when they are first called.
add_folder_target(binding OBJECT)
target_link_libraries(convex_cover_binding PRIVATE convex_cover_ogr ${CMAKE_DL_LIBS})
# A template drops attributes such as warn_unused_result, which these have no use for.
target_compile_options(convex_cover_binding PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-ignored-attributes>)
