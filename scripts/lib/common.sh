# shellcheck shell=bash
# What the scripts share. Source it; it sets $root, $build, $cache and the package lists.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=${CONVEX_COVER_BUILD:-$root/build}
cache=${CONVEX_COVER_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/convex-cover}

compiler_packages=(g++ make cmake libboost-dev libgdal-dev libsqlite3-dev libcli11-dev
  nlohmann-json3-dev)
qgis_packages=(libqgis-dev qgis qgis-providers python3-qgis qtbase5-dev python3-markdown)
# shellcheck disable=SC2034  # Used by the scripts that source this.
test_packages=(libgtest-dev libgeos-dev)
# shellcheck disable=SC2034
suite_packages=(gdal-bin python3-gdal python3-geopandas python3-scipy postgresql postgresql-postgis
  time)
# shellcheck disable=SC2034
end_to_end_packages=(xvfb xauth git dpkg-dev file mount python3-venv)
# Debian 12's default Clang cannot compile GCC's ranges, and its clang-tidy takes twice as long.
llvm=${CONVEX_COVER_LLVM:-22}
# shellcheck disable=SC2034
lint_packages=(git clang-format "clang-tidy-$llvm" flake8 mypy shellcheck)
# shellcheck disable=SC2034
sanitizer_packages=("clang-$llvm" "libclang-rt-$llvm-dev")
processors=$(getconf _NPROCESSORS_ONLN)

die() {
  echo "$*" >&2
  exit 1
}

as_root() {
  if [ "$(id -u)" = 0 ]; then
    "$@"
  else
    command -v sudo >/dev/null || die "This needs root, and there is no sudo. As root, run: $*"
    sudo "$@"
  fi
}

# Installs those of the Debian packages that are missing. Elsewhere it leaves that to the user.
need_packages() {
  command -v dpkg-query >/dev/null || return 0
  local missing=() package
  for package; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
      missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing the missing packages: ${missing[*]}" >&2
  as_root apt-get update -qq >&2
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# need_wheel FOLDER NAME==VERSION [PIP OPTION]...: unpacks it from PyPI in the cache, once.
need_wheel() {
  [ ! -d "$cache/$1" ] || return 0
  need_packages python3-pip
  echo "Installing $2 in $cache" >&2
  rm -rf "$cache/$1.partial"
  /usr/bin/python3 -m pip install --quiet --no-deps --only-binary :all: --root-user-action ignore \
    --target "$cache/$1.partial" "${@:2}" >&2
  mv "$cache/$1.partial" "$cache/$1"
}

# What the suites need that Debian does not have. Sets $suite_wheels, a folder for PYTHONPATH.
need_suite_wheels() {
  need_wheel pymavlink-2.4.49 pymavlink==2.4.49
  # shellcheck disable=SC2034
  suite_wheels=$cache/pymavlink-2.4.49
}

# python_suites FOLDER [FILE]...: runs those of tests/FOLDER with no build. A failure sets $status.
python_suites() {
  # shellcheck disable=SC2034
  (cd "$root/tests/$1" && PYTHONPATH=$root/tests/support:${suite_wheels:-}:${PYTHONPATH:-} \
    "${python:-/usr/bin/python3}" -B -m run_suites "${@:2}") || [ $? = 77 ] || status=1
}

# compile FOLDER TARGET [CMAKE OPTION]...: a new folder compiles many files as one, which takes a
# third of the time. One that exists keeps its way.
compile() {
  local unity=(-DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=48
    -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON -DCMAKE_OPTIMIZE_DEPENDENCIES=ON)
  [ ! -f "$1/CMakeCache.txt" ] || unity=()
  cmake -S "$root" -B "$1" --log-level=WARNING --no-warn-unused-cli "${unity[@]}" "${@:3}" >&2
  cmake --build "$1" --parallel "$processors" --target "$2" >&2
}

# stage TITLE COMMAND...: runs it, and adds its times to the file $CONVEX_COVER_STAGES, if named.
stage() (
  trap - INT # A job in the background would ignore Ctrl-C.
  TIMEFORMAT="$1: %0R s, with %0U + %0S s of processor time"
  { time "${@:2}" 2>&3; } 3>&2 2>>"${CONVEX_COVER_STAGES:-/dev/null}"
)

build_plugin() {
  need_packages "${compiler_packages[@]}" "${qgis_packages[@]}"
  compile "$build" convex_cover
}

# Sets $scratch, and makes QGIS use a new profile in it with the built plugin enabled.
use_scratch_profile() {
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
  export QGIS_CUSTOM_CONFIG_PATH=$scratch QGIS_PLUGINPATH=$build/plugins
  export XDG_RUNTIME_DIR=${XDG_RUNTIME_DIR:-$scratch}
  "$root/scripts/qgis-process" plugins enable convex_cover >/dev/null
}
