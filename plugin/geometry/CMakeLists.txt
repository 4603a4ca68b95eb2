# Geometry formats. No Qt, so that it builds quickly under sanitizers and fuzzers.
add_library(convex_cover_geometry STATIC arc.cpp wkb_reader.cpp)
target_include_directories(convex_cover_geometry PUBLIC ..)
target_link_libraries(convex_cover_geometry PUBLIC ConvexCover::core)
set_target_properties(convex_cover_geometry PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
