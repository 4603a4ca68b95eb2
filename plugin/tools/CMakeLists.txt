# The tools: each a description, and a function from sources to tables.
add_layer(tools STATIC)
target_link_libraries(convex_cover_tools PUBLIC convex_cover_layers)
