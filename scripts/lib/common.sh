# shellcheck shell=bash
# What the scripts share. Source it; it sets $root, $build and the package lists.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=${CONVEX_COVER_BUILD:-$root/build}

compiler_packages=(g++ make cmake libboost-dev libgdal-dev libsqlite3-dev libcli11-dev
  nlohmann-json3-dev)
qgis_packages=(libqgis-dev qgis qgis-providers python3-qgis qtbase5-dev python3-markdown)
# shellcheck disable=SC2034  # Used by the scripts that source this.
test_packages=(libgtest-dev libgeos-dev)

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

# compile FOLDER TARGET [CMAKE OPTION]...
compile() {
  cmake -S "$root" -B "$1" --log-level=WARNING "${@:3}" >&2
  cmake --build "$1" --parallel "$(getconf _NPROCESSORS_ONLN)" --target "$2" >&2
}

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
