#!/usr/bin/env bash
# Builds hirc for Windows with MinGW, and runs the command's tests under Wine. Arguments go to the tests.
# Needs Debian's gcc-mingw-w64-x86-64-win32, wine and wine64, and what scripts/cross.sh needs.
set -euo pipefail
cd "$(dirname "$0")/.."

triple=x86_64-pc-windows-gnu
work=${CARGO_TARGET_DIR:-$PWD/target}/wine
mkdir -p "$work"
export WINEPREFIX=$work/prefix WINEDEBUG=-all CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
wineboot --init

# Rust's standard library takes random bytes from a library that Wine 8.0 lacks.
x86_64-w64-mingw32-gcc -shared -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" -x c - <<'C'
#include <windows.h>
#include <ntsecapi.h>
BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T count) { return RtlGenRandom(bytes, count); }
C

# That test runs Cargo, which here is a program for Linux.
scripts/cross.sh "$triple" test --test cli -- --skip each_crate_uses "$@"
