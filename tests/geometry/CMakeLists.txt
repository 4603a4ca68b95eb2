file(GLOB test_sources CONFIGURE_DEPENDS *.cpp)
add_cpp_suite(geometry SOURCES ${test_sources} USES test_support convex_cover_geometry)
