#!/usr/bin/env bash
# Builds hirc as a WebAssembly module, and prints the module's path. Arguments go to cargo.
set -euo pipefail
cd "$(dirname "$0")/.."

triple=wasm32-unknown-unknown
# The stack is hirc_build::STACK_BYTES, which the most deeply nested source needs. The simulator's
# handlers end by calling each other, which only tail calls turn into jumps.
export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="-C target-feature=+tail-call -C link-arg=-zstack-size=$((32 << 20))"

scripts/cross.sh "$triple" build --package hirc-web --profile web "$@"
echo "${CARGO_TARGET_DIR:-$PWD/target}/cross/$triple/web/hirc_web.wasm"
