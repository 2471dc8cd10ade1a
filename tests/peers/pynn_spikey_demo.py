"""Runs the seven scripts of the makers' spikey_demo unchanged, and holds each against what the real chip gave.

python tests/peers/pynn_spikey_demo.py FOLDER                  # with the default options
python tests/peers/pynn_spikey_demo.py FOLDER --chips 1 10     # with each of these chip seeds
python tests/peers/pynn_spikey_demo.py FOLDER --set PATH=VALUE # with a field of the experiment set

FOLDER is `networks` in github.com/electronicvisions/spikey_demo. The scripts need matplotlib, and write their
plots into the working directory. The real figures are read off the plots in the makers' guidebook.
"""

import argparse
import contextlib
import io
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np

from vwafer.legacy import _command, _loading

Variables = Mapping[str, Any]
# The name of a figure, its value here, its value on the real chip, and how far the two may lie apart.
Figure = tuple[str, float, float, float]


def stdp(found: Variables) -> Iterator[Figure]:
    """No plot is published. These are the script's own expectations."""
    yield "spikes", len(found["spikeTimes"]), 20, 0
    yield "ms from pre to post", found.get("timingMeasured", np.nan), 1.0, 0.3
    yield "level", found["weightAfter"], 1, 0


def epsp(found: Variables) -> Iterator[Figure]:
    average = found["memAverage"]
    yield "mV", average.max() - average[-200:].mean(), 6.6, 1.0
    yield "ms to the peak", average.argmax() / 10, 7, 2


def stp(found: Variables) -> Iterator[Figure]:
    times, voltages = found["membrane"].T
    smooth = np.convolve(voltages, np.ones(10) / 10, "same")
    rest = smooth[(times > 20) & (times < 95)].mean()
    first, seventh, last = (smooth[(times > ms) & (times < ms + 30)].max() - rest for ms in (100, 400, 700))
    yield "first mV", first, 7.5, 2.25
    yield "seventh over first", seventh / first, 0.46, 0.15
    yield "recovered over first", last / first, 0.98, 0.15


def synfire_chain(found: Variables) -> Iterator[Figure]:
    spikes = found["spikeCollector"]
    times = np.sort(spikes[spikes[:, 0] < 10, 1])
    laps = times[np.diff(times, prepend=-np.inf) > 12]
    yield "last spike in ms", spikes[:, 1].max(initial=0), 500, 35
    yield "lap in ms", np.diff(laps).mean() if len(laps) > 1 else np.nan, 35.4, 5.3


def example(found: Variables) -> Iterator[Figure]:
    """No plot is published. The script says that its first neuron fires, which moves the second."""
    yield "fires", float(len(found["spikes"]) > 0), 1, 0


def decorr_network(found: Variables) -> Iterator[Figure]:
    yield "Hz", len(found["spikes"]) / 192, 28, 8.4


def rate_over_gleak(found: Variables) -> Iterator[Figure]:
    for row, real_hz in [(0, 100), (6, 44), (12, 23), (31, 8)]:
        g_leak, rate_hz = found["resultCollector"][row, :2]
        yield f"Hz at {g_leak:g} nS", rate_hz, real_hz, max(0.25 * real_hz, 3)


SCRIPTS = (stdp, epsp, stp, synfire_chain, example, decorr_network, rate_over_gleak)


def figures(
    script: Callable[[Variables], Iterator[Figure]], folder: Path, options: list[str]
) -> list[Figure]:
    with (
        mock.patch.object(_loading, "run", wraps=_loading.run) as run,
        contextlib.redirect_stdout(io.StringIO()),
        contextlib.suppress(SystemExit),
    ):
        _command.main([*options, str(folder / f"{script.__name__}.py")])
    if plots := sys.modules.get("matplotlib.pyplot"):
        plots.close("all")
    return list(script(vars(run.call_args.args[1])))


def agree(all_figures: list[Figure]) -> bool:
    return all(abs(value - real) <= allowed for _, value, real, allowed in all_figures)


def show(folder: Path, chip_seed: int, settings: list[str]) -> bool:
    verdicts = []
    for script in SCRIPTS:
        own = figures(script, folder, ["--chip-seed", str(chip_seed), *settings])
        verdicts.append(agree(own))
        texts = (f"{name} {value:.3g} (real {real:g})" for name, value, real, _ in own)
        print(
            f"chip {chip_seed},",
            f"{script.__name__} {'agrees' if agree(own) else 'MISSED'}:",
            ", ".join(texts),
            flush=True,
        )
    return all(verdicts)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--chips", nargs=2, type=int, default=[1, 1], metavar=("FIRST", "LAST"))
    parser.add_argument("--set", action="append", default=[], metavar="PATH=VALUE")
    given = parser.parse_args()
    warnings.simplefilter("ignore")
    settings = [word for setting in given.set for word in ("--set", setting)]
    first, last = given.chips
    verdicts = [show(given.folder, seed, settings) for seed in range(first, last + 1)]
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
