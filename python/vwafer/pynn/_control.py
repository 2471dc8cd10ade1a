"""Setting up, running and ending."""

import operator
from collections.abc import Mapping
from typing import Any

from pyNN.connectors import FixedProbabilityConnector
from pyNN.random import NumpyRNG
from pyNN.recording import get_io

from pyNN import common

from .._errors import Error
from . import _simulator
from ._arrays import checked
from ._cells import NEURONS, SOURCES
from ._limits import warn
from ._mapping import Settings
from ._populations import Population
from ._projections import Projection
from ._simulator import state
from ._synapses import StaticSynapse


class NativeRNG(NumpyRNG):
    """The host draws all values of a network, so the back end's own generator is NumPy's."""


def setup(
    timestep: float = common.control.DEFAULT_TIMESTEP,
    min_delay: float | str = "auto",
    max_delay: float | str = "auto",
    *,
    chip: str = "Hicann",
    preset: str = "Ideal",
    chip_seed: int = 1,
    rng_seed: int = 1,
    threads: int | None = None,
    overrides: Mapping[str, Any] | None = None,
    convert_cells: bool = False,
    **extra_params: Any,
) -> int:
    """Starts a new network.

    `chip` is "Hicann" for the wafer, or "SpikeyV5", "SpikeyV4" or "Spikey2006". `preset` is "Ideal" or
    "Realistic". `chip_seed` chooses the piece of silicon, and `rng_seed` the Poisson trains and all noise.
    `overrides` are paths and values as for `Experiment.set`, such as {"hardware.drift": True}.
    `convert_cells` lets current-based and alpha cells run as the nearest cell of the chips.
    """
    common.setup(timestep, min_delay, max_delay=max_delay, **extra_params)
    checked("timestep", timestep, 0, may_equal=False)
    if threads is not None:
        checked("threads", operator.index(threads), 1)
    settings = Settings(
        float(timestep), chip, preset, chip_seed, rng_seed, threads, dict(overrides or {}), convert_cells
    )
    try:
        # What concerns the network can be checked only when that is complete.
        experiment = settings.experiment()
        for path, value in settings.overrides.items():
            if not path.startswith(("network", "stimuli")):
                experiment.set(path, value)
    except Error as error:
        text = ": ".join(filter(None, ["setup()", error.field, error.message]))
        raise Error(text, error.message, error.field) from None
    own = {"step_ms", "seed", "hardware.chip", "hardware.preset", "probes"} & settings.overrides.keys()
    if own:
        raise Error(f"setup(): `{min(own)}` follows from the script, and cannot be overridden")
    for name in extra_params:
        warn(f"`{name}` means nothing to vwafer.pynn, and has no effect")
    state.report_losses()
    state.clear(settings, min_delay, max_delay)
    # Labels seed the draws, so those that PyNN hands out must not depend on earlier networks.
    common.Population._nPop = common.Assembly._count = 0
    return 0


def end(compatible_output: bool = True) -> None:
    """Writes the recordings that were given a file."""
    state.report_losses()
    for population, variables, filename in state.write_on_end:
        population.write_data(get_io(filename), variables)
    state.write_on_end = []


def get_summary() -> dict[str, Any]:
    """The figures of `vwafer run --json` for the running segment: mapping, lost events and notes.

    `run(0)` maps the network without running it.
    """
    summary = state.emulation.summary() if state.emulation else None
    if summary is None:
        raise Error("no neurons are mapped; get_summary() comes after run() and before reset()")
    del summary["partial"]
    return summary


def list_standard_models() -> list[str]:
    """The names of the cell types that the chips have."""
    return [kind.__name__ for kind in NEURONS + SOURCES]


run, run_until = common.build_run(_simulator)
run_for = run
reset = common.build_reset(_simulator)
get_current_time, get_time_step, get_min_delay, get_max_delay, num_processes, rank = (
    common.build_state_queries(_simulator)
)
initialize = common.initialize
create = common.build_create(Population)
connect = common.build_connect(Projection, FixedProbabilityConnector, StaticSynapse)
record = common.build_record(_simulator)
set = common.set


def record_v(source: Any, filename: str) -> None:
    """Records the membrane voltage of these cells, for `end` to write into a file."""
    record(["v"], source, filename)


def record_gsyn(source: Any, filename: str) -> None:
    """Records both conductances of these cells, for `end` to write into a file."""
    record(["gsyn_exc", "gsyn_inh"], source, filename)
