# shellcheck shell=bash
# Builds for other platforms. Source it after common.sh.
: "${root:?}" "${build:?}" "${cache:?}" "${compiler_packages:?}"
# shellcheck disable=SC2034  # Used by the scripts that source this.
platforms=(linux-x86_64 linux-arm64 windows-x86_64 macos-x86_64 macos-arm64)

# need_conda FOLDER [MICROMAMBA OPTION]... NAME=VERSION: installs it from conda-forge in the cache, once.
need_conda() {
  [ ! -e "$cache/$1/complete" ] || return 0
  command -v micromamba >/dev/null || die "Install micromamba, which fetches ${*: -1}."
  rm -rf "${cache:?}/$1"
  micromamba create -q -y -p "$cache/$1" -c conda-forge "${@:2}" >&2
  touch "$cache/$1/complete"
}

# cross_compile PLATFORM TARGET: in $build/cross/PLATFORM.
cross_compile() {
  local zig=0.15.2
  need_packages "${compiler_packages[@]}" python3-markdown
  need_wheel "ziglang-$zig" "ziglang==$zig"
  ZIG_GLOBAL_CACHE_DIR=$cache/zig ZIG_LOCAL_CACHE_DIR=$cache/zig compile "$build/cross/$1" "$2" \
    -DCMAKE_TOOLCHAIN_FILE="$root/cmake/ZigToolchain.cmake" -DCONVEX_COVER_PLATFORM="$1" \
    -DCONVEX_COVER_ZIG="$cache/ziglang-$zig/ziglang/zig" "${@:3}"
}
