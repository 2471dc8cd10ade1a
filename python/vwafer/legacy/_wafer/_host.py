"""The procedural calls of `pyhmf`. Each run starts at time zero."""

from typing import Any

from ..._errors import Error
from ...pynn._arrays import checked
from .. import _network
from .._notices import no_effect, relayed, unsupported, warn_once
from .._options import Options
from ._mapping import Mapped
from ._marocco import PyMarocco, Runtime
from ._models import Population

TIMES_MS = {"timestep": 0.1, "min_delay": 0.1, "max_delay": 10.0}


class SynapseLossError(Error, RuntimeError):
    """Scripts catch the makers' RuntimeError."""


class Host:
    def __init__(self, options: Options) -> None:
        self._options, self._marocco, self._runtime = options, PyMarocco(), Runtime()
        self._times_ms = dict(TIMES_MS)
        self._mapped: Mapped | None = None

    def setup(
        self, *, marocco: PyMarocco | None = None, marocco_runtime: Runtime | None = None, **others: Any
    ) -> int:
        for name, value in others.items():
            if name not in TIMES_MS:
                no_effect(name, "pyhmf does not read it either")
            elif value != TIMES_MS[name]:
                no_effect(name, "the chips run in continuous time")
        self._times_ms = {name: others.get(name, usual) for name, usual in TIMES_MS.items()}
        self._marocco, self._runtime = marocco or PyMarocco(), marocco_runtime or Runtime()
        self._mapped = None
        _network.begin()
        return 1

    def get_time_step(self) -> float:
        return self._times_ms["timestep"]

    def get_min_delay(self) -> float:
        return self._times_ms["min_delay"]

    def get_max_delay(self) -> float:
        return self._times_ms["max_delay"]

    def reset(self) -> int:
        for population in _network.current().populations:
            if isinstance(population, Population) and population._recordings:
                population._recordings = {"spikes": {}, "v": {}}
        return 1

    def end(self, compatible_output: bool = True) -> int:
        """Recordings and the results of mapping stay readable."""
        _network.close()
        return 1

    def run(self, runtime: float) -> int:
        duration_ms, marocco = float(checked("the time of run()", runtime, 0)), self._marocco
        if not isinstance(marocco.backend, PyMarocco.Backend):
            raise Error(f"`marocco.backend` is PyMarocco.Without, ESS or Hardware, not {marocco.backend!r}")
        # Lost synapses are in `marocco.stats`, and the makers' mapper does not report rounding.
        with relayed("rounded to the chip's", "get no synapse"):
            mapped = self._kept(duration_ms) if marocco.skip_mapping else self._map(duration_ms)
            if marocco.persist:
                mapped.results.save(marocco.persist, True)
            if marocco.backend is not PyMarocco.Backend.Without:
                mapped.run(duration_ms)
        return 1

    def _map(self, duration_ms: float) -> Mapped:
        network, marocco, earlier = _network.current(), self._marocco, self._mapped
        if earlier and (earlier.settings._writes or earlier.settings._codes):
            warn_once("mapping anew undoes the changes to runtime.wafer(); `marocco.skip_mapping` keeps them")
        self._mapped = None
        mapped = Mapped(network, marocco, self._options, duration_ms)
        marocco.stats = mapped.stats
        if (lost := mapped.stats.getSynapseLoss()) and not marocco.continue_despite_synapse_loss:
            raise SynapseLossError(
                f"{lost} of {mapped.stats.getSynapses()} connections get no synapse; "
                "set `marocco.continue_despite_synapse_loss` to run without them"
            )
        # A script may have kept the object that results() gave it.
        vars(self._runtime._results).update(vars(mapped.results))
        self._runtime._wafer, self._mapped = mapped.settings, mapped
        network.changed.clear()
        return mapped

    def _kept(self, duration_ms: float) -> Mapped:
        earlier, network = self._mapped, _network.current()
        if not earlier:
            raise unsupported("skip_mapping", "it needs a run() that has mapped since the latest setup()")
        if not network.changed:
            return earlier
        if not self._marocco.reset_parameters:
            warn_once(
                "with `marocco.skip_mapping`, changes to cells and projections do not reach the chips, as on "
                "the real wafer; runtime.wafer() and runtime.results().spike_times do"
            )
            return earlier
        mapped = self._map(duration_ms)
        mapped.results.spike_times._trains.update(earlier.results.spike_times._trains)
        return mapped
