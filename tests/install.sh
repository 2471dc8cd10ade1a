#!/usr/bin/env bash
# Installs the command, the crate and the Python package in each way, and uses them outside the
# checkout. Ways by git take the commit that is checked out. Arguments: cargo, python, or none for both.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export CARGO_TARGET_DIR=$root/target/install PIP_QUIET=1 PIP_DISABLE_PIP_VERSION_CHECK=1

url=file://$root commit=$(git rev-parse HEAD)

# In an empty folder, with the command in $scratch/$1/bin.
new_and_run() {
    mkdir "$scratch/$1/work"
    cd "$scratch/$1/work"
    ../bin/vwafer new first
    ../bin/vwafer run first.ron --json >printed.json
    [ -s results/first/report.html ]
    echo "installed and ran: $1"
}

pip_install() {
    python3 -m venv "$scratch/$1"
    "$scratch/$1/bin/pip" install "$2"
    new_and_run "$1"
    ../bin/python - <<'END'
import json, pathlib, vwafer
chip = vwafer.Simulation(vwafer.Experiment.load("first.ron"))
chip.run()
assert len(chip.spikes()[0]) == json.load(open("printed.json"))["output_spikes"] > 0
assert all((pathlib.Path(vwafer.__file__).parent / name).exists() for name in ("py.typed", "_core.pyi"))
END
}

# In the folder of the wheel's installation: PyNN finds the back end by name, and loses no file with it.
beside_pynn() {
    ../bin/python -c 'import pyNN.vwafer as sim; sim.setup(); sim.Population(1, sim.IF_cond_exp()); sim.run(1)'
    echo 'import pyNN.hardware.spikey as pynn; pynn.setup(); print pynn.minExcWeight()' >old.py
    [ "$(../bin/python -m vwafer.legacy old.py)" = 0.001 ]
    ../bin/pip uninstall --yes vwafer
    ../bin/python - <<'END'
import importlib.metadata, importlib.util, pyNN.mock
assert all(file.locate().exists() for file in importlib.metadata.files("PyNN"))
assert not importlib.util.find_spec("pyNN.vwafer")
END
    ../bin/pip install "$scratch"/vwafer-*-abi3-*.whl
}

with_cargo() {
    cargo install --quiet --locked --root "$scratch/cargo-path" --path "$root/crates/cli"
    new_and_run cargo-path
    cargo install --quiet --locked --root "$scratch/cargo-git" --git "$url" --rev "$commit" vwafer-cli
    new_and_run cargo-git

    cargo new --quiet --lib "$scratch/dependent"
    cd "$scratch/dependent"
    cargo add --quiet --dev vwafer --git "$url" --rev "$commit"
    mkdir tests
    cp "$root"/tests/end_to_end/{readme,small_stack}.rs tests
    cargo test --quiet
}

with_python() {
    pip_install pip-folder "$root"
    "$scratch/pip-folder/bin/pip" wheel --no-deps --wheel-dir "$scratch" "$root"
    pip_install wheel "$(echo "$scratch"/vwafer-*-abi3-*.whl)[legacy,dask]"
    beside_pynn
    cd "$root"
    "$scratch/wheel/bin/pip" install -r tests/requirements.txt
    "$scratch/wheel/bin/pytest" --quiet
    pip_install pip-git "git+$url@$commit"
}

[ $# -gt 0 ] || set -- cargo python
for way in "$@"; do "with_$way"; done
