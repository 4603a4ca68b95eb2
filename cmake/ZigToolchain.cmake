# Cross-compiles with Zig's Clang. Set CONVEX_COVER_ZIG to the program, and CONVEX_COVER_PLATFORM to
# one of the platforms below.
set(linux-x86_64 Linux x86_64 x86_64-linux-gnu.2.28)
set(linux-arm64 Linux aarch64 aarch64-linux-gnu.2.28)
set(windows-x86_64 Windows x86_64 x86_64-windows-gnu)
set(macos-x86_64 Darwin x86_64 x86_64-macos.11.0)
set(macos-arm64 Darwin arm64 aarch64-macos.11.0)
list(GET ${CONVEX_COVER_PLATFORM} 0 CMAKE_SYSTEM_NAME)
list(GET ${CONVEX_COVER_PLATFORM} 1 CMAKE_SYSTEM_PROCESSOR)
list(GET ${CONVEX_COVER_PLATFORM} 2 zig_target)

set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES CONVEX_COVER_ZIG CONVEX_COVER_PLATFORM)
set(CMAKE_CXX_COMPILER ${CONVEX_COVER_ZIG} c++ -target ${zig_target})
set(CMAKE_INSTALL_NAME_TOOL true)
# Zig builds its C++ library anew for each set of these, so CMake's own trials use the same.
set(CMAKE_CXX_FLAGS_INIT "-O3 -g0 -s")
