# Scenes, the oracle and the benchmark families. Users link the core build that they want.
add_library(test_support STATIC families.cpp oracle.cpp random_scenes.cpp)
target_include_directories(test_support PUBLIC .. ${PROJECT_SOURCE_DIR}/core/include)
target_link_libraries(test_support PUBLIC convex_cover_internals)

add_library(test_judges STATIC judges.cpp)
target_link_libraries(test_judges PUBLIC test_support ConvexCover::core)
