#!/usr/bin/env bash
# Builds hirc as a WebAssembly module, and prints the module's path. Arguments go to cargo.
set -euo pipefail
cd "$(dirname "$0")/.."

triple=wasm32-unknown-unknown
# Two compilers would spoil each other's builds in one folder.
target=${CARGO_TARGET_DIR:-$PWD/target}/wasm
libraries=$(rustc --print sysroot)/lib/rustlib

# The stack is hirc_build::STACK_BYTES, which the most deeply nested source needs. The simulator's
# handlers end by calling each other, which only tail calls turn into jumps.
export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="-C target-feature=+tail-call -C link-arg=-zstack-size=$((32 << 20))"

if [[ -d $libraries/$triple ]]; then
    build=(cargo build)
elif [[ -x /usr/bin/cargo && -d /usr/lib/rustlib/src ]]; then
    # Debian ships the standard library for this target only as source, and no linker for it.
    export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$(echo "$libraries"/*/bin/rust-lld)
    export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER
    build=(/usr/bin/cargo build "-Zbuild-std=std,panic_abort")
else
    echo "run 'rustup target add $triple', or install Debian's rustc-web, cargo-web and rust-web-src" >&2
    exit 1
fi
"${build[@]}" --locked --package hirc-web --profile web --target "$triple" --target-dir "$target" "$@"
echo "$target/$triple/web/hirc_web.wasm"
