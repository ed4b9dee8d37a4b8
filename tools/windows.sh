#!/usr/bin/env bash
# Builds randlab for Windows, and runs the pinned hashes and the tests under Wine. Arguments go to
# pytest. It uses Clang's MinGW target and Microsoft's C library, so clang-cl, pip and the wheel
# stay untested.
#
# It needs micromamba, a Python with the build's requirements first on the PATH, and Debian's wine,
# wine64, clang, lld and gcc-mingw-w64-x86-64-win32.
set -euo pipefail
cd "$(dirname "$0")/.."
top=$PWD/build/windows
site=$top/py/Lib/site-packages
target=x86_64-w64-mingw32
export WINEPREFIX=$top/prefix WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=;ucrtbase=n'
export OPENBLAS_NUM_THREADS=1 MPLBACKEND=Agg

fetch_python() {
  rm -rf "$top/py"
  micromamba create -qy --platform win-64 --override-channels -c conda-forge -p "$top/py" python=3.12
  rm -rf "$top/py/lib"  # Linux's layout, which would hide Lib
  python -m pip install -q --platform win_amd64 --python-version 3.12 --only-binary=:all: \
    --no-compile --target "$site" numpy scipy rich sympy python-calamine matplotlib cffi \
    hypothesis mpmath numba openpyxl pytest pytest-xdist simpy xlwt colorama tzdata
  python -m pip install -q --no-compile --target "$site" odfpy
}

# Wine 8 lacks parts of WMI, CopyFile2, and a library that python-calamine loads.
mend_wine() {
  WINEDLLOVERRIDES=mscoree,mshtml= wine winecfg -v win10
  rm -f "$top/py/DLLs/_wmi.pyd"
  echo 'import _winapi; del _winapi.CopyFile2' >"$site/wine8.pth"
  printf '%s\n' EXPORTS ProcessPrng=advapi32.SystemFunction036 >"$top/prng.def"
  $target-gcc -shared "$top/prng.def" -o "$top/py/bcryptprimitives.dll"
}

describe_compiler() {
  # Microsoft's log and exp take the place of MinGW's. Meson seeks Python's library by this name.
  printf '%s\n' EXPORTS exp expm1 log log1p log2 pow sqrt sin cos tan asin atan sinh cosh asinh \
    erf erfc hypot fmod floor ceil rint ldexp ilogb nextafter nextafterf >"$top/math.def"
  $target-dlltool -d "$top/math.def" -D ucrtbase.dll -l "$top/libucrtmath.a"
  cp "$top/py/libs/python312.lib" "$top/libpython3.12.a"
  cat >"$top/python" <<SCRIPT  # It gives Meson the paths of Linux.
#!/bin/bash
set -o pipefail
wine $top/py/python.exe "\$@" </dev/null 2>&1 | sed -E 's/[Zz]:\\\\+/\//g; s/\\\\+/\//g; s/\r//'
SCRIPT
  chmod +x "$top/python"
  cat >"$top/cross.ini" <<SETTINGS
[binaries]
c = ['clang', '--target=$target']
c_ld = 'lld'
strip = '$target-strip'
python = '$top/python'

[built-in options]
c_args = ['-I$top/py/include', '-D_UCRT', '-D__CRT__NO_INLINE']
c_link_args = ['-L$(dirname "$($target-gcc -print-libgcc-file-name)")', '-L$top', '-static-libgcc', '-lucrtmath', '-lucrt']

[host_machine]
system = 'windows'
cpu_family = 'x86_64'
cpu = 'x86_64'
endian = 'little'
SETTINGS
}

on_windows() { wine "$top/py/python.exe" "$@" </dev/null 2>&1 | cat; }

mkdir -p "$top"
if [ ! -f "$top/cross.ini" ]; then
  fetch_python
  mend_wine
  describe_compiler
fi
[ -f "$top/objects/build.ninja" ] ||
  meson setup "$top/objects" --cross-file "$top/cross.ini" -Dlevels=baseline,avx2 \
    -Dpython.platlibdir="$site" -Dpython.purelibdir="$site" -Dpython.bytecompile=-1 >/dev/null
ninja -C "$top/objects" --quiet
rm -rf "$site/randlab"
meson install -C "$top/objects" --no-rebuild --quiet
info=$site/randlab-0.dist-info
mkdir -p "$info"
python -c 'import runpy; print("Name: randlab\nVersion:", runpy.run_path("randlab/_version.py")["__version__"])' >"$info/METADATA"
printf '[numba_extensions]\ninit = _randlab_numba:register\n' >"$info/entry_points.txt"

for level in baseline avx2; do RANDLAB_ISA=$level on_windows tests/pinned_hashes.py; done
on_windows -m pytest -q -n 2 "$@"
