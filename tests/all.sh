#!/usr/bin/env bash
# Runs every check and test. Needs Rust (through rustup) and Python 3.11 or later with venv.
set -euo pipefail
cd "$(dirname "$0")/.."

for tool in cargo python3; do
    command -v "$tool" >/dev/null || { echo "$0: $tool is not installed" >&2; exit 2; }
done
cargo fmt --version >/dev/null 2>&1 || rustup component add rustfmt
cargo clippy --version >/dev/null 2>&1 || rustup component add clippy

check_python() {
    [ -x .venv/bin/pip ] || python3 -m venv .venv
    .venv/bin/pip install --quiet --disable-pip-version-check --no-compile -r tests/requirements.txt
    .venv/bin/ruff check .
    .venv/bin/ruff format --check .
    .venv/bin/mypy --strict python/vwafer python/_vwafer_pynn_finder.py scripts/manual examples \
        tests/peers/{selfadjust_to_ron,side_by_side,networks,scaling,timing,balanced_nest,pynn_nest,pynn_drawn,pynn_random,pynn_spikey_demo,pynn_scenarios}.py \
        tests/released/{lock,shipped}.py
}
# This mostly waits for downloads, so it runs beside cargo.
check_python &
python_checks=$!
trap 'wait' EXIT

cargo fmt --check
rustfmt --check --edition 2024 fuzz/src/*.rs fuzz/targets/*.rs
cargo clippy --locked --all-targets -- -D warnings
wait "$python_checks"
RUSTDOCFLAGS="-D warnings" cargo doc --locked --no-deps --package vwafer
cargo test --locked
tests/extension.sh
.venv/bin/pytest --quiet
echo "all checks passed"
