# Each NAME_fuzzer.cpp. They are always compiled, so that they keep up with the code; scripts/fuzz
# links and runs them.
add_custom_target(fuzzers)
if(CONVEX_COVER_SANITIZE MATCHES fuzzer)
  # Tracing the integers that are compared takes a quarter of the time. It is kept where they are the
  # input's own, in WKB.
  foreach(target convex_cover_core convex_cover_support convex_cover_data convex_cover_tables
      test_support)
    target_compile_options(${target} PRIVATE -fno-sanitize-coverage=trace-cmp)
  endforeach()
endif()
file(GLOB sources CONFIGURE_DEPENDS *_fuzzer.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  if(CONVEX_COVER_SANITIZE MATCHES fuzzer)
    add_executable(${name} ${source})
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
    add_dependencies(fuzzers ${name})
  elseif(NOT CONVEX_COVER_SANITIZE)
    add_library(${name} OBJECT ${source})
    target_compile_options(${name} PRIVATE ${quick_to_compile})
  else()
    continue()
  endif()
  target_link_libraries(${name} PRIVATE test_judges convex_cover_tables)
endforeach()
