# shellcheck shell=bash
# Sourced by the other scripts. It moves to the top of the checkout, and installs what is missing.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit 1

# install_packages NAME...: the Debian or Ubuntu packages that are not there yet.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is no Debian or Ubuntu. Make sure that you have the equivalents of: $*" >&2
    return
  fi
  local missing=() package root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || root=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${root[@]}" apt-get update -qq
  "${root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

install_build_packages() {
  install_packages g++ cmake ninja-build libinsighttoolkit5-dev libvtk9-dev libfftw3-dev libhwy-dev libcli11-dev \
    libmatio-dev libexpat1-dev libbz2-dev
}

# The libraries of the C++ tests, and build/venv for the Python ones. Python compiles the few modules that they import.
install_test_packages() {
  install_packages libgtest-dev libbenchmark-dev python3-dev python3-venv time dpkg-dev file locales
  [[ -x build/venv/bin/pip ]] || /usr/bin/python3 -m venv build/venv
  build/venv/bin/pip install -q --disable-pip-version-check --no-compile -r test/requirements.txt
}

# configure FOLDER OPTION...: Debian's ITK prints pages about GDCM's programs, so the log is shown only on failure.
configure() {
  local folder=$1
  shift
  mkdir -p "$folder"
  [[ -e $folder/CMakeCache.txt ]] || set -- -G Ninja "$@"
  cmake -S . -B "$folder" "$@" >"$folder/configure.log" 2>&1 || { cat "$folder/configure.log" >&2; return 1; }
}

# Also the tests, the examples, the benchmark and the Python package.
build_everything() {
  install_test_packages
  scripts/build -DPhotoacoustic_BUILD_TESTING=ON -DPhotoacoustic_BUILD_PYTHON=ON -DPython_EXECUTABLE="$PWD/build/venv/bin/python"
  cmake --build build --parallel "$(nproc)"
}
