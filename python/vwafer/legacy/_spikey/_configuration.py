"""Turns a script's network into levels and currents, as a Spikey's host does, and runs it."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ... import pynn as sim
from ..._core import ron
from ..._errors import Error
from ...pynn._arrays import Floats
from ...pynn._settings import TEXTBOOK_SPIKEY
from ...pynn._simulator import state
from .._building import STEP_MS, Built, Link, by_ids
from .._connectors import Connections
from .._network import Network, Population, Projection, TsodyksMarkramMechanism
from .._notices import no_effect, unsupported, warn_once
from .._options import Options
from ._models import SENSOR_MS, IF_facets_hardware1
from ._settings import BASES_UA, BLOCK_NEURONS, BLOCK_ROWS, TOP_LEVEL, Settings

C_M_NF = 0.2
# Where the host puts the excitatory reversal potential.
E_REV_E_MV = -35.0
# The shares that a driver's four capacitors give. The host takes the first above `U`, or the last.
UTILISATIONS = (1 / 9, 3 / 11, 5 / 13, 7 / 15)
# The one published measurement of a facilitating driver (Bill et al. 2010, Table 1).
FACILITATION = {"lambda": 0.78, "offset": 0.83}
# The host's default threshold of 0.15 V, over the 27 mV that a spike pair gives (Schemmel et al. 2006).
THRESHOLD_PAIRS = 5.6


def _sign(projection: Projection, weights: Floats) -> str:
    """A negative weight inhibits, whatever the projection's target is."""
    if projection.target == "excitatory" and weights.min(initial=0) < 0:
        if weights.max() > 0:
            raise Error(f"projection '{projection.label}' has weights of both signs, but a row has one")
        return "inhibitory"
    return projection.target


def _share(short_term: TsodyksMarkramMechanism | None) -> float:
    """The host scales a weight by the first release of its synapse."""
    return 1.0 if not short_term else 1 - short_term.U if short_term.tau_facil else short_term.U


