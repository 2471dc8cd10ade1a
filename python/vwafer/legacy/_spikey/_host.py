"""The procedural calls of `pyNN.hardware.spikey`. Each run starts at time zero."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ... import pynn as sim
from ..._errors import Error
from ...pynn._arrays import Floats, Integers, checked
from .. import _network
from .._connectors import FixedProbabilityConnector
from .._network import ID, Group
from .._notices import Module, no_effect, relayed, unsupported, warn_once
from .._options import Options
from ._configuration import Configuration
from ._settings import TOP_LEVEL, Settings


def _listed(cells: Any) -> list[ID]:
    listed = [cells] if isinstance(cells, ID) else list(getattr(cells, "flat", cells))
    if not all(isinstance(cell, ID) for cell in listed):
        raise Error(f"these are no cells: {cells!r}")
    return listed


class Host:
    def __init__(self, options: Options, published: dict[str, Any]) -> None:
        """`published` has the module's attributes, where scripts look for results."""
        self._options, self._published = options, published
        self._runs = 0
        self._begin(Settings(options), np.random)

    def _begin(self, settings: Settings, rng: Any) -> None:
        self.settings, self._rng = settings, rng
        self._configuration: Configuration | None = None
        self._trains: dict[int, Floats] = {}
        self._drawn_ms = 0.0
        self._spikes: tuple[Integers, Floats] | None = None
        self.spike_files: dict[int, str] = {}
        self._watched: dict[int, str] = {}
        self._published.update(
            hardware=Module("pyNN.hardware.spikey.hardware", hwa=settings, chipVersion=settings.chipVersion),
            membraneOutput=np.empty(0),
            timeMembraneOutput=np.empty(0),
            spikeOutput=None,
            numLostInputSpikes=0,
            numInputSpikes=0,
        )

    def setup(self, *times: float, rng_seeds: Sequence[int] = (), **given: Any) -> int:
        given |= dict(zip(("timestep", "min_delay", "max_delay"), times[:3], strict=False))
        if len(times) > 3:
            raise unsupported("setup() with over three unnamed arguments", "name them")
        self._begin(
            Settings(self._options, **given), np.random.RandomState(rng_seeds[0]) if rng_seeds else np.random
        )
        _network.begin()
        return 0

    def end(self) -> None:
        """Recordings are written at the end of each run, and stay readable."""
        _network.close()

    def reset(self) -> None:
        no_effect("reset", "each run of a Spikey starts at time zero")

    def create(self, cellclass: Any, cellparams: Any = None, n: int = 1) -> Any:
        cells = list(self._published["Population"](n, cellclass, cellparams))
        return cells[0] if n == 1 else cells

    def connect(
        self,
        source: Any,
        target: Any,
        weight: float | None = None,
        delay: float | None = None,
        synapse_type: str | None = None,
        p: float = 1,
        rng: Any = None,
        synapse_dynamics: Any = None,
    ) -> int:
        connector = FixedProbabilityConnector(p, weights=weight or 0.0, delays=delay)
        ends = Group(_listed(source)), Group(_listed(target))
        rest = {"target": synapse_type, "synapse_dynamics": synapse_dynamics, "rng": rng or self._rng}
        return len(self._published["Projection"](*ends, connector, **rest))

    def set(self, cells: Any, cellclass: Any, param: Any, val: Any = None) -> None:
        Group(_listed(cells)).set(param, val)

    def record(self, source: Any, filename: str | None) -> None:
        self.spike_files |= dict.fromkeys(_listed(source), filename or "")

    def stopRecording(self, source: Any) -> None:
        for cell in _listed(source):
            self.spike_files.pop(cell, None)

    def record_v(self, source: Any, filename: str | None) -> None:
        for cell in _listed(source):
            if cell < 0:
                raise Error("a spike source has no membrane to record")
            if self._watched.keys() - {cell} and self._spikes is None:
                warn_once("a Spikey records one membrane at a time, so record_v() replaces the one before")
            self._watched = {cell: filename or ""}

    def minExcWeight(self) -> float:
        return self.settings._step_uS("excitatory")

    def minInhWeight(self) -> float:
        return self.settings._step_uS("inhibitory")

    def maxExcWeight(self, neuronIndex: int = 0) -> float:
        return TOP_LEVEL * self.minExcWeight()

    def maxInhWeight(self, neuronIndex: int = 0) -> float:
        return TOP_LEVEL * self.minInhWeight()

    def getChipVersion(self) -> int:
        return self.settings.chipVersion()

    def getInputSpikes(self) -> tuple[int, int]:
        return self._published["numLostInputSpikes"], self._published["numInputSpikes"]

    def configuration(self) -> Configuration:
        if not self._configuration:
            raise Error("the chip is not configured before the first run()")
        return self._configuration

    def run(self, simtime: float = 0, **others: Any) -> None:
        for name, value in others.items():
            if name == "replay":
                no_effect(name, "the same input is played until the script changes it")
            elif (name, value) != ("translateToBioVoltage", True):
                raise unsupported(f"run({name}={value!r})")
        duration_ms, network = float(checked("simtime", simtime, 0)), _network.current()
        if not self._configuration or network.changed & {"neurons", "synapses"}:
            self._configuration = Configuration(network, self.settings, self._options)
        if "input" in network.changed or duration_ms > self._drawn_ms:
            self._drawn_ms = duration_ms
            for population in network.populations:
                if population._is_source:
                    self._trains.update(
                        zip(population, population._trains(duration_ms, self._rng), strict=True)
                    )
        network.changed.clear()
        trains = {cell: times[times <= duration_ms] for cell, times in self._trains.items()}
        with relayed("tau_syn", "e_rev_E", "rounded to the chip's"):
            built = self._configuration.run(duration_ms, trains, list(self._watched), self._runs)
            ids, times = built.spikes()
        self._runs += 1
        self._publish_spikes(ids, times, trains)
        for cell, filename in self._watched.items():
            times, voltages = built.voltages(cell)
            self._published.update(timeMembraneOutput=times, membraneOutput=voltages)
            if filename:
                np.savetxt(filename, voltages, fmt=f"%.12g\t{int(cell)}")

    def _publish_spikes(self, ids: Integers, times: Floats, trains: dict[int, Floats]) -> None:
        is_recorded = np.isin(ids, list(self.spike_files))
        self._published.update(
            spikeOutput=(ids[is_recorded], times[is_recorded]),
            numInputSpikes=sum(map(len, trains.values())),
            numLostInputSpikes=_lost_inputs(),
        )
        ids = np.concatenate([ids, *(np.full(len(train), int(cell)) for cell, train in trains.items())])
        times = np.concatenate([times, *trains.values()])
        order = np.argsort(times, kind="stable")
        self._spikes = ids[order], times[order]
        for filename in set(self.spike_files.values()) - {""}:
            cells = [cell for cell, own in self.spike_files.items() if own == filename]
            np.savetxt(filename, self.spikes_of(cells)[:, ::-1], delimiter="\t")

    def spikes_of(self, cells: Sequence[int]) -> Floats:
        if self._spikes is None:
            raise Error("there are no spikes before the first run()")
        return np.column_stack(self._spikes).astype(float)[np.isin(self._spikes[0], cells)]


def _lost_inputs() -> int:
    losses = sim.get_summary()["events"]["losses"]
    return sum(loss["events"] for loss in losses if loss["place"] in ("host", "input FIFO"))
