#!/usr/bin/env bash
# Builds the release archive for this machine, tries it outside the checkout, and prints its path.
# Usage: scripts/archive.sh [PAGE], where PAGE is a hirc.html that is already built.
set -euo pipefail
page=${1:+$(realpath -- "$1")}
cd "$(dirname "$0")/.."

cargo build --release --locked --quiet
target=$(realpath "${CARGO_TARGET_DIR:-target}")
hirc=$target/release/hirc
name=$("$hirc" --version | tr ' ' -)-$(rustc --print host-tuple)

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
root=$scratch/$name
share=$root/share
mkdir -p "$root/bin" "$share"/{bash-completion/completions,zsh/site-functions,fish/vendor_completions.d}
cp "$hirc" "$root/bin"
cp -R README.md LICENSE-APACHE LICENSE-MIT docs examples "$root"
if [[ $page ]]; then cp "$page" "$root/hirc.html"; else scripts/web.sh "$root" >&2; fi
"$hirc" man "$share/man/man1"
"$hirc" completions bash >"$share/bash-completion/completions/hirc"
"$hirc" completions zsh >"$share/zsh/site-functions/_hirc"
"$hirc" completions fish >"$share/fish/vendor_completions.d/hirc.fish"
tar -czf "$target/$name.tar.gz" -C "$scratch" "$name"

rm -rf "$root"
tar -xzf "$target/$name.tar.gz" -C "$scratch"
(cd "$root" && bin/hirc test examples >&2)
echo "$target/$name.tar.gz"
