#!/usr/bin/env bash
# Installs NEST and PyNN, and makes the results in tests/reference/pynn anew.
set -euo pipefail
cd "$(dirname "$0")/../.."

[ -x target/peers/bin/pip ] || python3 -m venv target/peers
target/peers/bin/pip install --quiet --disable-pip-version-check nest-simulator==3.10.0 numpy==2.2.6 PyNN==0.13.0
export PYNEST_QUIET=1
target/peers/bin/python -W ignore tests/peers/pynn_nest.py
target/peers/bin/python -W ignore tests/peers/pynn_random.py nest tests/reference/pynn/random.npz \
    --only static:43 static:8 currents:1 short_term:0 long_term:72 adaptive:2 spikey:7