class Configuration:
    """The synapses as the host has written them. They stay, with what they learn, until it writes them anew."""

    def __init__(self, network: Network, settings: Settings, options: Options) -> None:
        self._network, self._settings, self._options = network, settings, options
        if not network.neurons:
            raise Error("the network has no neurons")
        settings.hardwareIndex(network.neurons - 1)
        if network.sources > BLOCK_ROWS:
            raise Error(f"a Spikey has rows for {BLOCK_ROWS} sources, but there are {network.sources}")
        self._signs = {one: _sign(one, one._connections.weights) for one in network.projections}
        self._written = {one: self._rounded(one) for one in network.projections}
        self._learned = {one: levels.copy() for one, levels in self._written.items()}
        self._is_last = self._last_of_each_pair()

    def _rounded(self, projection: Projection) -> Floats:
        steps: Floats = abs(projection._connections.weights) * _share(projection.synapse_dynamics.fast)
        steps = (steps / self._settings._step_uS(self._signs[projection])).round(9)
        if self._options.is_on("weight_rounding"):
            steps = np.floor(steps + np.random.random(len(steps)))
        is_bounded = self._options.is_on("parameter_range") or projection.synapse_dynamics.slow
        if is_bounded and (clipped := (steps > TOP_LEVEL).sum()):
            warn_once(f"projection '{projection.label}': {clipped} weights are cut to level {TOP_LEVEL}")
            return steps.clip(max=TOP_LEVEL)
        return steps

    def _last_of_each_pair(self) -> dict[Projection, Any]:
        """Two cells have one synapse between them, which the latest projection gets."""
        taken: set[tuple[int, int]] = set()
        is_last = {}
        for projection in reversed(self._network.projections):
            own = by_ids(projection)
            pairs = list(zip(own.sources.tolist(), own.targets.tolist(), strict=True))
            is_last[projection] = np.array([pair not in taken for pair in pairs], dtype=bool)
            taken.update(pairs)
            if replaced := (~is_last[projection]).sum():
                warn_once(
                    f"projection '{projection.label}': a later projection takes {replaced} of its synapses, "
                    "since a Spikey has one between two cells"
                )
        return is_last

    def levels(self, projection: Projection, *, after_the_run: bool) -> Floats:
        if projection not in self._written:
            raise Error(f"projection '{projection.label}' is not on the chip before the next run()")
        return (self._learned if after_the_run else self._written)[projection].copy()

    def run(
        self, duration_ms: float, trains: Mapping[int, Floats], watched: Sequence[int], run: int
    ) -> Built:
        settings, overrides = self._settings, self._chip_fields()
        self._options.set_up(f"SpikeyV{settings._version}", STEP_MS, {TEXTBOOK_SPIKEY: False}, run)
        built = Built()
        for population in self._network.populations:
            if population._is_source:
                built.add_sources(population._cells)
            else:
                name = built.add_neurons(population._cells, sim.IF_cond_exp, self._neuron(population))._name
                overrides[f"network.populations.{name}.neurons"] = list(
                    map(settings.hardwareIndex, population)
                )
        links = {one: self._connect(built, one, overrides) for one in self._network.projections}
        self._keep_rows(built)
        built.play(trains)
        built.record_voltages(watched)
        state.amend(overrides)
        if any(settings._factors.values()) or settings.autoSTDPFrequency is not None:
            sim.run(0)
            state.amend(self._row_fields(links))
        sim.run(duration_ms)
        self._read_back(links, max((train[-1] for train in trains.values() if len(train)), default=0.0))
        return built

    def _chip_fields(self) -> dict[str, Any]:
        settings = self._settings
        fields: dict[str, Any] = {
            "spikey.calibrate_leak": settings._calibrates_leak,
            "spikey.calibrate_drivers": settings._calibrates_drivers,
        }
        if not settings._calibrates_refractory:
            fields["spikey.icb_uA"] = float(settings.icb_base)
        if settings._rise_factor:
            fields["spikey.drvirise_uA"] = settings._rise_factor * BASES_UA["drvirise"]
        if any(one.synapse_dynamics.slow for one in self._network.projections):
            rule = "Tables" + ron(settings._tables) if settings._tables else "Steps"
            sensors = {"tau_causal_ms": SENSOR_MS, "tau_acausal_ms": SENSOR_MS}
            fields["network.plasticity"] = {"rule": rule, "threshold": THRESHOLD_PAIRS} | sensors
        return fields

    def _neuron(self, population: Population) -> dict[str, Any]:
        given: dict[str, Any] = {name: np.array(values) for name, values in population._parameters.items()}
        usual_ms = IF_facets_hardware1.default_parameters["tau_refrac"]
        if not self._settings._calibrates_refractory and (given["tau_refrac"] != usual_ms).any():
            no_effect("tau_refrac", "a Spikey's host applies it only with setup(calibIcb=True)")
        if self._settings._avoids_spikes:
            # Excitation pulls no higher than its reversal potential.
            given["v_thresh"] = np.full(len(population), E_REV_E_MV + 5)
        given["tau_m"] = 1e3 * C_M_NF / given.pop("g_leak")
        return given | {"cm": C_M_NF, "e_rev_E": E_REV_E_MV}

    def _in_use(self, projection: Projection) -> Any:
        """A static synapse of level 0 is off, and leaves its row's sign to the others."""
        is_plastic = bool(projection.synapse_dynamics.slow)
        return self._is_last[projection] & (is_plastic | (self._learned[projection] > 0))

    def _connect(self, built: Built, projection: Projection, overrides: dict[str, Any]) -> list[Link]:
        sign, in_use = self._signs[projection], np.flatnonzero(self._in_use(projection))
        step_uS, between = self._settings._step_uS(sign), by_ids(projection)
        between.weights = self._learned[projection] * step_uS
        links = built.connect(between[in_use], sign, projection.label)
        for link in links:
            link.members = in_use[link.members]
            at = f"network.projections.{link.projection._part_name(0)}"
            if projection.synapse_dynamics.fast:
                overrides[f"{at}.stp"] = self._short_term(projection.synapse_dynamics.fast)
            if projection.synapse_dynamics.slow:
                overrides |= {f"{at}.plastic": True, f"{at}.max_nS": 1e3 * step_uS * TOP_LEVEL}
        return links

    def _short_term(self, given: TsodyksMarkramMechanism) -> str:
        share = given.U
        if self._options.is_on("parameter_resolution"):
            share = next((one for one in UTILISATIONS if given.U < one), UTILISATIONS[-1])
        if given.tau_facil:
            return "Facilitation" + ron({"utilisation": share, "tau_rec_ms": given.tau_facil} | FACILITATION)
        return "Depression" + ron({"utilisation": share, "tau_rec_ms": given.tau_rec})

    def _keep_rows(self, built: Built) -> None:
        """Source k has row 255 - k of each block, so scripts choose a driver by making sources ahead of theirs.
        The mapper gives rows only to sources with a synapse, so those get one of level 0."""
        heard: dict[int, dict[int, int]] = {}
        for projection in self._network.projections:
            own = by_ids(projection)[self._in_use(projection)]
            for source, target in zip(own.sources.tolist(), own.targets.tolist(), strict=True):
                heard.setdefault(self._settings.hardwareIndex(target) // BLOCK_NEURONS, {})[source] = target
        for targets in heard.values():
            idle = [source for source in range(min(targets), 0) if source not in targets]
            # Neurons need rows too, and those come first.
            idle = idle if len(idle) + len(targets) <= BLOCK_ROWS else []
            ends = np.array(idle, dtype=np.int64), np.full(len(idle), targets[min(targets)])
            built.connect(Connections(*ends, np.zeros(len(idle)), np.zeros(len(idle))), "excitatory", "idle")

    def _row_fields(self, links: Mapping[Projection, list[Link]]) -> dict[str, Any]:
        """The settings that need the rows which the mapper has chosen."""
        settings, drivers, plastic_rows = self._settings, {}, []
        for projection, own in links.items():
            sources = by_ids(projection).sources
            for members, places in (place for link in own for place in link.places()):
                for source, block, row in zip(
                    sources[members], places["spikey_half"], places["row"], strict=True
                ):
                    drivers[int(block * BLOCK_ROWS + row)] = (int(source), int(block))
                plastic_rows += list(places["row"]) if projection.synapse_dynamics.slow else []
        fields: dict[str, Any] = {}
        for current, factors in settings._factors.items():
            if factors and settings._calibrates_drivers and not factors.keys() >= set(drivers.values()):
                remedy = "set it for all connections, or use setup(calibSynDrivers=False)"
                raise unsupported(f"{current} of only some calibrated drivers", remedy)
            if factors:
                each = (factors.get(drivers.get(driver, (0, -1)), 1.0) for driver in range(2 * BLOCK_ROWS))
                fields[f"spikey.{current}_uA"] = [factor * BASES_UA[current] for factor in each]
        if settings.autoSTDPFrequency is not None and plastic_rows:
            if not settings.autoSTDPFrequency > 0:
                raise Error(f"`autoSTDPFrequency` must be above 0, not {settings.autoSTDPFrequency}")
            period_ms = settings.autoSTDPFrequency * (max(plastic_rows) - min(plastic_rows) + 1)
            fields["hardware.controller_rate"] = f"Hz({1e3 / period_ms})"
        return fields

    def _read_back(self, links: Mapping[Projection, list[Link]], last_input_ms: float) -> None:
        if not any(projection.synapse_dynamics.slow for projection in links):
            return
        assert state.emulation and state.emulation.chips
        chips = state.emulation.chips.copy()
        if rate_hz := chips.summary()["controller_hz"][0]:
            # The host lets the controller make one more pass after the last input, also beyond the run.
            passes = math.ceil(last_input_ms * rate_hz / 1e3)
            chips.run_until(max(chips.now_ms, 1e3 * (passes + 1) / rate_hz))
        for projection, own in links.items():
            step_nS = 1e3 * self._settings._step_uS(self._signs[projection])
            for link in own:
                for part in state.emulation.mapped.parts_of[link.projection]:
                    weights_nS = chips.connections(part.name)["weight_nS"]
                    self._learned[projection][link.members[part.realised]] = (weights_nS / step_nS).round(6)
