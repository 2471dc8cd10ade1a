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
from ._populations import Population
from ._projections import Projection
from ._settings import Settings
from ._simulator import state
from ._synapses import StaticSynapse


class NativeRNG(NumpyRNG):
    """The back end's own random generator, which is NumPy's, since Python draws all values of a network."""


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
    host_stdp: bool = False,
    **extra_params: Any,
) -> int:
    """Starts a new network, and chooses the chips that it will run on.

    `chip` is "Hicann" for the wafer, or "SpikeyV5", "SpikeyV4" or "Spikey2006" for the earlier single chip.
    `preset` is "Ideal" for chips without imperfections, or "Realistic" for chips with those of real silicon.
    `chip_seed` chooses the mismatch between the circuits, and `rng_seed` seeds the Poisson trains and all
    noise. The wafer runs on `threads` threads, or on all cores if that is None.

    `overrides` sets further fields of the experiment, with paths and values as for `Experiment.set`, such as
    {"hardware.drift": True}. With `convert_cells`, current-based and alpha-shaped cells run as the nearest
    cell type that the chips have. With `host_stdp`, the host computer works out STDP by PyNN's rule, in place
    of the chips' own circuits.
    """
    common.setup(timestep, min_delay, max_delay=max_delay, **extra_params)
    checked("timestep", timestep, 0, may_equal=False)
    if threads is not None:
        checked("threads", operator.index(threads), 1)
    settings = Settings(
        float(timestep),
        chip,
        preset,
        chip_seed,
        rng_seed,
        threads,
        dict(overrides or {}),
        convert_cells,
        host_stdp,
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
    """Ends the simulation, and writes each recording for which `record` was given a file."""
    state.report_losses()
    for population, variables, filename in state.write_on_end:
        population.write_data(get_io(filename), variables)
    state.write_on_end = []


def get_summary() -> dict[str, Any]:
    """Returns the figures of the run since the latest `reset`, as `vwafer run --json` prints them.

    They show how the network was mapped onto the chips, which events were lost, and which values were rounded
    or clipped. To get the mapping without running the network, call `run(0)` first.
    """
    summary = state.emulation.summary() if state.emulation else None
    if summary is None:
        raise Error("no neurons are mapped; get_summary() comes after run() and before reset()")
    del summary["partial"]
    return summary


def list_standard_models() -> list[str]:
    """Returns the names of the cell types that the chips have."""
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
