# convex-cover: the tools' descriptions as options.
find_package(CLI11 REQUIRED)
add_folder_target(program OBJECT FOLDER command USES convex_cover_job CLI11::CLI11)

function(add_command target folder gdal)
  add_executable(${target})
  target_link_libraries(${target} PRIVATE convex_cover_program ${gdal})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME convex-cover SKIP_BUILD_RPATH ON
    RUNTIME_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}/${folder}>)
endfunction()

if(CONVEX_COVER_COMMAND)
  add_command(convex_cover_command bin convex_cover_gdal)
endif()

# The plugin's copy takes whichever GDAL is there when it runs. command.py knows these folders.
string(TOLOWER ${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR} platform)
string(REPLACE darwin macos platform ${platform})
string(REPLACE aarch64 arm64 platform ${platform})
string(REPLACE amd64 x86_64 platform ${platform})
add_command(convex_cover_bound plugins/convex_cover/bin/${platform} convex_cover_binding)
# That GDAL may need a newer C++ library than the system's, and a process can load only one.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND NOT CONVEX_COVER_SANITIZE)
  target_link_options(convex_cover_bound PRIVATE -static-libstdc++ -static-libgcc)
endif()
