"""Repeats the fit of hw-specs/spikey.ron and spikey-v4.ron from the built-in recordings.

    python scripts/fit/spikey.py [--vwafer target/release/vwafer] [--rounds 1] [--leave-out]

It prints the values for the two files, and how many figures agree with them. `--leave-out` then
fits again without each recording in turn, and predicts that one. It needs numpy.

The starting values were found by hand, with all recordings in view. The search only refines them.
"""

import argparse
from collections.abc import Mapping

import numpy as np
from search import Problem, Recording, Search, Values, report

SPEC = "hardware.spikey."

# By name: the starting value, and the path in the spec.
SHARED = {
    "leak gain": (1.83, "neurons.circuit.leak.gain"),
    "leak range": (14.2, "neurons.circuit.leak.range_mV"),
    "threshold spread": (1.73, "neurons.mismatch.v_thresh_mV"),
    "mirror charge": (21.9, "neurons.circuit.inputs.charge_nS_ms"),
    "feedback share": (0.3, "neurons.circuit.feedback_share"),
    "rise": (0.17, "drivers.ramp.rise_ms"),
    "doubling current": (1.57, "drivers.ramp.doubling_uA"),
    "driver spread": (0.42, "drivers.mismatch"),
    "synapse spread": (0.15, "drivers.synapse_mismatch"),
    "depression": (1.08, "stp.gain"),
}
OWN = {
    "v5": {
        "v5 peak": (5.94, "drivers.excitatory.peak_nS"),
        "v5 fall": (2.1, "drivers.excitatory.fall_ms"),
        "v5 fall spread": (2.55, "drivers.excitatory.drvifall_uA"),
    },
    "v4": {
        "v4 peak": (11.7, "drivers.excitatory.peak_nS"),
        "v4 least efficacy": (0.27, "malfunctions.least_efficacy"),
        "v4 load": (90000.0, "malfunctions.load_hz"),
    },
}
STARTS = {name: start for name, (start, _) in (SHARED | OWN["v5"] | OWN["v4"]).items()}
# The inhibitory peak over the excitatory one, on both versions.
STARTS["inhibitory gain"] = 4.9

LEAK = ["leak gain", "leak range"]
# These move the charge that drivers are calibrated to, and so every calibrated driver.
TARGET = [*LEAK, "threshold spread", "synapse spread", "mirror charge"]
PSP = [*TARGET, "rise", "doubling current", "v5 peak"]
V4 = [*TARGET, "v4 peak", "v4 least efficacy", "v4 load"]
NETWORK = [*V4, "driver spread"]
CHAIN = [*NETWORK, "feedback share"]
FEW = ["--chips", "101"]

RECORDINGS = [
    Recording("free-firing-544", "v5", [*LEAK, "threshold spread"], ["--chips", "3"]),
    Recording("rest-series-544", "v5", [*LEAK, "threshold spread"]),
    Recording("psp-over-currents", "v5", PSP),
    Recording("ipsp-over-currents", "v5", ["mirror charge", "rise", "inhibitory gain"]),
    Recording("driver-spread-544", "v5", ["leak gain", *OWN["v5"]]),
    Recording("calibration-target", "v5", ["driver spread"]),
    Recording("epsp", "v4", V4, FEW),
    Recording("stp-first", "v4", V4, FEW),
    Recording("stp", "v4", ["depression", "v4 least efficacy"], FEW),
    Recording("stdp", "v4", V4),
    Recording("rate-over-leak", "v4", NETWORK, ["--set", "duration_s=2", "--set", "step_ms=0.2"]),
    Recording("decorrelation", "v4", NETWORK, ["--chips", "3", "--set", "step_ms=0.1"]),
    Recording("synfire-chain", "v4", CHAIN),
    Recording("synfire-2014", "v4", CHAIN),
]
# Recordings of one synapse in one run are left out together.
TOGETHER = {"stp": ["stp", "stp-first"], "stp-first": ["stp", "stp-first"]}


def settings(values: Values, chip: str) -> Mapping[str, str]:
    found = {SPEC + path: f"{values[name]:g}" for name, (_, path) in (SHARED | OWN[chip]).items()}
    inhibitory_nS = values["inhibitory gain"] * values[f"{chip} peak"]
    found[SPEC + "drivers.inhibitory.peak_nS"] = f"{inhibitory_nS:.3g}"
    if chip == "v5":
        # The spread is the second of a pair.
        found[SPEC + "drivers.excitatory.drvifall_uA"] = f"(0.18, {values['v5 fall spread']:g})"
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description="Repeats the fit of Spikey's specs.")
    parser.add_argument("--vwafer", default="vwafer", help="the command")
    parser.add_argument("--rounds", type=int, default=1)
    parser.add_argument("--leave-out", action="store_true", help="also predict each recording")
    arguments = parser.parse_args()

    problem = Problem(arguments.vwafer, STARTS, settings, {"v5 fall spread": 3.0})
    search = Search(problem, RECORDINGS, np.zeros(len(STARTS)))
    search.run(arguments.rounds)
    for chip in OWN:
        print(f"\nSpikey {chip}:")
        for path, value in settings(problem.values(search.point), chip).items():
            print(f"  {path.removeprefix(SPEC)}: {value}")

    print("\nFitted to all recordings:")
    fitted = [report(one.name, problem.figures(one, search.point, cheap=False)) for one in RECORDINGS]
    print(f"{sum(fitted)} figures agree")
    if arguments.leave_out:
        print("\nEach recording, fitted without it:")
        predicted = 0
        for one in RECORDINGS:
            point = search.without(TOGETHER.get(one.name, [one.name]))
            predicted += report(one.name, problem.figures(one, point, cheap=False))
        print(f"{predicted} figures agree")


if __name__ == "__main__":
    main()
