"""Repeats the fit of hw-specs/hicann.ron from the built-in recordings.

    python scripts/fit/hicann.py [--vwafer target/release/vwafer] [--rounds 6] [--leave-out]

It prints the values for the file, and how many figures agree with them. `--leave-out` then fits anew
without each recording in turn, and predicts that one. It needs numpy.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from search import Figure, Problem, Recording, Search, Values, Vector, argument_parser, report

RANGE = "amplifiers.leak_range_mV"
CEILING = "amplifiers.input_ceiling_nS"
FACTOR = "amplifiers.v4_excitatory_factor"
SHARE = "row_strength.settable_share"

STARTS = {
    # The leak amplifier's bias current over its conductance, at code 409.
    RANGE: 125.0,
    # An input's bias current of 2.5 uA, over a driving force of 0.8 V.
    CEILING: 3100.0,
    # The two inputs are the same circuit.
    FACTOR: 1.0,
    # The makers give no size. This one is a first guess from the guidebook's IPSP.
    SHARE: 0.1,
}
# To predict a recording, the search must not start from a value that came from it.
BLIND_STARTS = {"single-neuron-2017": {SHARE: 0.5}}
RECORDINGS = [
    Recording("single-neuron-2017", "v4", [RANGE, CEILING, FACTOR, SHARE]),
    Recording("free-running-2014", "v2", [RANGE]),
    Recording("driver-test-2014", "v2", [RANGE, CEILING, SHARE]),
]
# Figures that a replay only shows, with the miss that weighs as much as one tolerance.
FURTHER = {
    "three IPSPs over one": 0.16,
    "IPSP's width (ms)": 5.0,
    "both inputs at once (mV)": 2.5,
    "threshold: shape of the ramp": 0.05,
    "circuits that fire within 10 ms": 6.0,
    "interval (ms)": 4.0,
}
# The makers' file has this circuit's leak current at 1.2 uA, and a day later at 2.5 uA.
LEFT_OUT = ["threshold: period (ms)"]


class HicannProblem(Problem):
    def misses(self, recording: Recording, point: Vector) -> Vector:
        misses = []
        for figure in self.replayed(recording, point, cheap=False):
            name = figure["name"]
            scale = FURTHER.get(name, figure["tolerance"])
            if scale is not None and name not in LEFT_OUT:
                misses.append(Figure(name, figure["recorded"], figure["emulated"], scale).miss())
        return np.array(misses)


def settings(values: Values, _chip: str) -> Mapping[str, str]:
    return {f"hardware.spec.{path}": str(value) for path, value in values.items()}


def fit(problem: Problem, recordings: Sequence[Recording], rounds: int) -> Vector:
    search = Search(problem, recordings, np.zeros(len(STARTS)))
    search.run(rounds)
    return search.point


def main() -> None:
    parser = argument_parser("Repeats the fit of HICANN's spec.", rounds=6)
    arguments = parser.parse_args()

    problem = HicannProblem(arguments.vwafer, STARTS, settings, ceilings={SHARE: 1.0})
    point = fit(problem, RECORDINGS, arguments.rounds)
    print(f"\nFitted to all recordings: {problem.values(point)}")
    fitted = [report(one.name, problem.figures(one, point, cheap=False)) for one in RECORDINGS]
    print(f"{sum(fitted)} figures agree")
    if arguments.leave_out:
        predicted = 0
        for one in RECORDINGS:
            problem = replace(problem, starts=STARTS | BLIND_STARTS.get(one.name, {}))
            point = fit(problem, [other for other in RECORDINGS if other != one], arguments.rounds)
            print(f"\nFitted without {one.name}: {problem.values(point)}")
            predicted += report(one.name, problem.figures(one, point, cheap=False))
        print(f"{predicted} figures agree when their recording is left out")


if __name__ == "__main__":
    main()
