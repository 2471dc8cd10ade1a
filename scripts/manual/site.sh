#!/usr/bin/env bash
# Renders the manual, with the Rust and Python references, to target/site.
set -euo pipefail
cd "$(dirname "$0")/../.."

command -v mdbook >/dev/null || { echo "$0: mdbook is not installed; try \`cargo install mdbook\`" >&2; exit 2; }
target=${CARGO_TARGET_DIR:-target}
[ -x .venv/bin/pip ] || python3 -m venv .venv
.venv/bin/pip install --quiet --disable-pip-version-check -r tests/requirements.txt pdoc==16.0.0
tests/extension.sh
cargo doc --locked --no-deps --package vwafer

.venv/bin/python scripts/manual/book.py "$target/site"
cp -R "$target/doc" "$target/site/rust"
.venv/bin/pdoc --no-show-source --output-directory "$target/site/python" vwafer vwafer.pynn
echo "Open $target/site/index.html"
