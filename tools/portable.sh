#!/usr/bin/env bash
# Builds randlab for other compilers and CPUs, and checks the pinned hashes of each build.
# Arguments: any of clang, plain and aarch64. By default all three.
#
# It needs an x86-64 Debian or Ubuntu with clang, gcc-aarch64-linux-gnu and qemu-user, and a
# Python with the build's requirements and the test extra first on the PATH.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD

# build NAME [meson's options] leaves the package in build/NAME/site.
build() {
  local folder=$root/build/$1
  shift
  [ -f "$folder/build.ninja" ] ||
    meson setup "$folder" -Dpython.platlibdir="$folder/site" -Dpython.purelibdir="$folder/site" \
      -Dpython.bytecompile=-1 "$@" >/dev/null
  ninja -C "$folder" --quiet
  rm -rf "$folder/site"
  meson install -C "$folder" --no-rebuild --quiet
}

packages_of() { "$1" -c 'import numpy; print(numpy.__path__[0] + "/..")'; }

# check NAME [python]. Without the site module, an editable randlab cannot take the build's place.
check() {
  local python=${2:-python}
  PYTHONPATH=$root/build/$1/site:$(packages_of "$python") "$python" -S tests/pinned_hashes.py
}

# Unpacks this distribution's ARM Python, with NumPy and SciPy, and changes nothing outside build/.
fetch_arm_python() {
  local apt=(
    apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures::=arm64 -o APT::Sandbox::User=root
    -o Dir::State="$arm/apt" -o Dir::State::status="$arm/apt/status" -o Dir::Cache="$arm/apt"
  )
  mkdir -p "$arm"/apt/{lists,archives}/partial
  touch "$arm/apt/status"
  "${apt[@]}" update
  "${apt[@]}" install -y --download-only --no-install-recommends python3 libpython3-dev libstdc++6
  for package in "$arm"/apt/archives/*.deb; do dpkg-deb -x "$package" "$arm/root"; done
  [ -e "$arm/root/lib" ] || ln -s usr/lib "$arm/root/lib"
  cat >"$arm/python" <<SCRIPT
#!/bin/sh
export PYTHONPATH=\${PYTHONPATH:+\$PYTHONPATH:}$arm/packages
exec qemu-aarch64 -L $arm/root $arm/root/usr/bin/python3 "\$@"
SCRIPT
  chmod +x "$arm/python"
  python -m pip install -q --target "$arm/packages" --only-binary :all: \
    --platform manylinux_2_28_aarch64 --platform manylinux2014_aarch64 \
    --python-version "$("$arm/python" -c 'import sys; print(*sys.version_info[:2], sep=".")')" \
    numpy scipy sympy
  cat >"$arm/cross.ini" <<SETTINGS
[binaries]
c = 'aarch64-linux-gnu-gcc'
strip = 'aarch64-linux-gnu-strip'
python = '$arm/python'
cython = '${CYTHON:-cython}'

[built-in options]
c_args = ['-idirafter', '$arm/root/usr/include']

[host_machine]
system = 'linux'
cpu_family = 'aarch64'
cpu = 'aarch64'
endian = 'little'
SETTINGS
}

[ $# -gt 0 ] || set -- clang plain aarch64
for target in "$@"; do
  echo "== $target"
  case $target in
    clang)
      CC=clang build clang
      for level in $(PYTHONPATH=build/clang/site:$(packages_of python) python -SP -c \
        'from randlab._native import usable_levels; print(*usable_levels())'); do
        RANDLAB_ISA=$level check clang
      done
      ;;
    plain)
      build plain -Dlevels=baseline -Dc_args=-DRANDLAB_PLAIN_C
      check plain
      ;;
    aarch64)
      arm=$root/build/arm-python
      [ -f "$arm/cross.ini" ] || fetch_arm_python
      build aarch64 --cross-file "$arm/cross.ini"
      check aarch64 "$arm/python"
      ;;
    *)
      echo "a target must be clang, plain or aarch64, not $target" >&2
      exit 2
      ;;
  esac
done
