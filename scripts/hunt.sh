#!/usr/bin/env bash
# The long run of tests/random: COUNT programs from each generator, from seed FIRST.
# Usage: scripts/hunt.sh [COUNT [FIRST]]
set -euo pipefail
cd "$(dirname "$0")/.."

count=${1:-50000}
first=${2:-0}
HIRC_SEEDS="$first..$((first + count))" cargo test --profile hunt --package hirc-random random_
