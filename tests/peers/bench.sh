#!/usr/bin/env bash
# Installs NEST, and Brian2, which needs g++ and make, and runs them beside vwafer. Arguments: parts.
set -euo pipefail
cd "$(dirname "$0")/../.."

[ -x target/peers/bin/pip ] || python3 -m venv target/peers
# Brian2 2.9 does not import with NumPy 2.4.
target/peers/bin/pip install --quiet --disable-pip-version-check \
    brian2==2.9.0 nest-simulator==3.10.0 numpy==2.2.6 setuptools
cargo build --release --locked --bin vwafer
exec target/peers/bin/python tests/peers/side_by_side.py "$@"
