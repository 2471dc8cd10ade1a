"""Repeats the fit of hw-specs/spikey.ron and spikey-v4.ron from the built-in recordings.

    python scripts/fit/spikey.py [--vwafer target/release/vwafer] [--rounds 1] [--leave-out]

It prints the values for the two files, and how many figures agree with them. `--leave-out` then
fits again without each recording in turn, and predicts that one. It needs numpy.

The search is local, and starts from values that were found with all recordings in view. Its weak pull
goes to guesses that use no recording, so a constant falls back to its guess if the recordings that
settle it are left out.
"""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from search import Problem, Recording, Search, Values, argument_parser, report


class Constant(NamedTuple):
    path: str
    start: float
    # A nominal value of the makers or of a paper, or else a power of ten.
    guess: float


CONSTANTS = {
    "leak gain": Constant("neurons.circuit.leak.gain", 1.97, 1),
    "leak range": Constant("neurons.circuit.leak.range_mV", 12.5, 10),
    "threshold spread": Constant("neurons.mismatch.v_thresh_mV", 1.9, 3),
    "mirror charge": Constant("neurons.circuit.inputs.charge_nS_ms", 31.8, 10),
    "ceiling": Constant("neurons.circuit.inputs.ceiling_nS", 184, 100),
    "feedback share": Constant("neurons.circuit.feedback_share", 0.49, 1),
    "peak": Constant("drivers.excitatory.peak_nS", 16, 10),
    "fall": Constant("drivers.excitatory.fall_ms", 1.13, 1),
    "driver spread": Constant("drivers.excitatory.drvifall_uA", 1.49, 1.39),
    "inhibitory gain": Constant("drivers.inhibitory.peak_nS", 5, 4),
    "synapse spread": Constant("drivers.synapse_mismatch", 0.2, 0.1),
    "rise": Constant("drivers.ramp.rise_ms", 0.084, 0.1),
    "floor": Constant("drivers.ramp.floor_nS_ms", 1.37, 1),
    "overdrive": Constant("drivers.ramp.overdrive_uA", 1.37, 1.5),
    "halving levels": Constant("drivers.ramp.halving_levels", 2240, 1344),
    "depression": Constant("stp.gain", 1.1, 1),
}

LEAK = ["leak gain", "leak range", "threshold spread"]
# These move the charge that drivers are calibrated to, and so every calibrated driver.
TARGET = [*LEAK, "synapse spread", "mirror charge"]
PULSE = ["fall", "rise", "floor"]
PSP = [*TARGET, *PULSE, "overdrive"]
V4 = [*TARGET, "halving levels", "fall"]
NETWORK = [*V4, "ceiling", "peak", "driver spread"]
CHAIN = [*NETWORK, "feedback share"]


def few(chips: int, *changes: str) -> list[str]:
    return ["--chips", str(chips), *(word for change in changes for word in ("--set", change))]


RECORDINGS = [
    Recording("free-firing-544", "v5", LEAK, few(1)),
    Recording("rest-series-544", "v5", LEAK, few(5, "duration_s=0.3")),
    Recording("psp-over-currents", "v5", PSP, few(3)),
    Recording("ipsp-over-currents", "v5", [*PSP, "inhibitory gain"], few(3)),
    Recording(
        "driver-spread-544",
        "v5",
        ["leak gain", "ceiling", "peak", "fall", "driver spread", "overdrive"],
        few(2),
    ),
    # The calibration holds these figures whatever the constants are.
    Recording("calibration-target", "v5", [], few(3)),
    Recording("epsp", "v4", [*V4, "rise"], few(7)),
    Recording("stp-first", "v4", [*V4, "rise"], few(7)),
    Recording("stp", "v4", ["depression", "halving levels"], few(5)),
    Recording("stdp", "v4", [*V4, "ceiling"], few(7, "duration_s=0.3")),
    Recording("rate-over-leak", "v4", NETWORK, few(1, "duration_s=2", "step_ms=0.25")),
    Recording("decorrelation", "v4", NETWORK, few(1, "step_ms=0.2")),
    Recording("synfire-chain", "v4", CHAIN, few(3, "step_ms=0.1")),
    Recording("synfire-2014", "v4", CHAIN, few(3, "step_ms=0.1")),
]
# Recordings of one synapse in one series of runs are left out together.
TOGETHER = [["stp", "stp-first"], ["psp-over-currents", "ipsp-over-currents"]]


def settings(values: Values, chip: str) -> Mapping[str, str]:
    texts = {name: f"{value:g}" for name, value in values.items()}
    texts["inhibitory gain"] = f"{values['inhibitory gain'] * values['peak']:.3g}"
    # The spread is the second of a pair.
    texts["driver spread"] = f"(0.18, {texts['driver spread']})"
    if chip == "v5":
        texts["halving levels"] = "None"
    return {f"hardware.spikey.{CONSTANTS[name].path}": text for name, text in texts.items()}


def main() -> None:
    parser = argument_parser("Repeats the fit of Spikey's specs.", rounds=1)
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")

    guesses = {name: constant.guess for name, constant in CONSTANTS.items()}
    ceilings = {"feedback share": 1.0, "driver spread": 3.0}
    problem = Problem(arguments.vwafer, guesses, settings, ceilings)
    start = np.array([math.log(one.start / one.guess) for one in CONSTANTS.values()])
    problem.anchor(RECORDINGS, start)
    search = Search(problem, RECORDINGS, start)
    search.run(arguments.rounds)
    print("\nFor spikey.ron, but `halving_levels` for spikey-v4.ron:")
    for path, value in settings(problem.values(search.point), "v4").items():
        print(f"  {path}: {value}")

    points = {"Fitted to all recordings": {one.name: search.point for one in RECORDINGS}}
    if arguments.leave_out:
        left_out = points["Each recording, fitted without it"] = {}
        for one in RECORDINGS:
            names = next((names for names in TOGETHER if one.name in names), [one.name])
            left_out[one.name] = search.without(names)
            print(f"Without {one.name}: {problem.values(left_out[one.name])}")
    for title, by_name in points.items():
        print(f"\n{title}:")
        agreeing = 0
        for one in RECORDINGS:
            agreeing += report(one.name, problem.figures(one, by_name[one.name], cheap=False))
        print(f"{agreeing} figures agree")


if __name__ == "__main__":
    main()
