#!/usr/bin/env bash
# Builds the page in the browser: scripts/web.sh FOLDER writes FOLDER/hirc.html.
set -euo pipefail

if (($# != 1)); then
    echo "usage: scripts/web.sh FOLDER" >&2
    exit 2
fi
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p -- "$1"
module=$("$root/scripts/wasm.sh")
npm ci --prefix "$root/tools/web" --ignore-scripts --silent
node "$root/tools/web/build/page.mjs" "$module" "$1/hirc.html"
