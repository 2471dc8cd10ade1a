"""The scripts of tests/reference/pynn, with only their import line changed, beside NEST's results."""

import importlib
import json
import runpy
from pathlib import Path

import numpy as np
import pytest

FOLDER = Path(__file__).parents[1] / "reference" / "pynn"
# The largest difference that each result may have, in its unit.
TOLERANCES = {
    "inputs": {"v": 0.05, "gsyn_exc": 1e-5, "gsyn_inh": 1e-5, "spikes": 0.2},
    "currents": {"v": 0.05, "w": 1e-4, "spikes": 0.5},
    "short_term": {"v": 0.02},
    # One update of the controller: 22 pairs of 10 ms.
    "long_term": {"weight_shares": 22 * 0.005 * np.exp(-10 / 20)},
    # The two have different Poisson trains.
    "network": {"connections": 0, "rates": 0.5},
}


@pytest.mark.filterwarnings("ignore::vwafer.pynn.HardwareWarning")
@pytest.mark.parametrize("name", sorted(script.stem for script in FOLDER.glob("*.py")))
def test_a_script_agrees_with_nest(name):
    before, line, after = (FOLDER / f"{name}.py").read_text().partition("import pyNN.nest as sim")
    assert line
    Path("script.py").write_text(before + "import vwafer.pynn as sim" + after)
    ours, nests = runpy.run_path("script.py")["results"], json.loads((FOLDER / f"{name}.json").read_text())
    assert ours.keys() == nests.keys() == TOLERANCES[name].keys()
    for key, tolerance in TOLERANCES[name].items():
        assert [np.shape(row) for row in ours[key]] == [np.shape(row) for row in nests[key]], key
        ours_flat, nests_flat = np.hstack(ours[key]), np.hstack(nests[key])
        difference = abs(ours_flat - nests_flat).max()
        print(f"{name}: {len(nests_flat)} values of {key} differ by {difference:.2g} at most")
        assert difference <= tolerance, key


@pytest.fixture(scope="module")
def stored():
    with np.load(FOLDER / "random.npz") as file:
        return dict(file)


@pytest.mark.parametrize(
    ("kind", "seed", "verdict"),
    [
        # This script changes `v_reset` during a refractory time.
        ("static", 43, "AGREES"),
        # In this script a membrane grazes its threshold.
        ("static", 8, "GRAZES"),
        ("currents", 1, "AGREES"),
        ("short_term", 0, "AGREES"),
        # This script sets a weight at the instant of a spike, which keeps the old one.
        ("long_term", 72, "AGREES"),
        ("adaptive", 2, "AGREES"),
        ("spikey", 7, "AGREES"),
    ],
)
def test_a_random_script_agrees_with_nest(kind, seed, verdict, stored, monkeypatch):
    monkeypatch.syspath_prepend(FOLDER.parents[1] / "peers")
    peer = importlib.import_module("pynn_random")
    assert peer.on_vwafer(kind, seed, stored) == getattr(peer, verdict)
