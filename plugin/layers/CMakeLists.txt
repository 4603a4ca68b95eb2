# What tools and hosts exchange: values, sources, tables, messages, WKB.
find_package(nlohmann_json 3.9 REQUIRED)
add_layer(layers STATIC)
target_link_libraries(convex_cover_layers PUBLIC ConvexCover::core
  PRIVATE nlohmann_json::nlohmann_json)
