"""Runs configs/balanced.ron here and in NEST, on the same connections, delays and input spikes."""

import subprocess
import sys
import tempfile
from pathlib import Path

import nest
import numpy as np
from timing import BINARY, ROOT, measure

SECONDS, STEP_MS, TOLERANCE = 5, 0.1, 0.03
SIZES = {"exc": 1600, "inh": 400, "drive": 200}
NEURON = {
    "C_m": 200.0,
    "g_L": 10.0,
    "E_L": -65.0,
    "V_th": -50.0,
    "V_reset": -65.0,
    "t_ref": 2.0,
    "E_ex": 0.0,
    "E_in": -80.0,
    "tau_syn_ex": 5.0,
    "tau_syn_in": 5.0,
    "I_e": 150.0,
}


def draw_drive(path: Path) -> list[list[float]]:
    random, steps = np.random.default_rng(1), round(1e3 * SECONDS / STEP_MS)
    counts = random.poisson(10 * SECONDS, SIZES["drive"])
    trains = [(STEP_MS * np.unique(random.integers(1, steps, count))).round(1).tolist() for count in counts]
    lines = [f"{time},{source}" for source, train in enumerate(trains) for time in train]
    path.write_text("\n".join(["time_ms,source", *lines]))
    return trains


def rates_in_nest(mapped: Path, trains: list[list[float]]) -> dict[str, float]:
    nest.verbosity = nest.VerbosityLevel.ERROR
    nest.set(resolution=STEP_MS, local_num_threads=2)
    groups = {name: nest.Create("iaf_cond_exp", SIZES[name], NEURON) for name in ("exc", "inh")}
    recorders = {name: nest.Create("spike_recorder") for name in groups}
    for name, group in groups.items():
        group.V_m = nest.random.uniform(-65.0, -50.0)
        nest.Connect(group, recorders[name])
    groups["drive"] = nest.Create(
        "spike_generator", len(trains), [{"spike_times": train} for train in trains]
    )
    for file in sorted(mapped.glob("*.connections.csv")):
        source, target = file.name.split(".")[0].split("_to_")
        sources, targets, weights_nS, delays_ms = np.loadtxt(file, delimiter=",", skiprows=1).T
        synapses = {
            "weight": weights_nS * (-1 if source == "inh" else 1),
            "delay": (delays_ms / STEP_MS).round() * STEP_MS,
        }
        ends = [
            np.array(groups[name].tolist())[ids.astype(int)]
            for name, ids in ((source, sources), (target, targets))
        ]
        nest.Connect(*ends, "one_to_one", synapses)
    nest.Simulate(1e3 * SECONDS)
    return {name: recorder.n_events / SIZES[name] / SECONDS for name, recorder in recorders.items()}


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        trains = draw_drive(folder / "drive.csv")
        drive = f'stimuli.drive.spikes=File("{folder / "drive.csv"}")'
        subprocess.run(
            [BINARY, "map", ROOT / "configs/balanced.ron", "--set", drive, "--out", folder / "map"],
            check=True,
        )
        ours = measure(BINARY, "run", folder / "map/mapped.ron", "--json", "--out", folder / "run")
        theirs = rates_in_nest(folder / "map", trains)
    rates = {group["name"]: (group["mean_rate_hz"], theirs[group["name"]]) for group in ours["groups"]}
    for group, (our_hz, their_hz) in rates.items():
        print(f"{group}: {our_hz:.2f} Hz here, {their_hz:.2f} Hz in NEST")
    agrees = all(abs(our_hz / their_hz - 1) <= TOLERANCE for our_hz, their_hz in rates.values())
    sys.exit(None if agrees else f"the rates differ by more than {TOLERANCE:.0%}")


if __name__ == "__main__":
    main()
