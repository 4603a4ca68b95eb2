# Always compiled, so that it keeps up with the code; scripts/fuzz links and runs it.
add_library(table_fuzz_target OBJECT table_fuzzer.cpp)
target_link_libraries(table_fuzz_target PUBLIC convex_cover_tables)
target_compile_options(table_fuzz_target PRIVATE ${quick_to_compile})
if(CONVEX_COVER_SANITIZE MATCHES fuzzer)
  add_executable(table_fuzzer)
  target_link_libraries(table_fuzzer PRIVATE table_fuzz_target -fsanitize=fuzzer)
  add_dependencies(fuzzers table_fuzzer)
endif()
