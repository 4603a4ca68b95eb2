# convex-cover: the tools' descriptions as options.
find_package(CLI11 REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
add_layer(command EXECUTABLE)
target_link_libraries(convex_cover_command PRIVATE
  convex_cover_tools convex_cover_ogr CLI11::CLI11 nlohmann_json::nlohmann_json)
set_target_properties(convex_cover_command PROPERTIES
  OUTPUT_NAME convex-cover RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}/bin>)
