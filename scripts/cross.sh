#!/usr/bin/env bash
# Runs a cargo command for another system, with rustup's standard library for it or else Debian's source.
# Usage: scripts/cross.sh TRIPLE COMMAND [ARGUMENT...]
set -euo pipefail
cd "$(dirname "$0")/.."

triple=$1 command=$2
shift 2
# Two compilers would spoil each other's builds in one folder.
flags=(--locked --target "$triple" --target-dir "${CARGO_TARGET_DIR:-$PWD/target}/cross")
libraries=$(rustc --print sysroot)/lib/rustlib

if [[ -d $libraries/$triple ]]; then
    exec cargo "$command" "${flags[@]}" "$@"
elif [[ ! -x /usr/bin/cargo || ! -d /usr/lib/rustlib/src ]]; then
    echo "run 'rustup target add $triple', or install Debian's rustc-web, cargo-web and rust-web-src" >&2
    exit 1
fi

export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
# Debian has no linker for WebAssembly.
CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$(echo "$libraries"/*/bin/rust-lld)
export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER
exec /usr/bin/cargo "$command" -Zbuild-std=std,panic_abort "${flags[@]}" "$@"
