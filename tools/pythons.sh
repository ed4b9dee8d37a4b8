#!/usr/bin/env bash
# Builds and tests randlab on other Pythons from conda-forge. It needs micromamba.
# Arguments: any of 3.13, 3.14 and 3.14t, which is free-threaded. By default all three.
set -euo pipefail
cd "$(dirname "$0")/.."

[ $# -gt 0 ] || set -- 3.13 3.14 3.14t
for version in "$@"; do
  echo "== Python $version"
  prefix=$PWD/build/python$version
  case $version in
    *t) package=python-freethreading=${version%t} ;;
    *) package=python-gil=$version ;;
  esac
  [ -x "$prefix/bin/python" ] ||
    micromamba create -qy --override-channels -c conda-forge -p "$prefix" "$package" pip
  (
    PATH=$prefix/bin:$PATH
    python tools/requirements.py build >"$prefix/build.txt"
    python -m pip install -q -r "$prefix/build.txt"
    python -m pip install -q --no-build-isolation -Cbuild-dir="$prefix/objects" \
      -Csetup-args=-Dlevels="${LEVELS:-avx2}" .
    python -m pip install -q 'randlab[test]'
    python -m pytest -q -n auto
  )
done
