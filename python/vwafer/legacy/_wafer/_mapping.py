"""Maps a script's network with marocco's settings, and runs it as often as the script asks."""

import json
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from ... import pynn as sim
from ..._core import Chip, ron
from ..._errors import Error
from ...pynn._arrays import Floats
from ...pynn._simulator import state
from ...pynn._trains import expected_spikes
from .._building import STEP_MS, Built, Link, by_ids, chips
from .._network import ID, Network, Projection, SpikeSourcePoisson
from .._notices import no_effect, unsupported, warn_once
from .._options import Options
from ._marocco import Defects, PyMarocco
from ._models import Population
from ._results import AnalogOutputs, MappingStats, Marocco, Placement, SpikeTimes, Synapses
from ._sthal import WaferSettings


def _check_calibration(marocco: PyMarocco) -> None:
    if not marocco.calib_path:
        return
    if marocco.calib_backend is PyMarocco.CalibBackend.Default:
        no_effect("calib_path", "`calib_backend` is Default")
    elif Path(marocco.calib_path).exists():
        raise unsupported(f"the calibration in {marocco.calib_path}", "virtual chips have their own")
    else:
        no_effect(
            "calib_path", f"{marocco.calib_path} is absent; the virtual chips have their own calibration"
        )


def _fields(marocco: PyMarocco) -> dict[str, Any]:
    trafo = marocco.param_trafo
    fields = {
        "network.allowed_loss": 1,
        "network.analog.capacitor": "Big" if trafo.use_big_capacitors else "Small",
        "network.analog.leak": trafo.i_gl_speedup.value,
        "network.analog.voltage_gain": trafo.alpha_v,
        "network.analog.voltage_offset_V": trafo.shift_v,
        "network.link_load": marocco.input_placement.bandwidth_utilization(),
        "hardware.speed_up": marocco.experiment.speedup(),
        "hardware.pll_mhz": round(marocco.pll_freq / 1e6),
        "hardware.wafer.locking_cycles": marocco.bkg_gen_isi,
        "hardware.spec.bus.longest_chain": marocco.synapse_routing.driver_chain_length(),
    }
    return {path: value for path, value in fields.items() if value is not None}


