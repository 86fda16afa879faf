#!/usr/bin/env bash
# Builds the wheel for this machine, tries it outside the checkout, and prints its path. Needs maturin.
set -euo pipefail
cd "$(dirname "$0")/.."

wheels=$(realpath -m "${CARGO_TARGET_DIR:-target}")/wheels
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

maturin build --release --quiet --out "$scratch/built" >&2
wheel=$(basename "$scratch"/built/*.whl)
python3 -m venv "$scratch/venv"
"$scratch/venv/bin/pip" install --quiet --disable-pip-version-check --no-index "$scratch/built/$wheel"
cp -R examples "$scratch"
(cd "$scratch" && venv/bin/hirc test examples >&2)

mkdir -p "$wheels"
mv "$scratch/built/$wheel" "$wheels"
echo "$wheels/$wheel"
