#!/usr/bin/env bash
# The long run of tests/random: COUNT programs in HIR and as many in Simple C, from seed FIRST.
# Usage: scripts/hunt.sh [COUNT [FIRST]]
set -euo pipefail
cd "$(dirname "$0")/.."

count=${1:-50000}
first=${2:-0}
# Optimised for speed, but with the assertions and overflow checks of a debug build.
export CARGO_PROFILE_RELEASE_DEBUG_ASSERTIONS=true CARGO_PROFILE_RELEASE_OVERFLOW_CHECKS=true
export CARGO_PROFILE_RELEASE_LTO=false CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16
HIRC_SEEDS="$first..$((first + count))" \
    cargo test --release --target-dir target/hunt --test random random_