class Mapped:
    """A network on the wafer, with what its mapping has found."""

    def __init__(self, network: Network, marocco: PyMarocco, options: Options, duration_ms: float) -> None:
        if not network.neurons:
            raise Error("the network has no neurons")
        _check_calibration(marocco)
        self._populations = [one for one in network.populations if isinstance(one, Population)]
        options.set_up("Hicann", STEP_MS, {})
        self._built, fields = Built(), _fields(marocco) | self._defects(marocco.defects)
        trains: dict[int, Floats] = {}
        for population in self._populations:
            if population._is_source:
                self._built.add_sources(population._cells)
                trains.update(zip(population, population._trains(duration_ms, np.random), strict=True))
            else:
                fields |= self._add_neurons(population, marocco)
        links = {one: self._connect(one) for one in network.projections}
        self._built.play(trains)
        for population in self._populations:
            if population.celltype is SpikeSourcePoisson:
                name, rates = self._built.home(population[0])[0]._name, population._parameters["rate"]
                state.plan.spikes[name] = expected_spikes({"rate": np.array(rates)}, 0)
        state.amend(fields)
        sim.run(0)
        counts = {
            "populations": len(self._populations),
            "projections": len(links),
            "neurons": network.neurons,
        }
        self.stats = MappingStats(sim.get_summary()["mapping"], **counts)
        self.stats._weights = {one: self._weights(one, own) for one, own in links.items()}
        watched = {int(cell) for population in self._populations for cell in population._watched}
        self.results = Marocco(
            self._placement(), self._synapses(links), SpikeTimes(trains), AnalogOutputs(watched)
        )
        self.settings = WaferSettings(self._built, self.results.placement, marocco.param_trafo)
        state.reset()

    def _defects(self, defects: Defects) -> dict[str, Any]:
        if not defects.path:
            return {}
        if defects.backend is Defects.Backend.Without:
            no_effect("defects.path", "`defects.backend` is Without")
            return {}
        if not Path(defects.path).exists():
            no_effect("defects.path", f"{defects.path} is absent; the wafer has no defects")
            return {}
        self._folder = TemporaryDirectory()
        file = Path(self._folder.name) / "defects.ron"
        words = [sys.executable, "-m", "vwafer", "import", "--json", "-o", file, "--", defects.path]
        answer = json.loads(subprocess.run(list(map(str, words)), capture_output=True, check=False).stdout)
        if "error" in answer:
            raise Error(f"`defects.path`: {answer.get('file') or defects.path}: {answer['error']}")
        for left_out in answer["left_out"]:
            warn_once(f"`defects.path`: not carried over: {left_out}")
        return {"hardware.defects": f"File({ron(file)})"}

    def _add_neurons(self, population: Population, marocco: PyMarocco) -> dict[str, Any]:
        """Neurons that are placed or sized differently become populations of their own."""
        pieces: dict[tuple[tuple[int, ...], int], list[ID]] = {}
        for cell in population:
            pieces.setdefault(marocco._wish(cell), []).append(cell)
        if any(population._parameters["i_offset"]):
            warn_once("`i_offset` flows as an ideal current; the real wafer has none")
        fields: dict[str, Any] = {}
        for (places, size), cells in pieces.items():
            parameters = {name: [getattr(cell, name) for cell in cells] for name in population._parameters}
            piece = self._built.add_neurons(cells, getattr(sim, population.celltype.__name__), parameters)
            fields[f"network.populations.{piece._name}.circuits"] = size
            if places:
                fields[f"network.populations.{piece._name}.chips"] = list(places)
        for source, cell in population._currents:
            piece, index = self._built.home(cell)
            source._kind(**source._parameters).inject_into([piece[index]])
        return fields

    def _connect(self, projection: Projection) -> list[Link]:
        fast = projection.synapse_dynamics.fast
        short_term = vars(fast) if fast else {}
        return self._built.connect(by_ids(projection), projection.target, projection.label, **short_term)

    @staticmethod
    def _weights(projection: Projection, links: list[Link]) -> Floats:
        weights = np.full(len(projection), np.nan)
        for link in links:
            weights[link.members] = link.held_weights()
        return weights

    def _placement(self) -> Placement:
        rows = [
            (int(cell), chip, circuit)
            for population, cells in self._built.populations
            if not population._is_source
            for cell, (chip, circuits) in zip(cells, Chip.places(chips(), population._name), strict=True)
            for circuit in circuits
        ]
        return Placement(np.array(sorted(rows), dtype=np.int64))

    @staticmethod
    def _synapses(links: Mapping[Projection, list[Link]]) -> Synapses:
        tables = [Synapses()._rows]
        for projection, own in links.items():
            ends = by_ids(projection)
            for members, places in (place for link in own for place in link.places()):
                columns = [
                    np.full(len(members), projection._number),
                    ends.sources[members],
                    ends.targets[members],
                ]
                table = np.column_stack(columns + [places[key] for key in ("chip", "row", "column")])
                tables.append(table[np.argsort(members)])
        return Synapses(np.concatenate(tables))

    def run(self, duration_ms: float) -> None:
        built, trains = self._built, self.results.spike_times._trains
        watched = sorted(self.results.analog_outputs._cells)
        try:
            built.play(trains)
            built.record_voltages(watched)
            self.settings._follow(chips())
            sim.run(duration_ms)
            ids, times = built.spikes()
            order = np.argsort(ids, kind="stable")
            cells, starts = np.unique(ids[order], return_index=True)
            spikes = dict(zip(cells.tolist(), np.split(times[order], starts)[1:], strict=True))
            spikes |= {cell: train[train <= duration_ms] for cell, train in trains.items()}
            voltages = {cell: np.column_stack(built.voltages(cell)) for cell in watched}
        finally:
            state.reset()
        for population in self._populations:
            population._recordings = {"spikes": spikes, "v": voltages}
