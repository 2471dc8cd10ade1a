"""Writes a PyNN network as an experiment, maps it, and says what came out differently."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core import Experiment, Simulation, ron
from .._errors import Error
from ._arrays import Floats, span
from ._cells import population_fields
from ._limits import HardwareLimitError, warn
from ._parts import Part, split
from ._plasticity import long_term, short_term_error
from ._trains import expected_spikes, spare_rate_hz
from ._wording import in_pynn_units, pynn_name

if TYPE_CHECKING:
    from ._populations import Population
    from ._projections import Projection

# A script says only run by run how long it goes on.
LONGEST_S = 1e7
# Differences in short-term plasticity from this share on get a warning.
NOTABLE = 0.02
# A Spikey's conductances take time to rise, which adds to their charge. PyNN's jump.
AT_ONCE_MS = 1e-4
LONGEST_CHAIN, DRIVERS_OF_A_QUADRANT = "hardware.spec.bus.longest_chain", 56


@dataclass(frozen=True)
class Settings:
    timestep: float = 0.1
    chip: str = "Hicann"
    preset: str = "Ideal"
    chip_seed: int = 1
    rng_seed: int = 1
    threads: int | None = None
    overrides: Mapping[str, Any] = field(default_factory=dict)
    convert_cells: bool = False

    def is_on(self, switch: str) -> bool:
        return bool(self.overrides.get(f"hardware.{switch}", self.preset == "Realistic"))

    @property
    def keeps_delays(self) -> bool:
        return self.chip == "Hicann" and not self.is_on("routed_delays")

    def experiment(self, **fields: Any) -> Experiment:
        hardware = {"chip": self.chip, "preset": self.preset, "chip_seed": self.chip_seed}
        common = {"version": 1, "duration_s": LONGEST_S, "step_ms": self.timestep, "seed": self.rng_seed}
        return Experiment.from_ron(ron(common | {"hardware": hardware} | fields))


@dataclass
class Plan:
    """What a network's first mapping has chosen. Later ones keep it, and so the neurons keep their circuits."""

    # By source: the spikes that its links are planned for.
    spikes: dict[str, str] = field(default_factory=dict)
    # By population: the size of its neurons.
    circuits: dict[str, int] = field(default_factory=dict)
    has_long_chains: bool = False


def quoted(name: str) -> str:
    return f'"{name}"'


def own_field(path: str) -> str:
    """A field of a population or projection, without the path that leads to its owner."""
    return path.split("].")[-1]


class MappedNetwork:
    """The chips at time zero. There are none if the network has no neurons."""

    def __init__(
        self,
        settings: Settings,
        populations: Sequence["Population"],
        projections: Sequence["Projection"],
        plan: Plan,
    ) -> None:
        """`plan` has what an earlier mapping has chosen, and gets the rest."""
        self._settings = settings
        self.neurons = [population for population in populations if not population._is_source]
        firsts = np.array([int(population.first_id) for population in populations])
        self.parts_of = {one: list(split(one, populations, firsts, settings)) for one in projections}
        self.parts = [part for parts in self.parts_of.values() for part in parts]
        senders = {part.source._name for part in self.parts}
        self.sources = [one for one in populations if one._is_source and one._name in senders]
        self.offsets_nA = {one._name: one._offsets_nA().copy() for one in self.neurons}
        # By source and cell: how long the host holds its spikes back, to make up their delay.
        self.holds_ms: dict[str, Floats] = {}
        self.chips: Simulation | None = None
        self.limits: list[str] = []
        if self.neurons:
            self.chips = self._map(settings, plan)
            summary = self.chips.summary()
            self.limits = summary["limits"]
            if settings.chip == "Hicann":
                plan.circuits |= {one["name"]: one["circuits"] for one in summary["mapping"]["populations"]}
            self._find_connections(summary["mapping"]["projections"])
            self._hold_sources()
            self._warn_of_notes(summary["notes"])
            for projection in projections:
                self._warn_of_delays(projection, settings.timestep)
                self._warn_of_recovery(projection)

    def _map(self, settings: Settings, plan: Plan) -> Simulation:
        network: dict[str, Any] = {"populations": [self._population(one, plan) for one in self.neurons]}
        if plastic := [part.projection for part in self.parts if "plastic" in part.fields]:
            network["plasticity"] = long_term(plastic, settings.is_on("weight_rounding"))
        spare_hz = (
            spare_rate_hz(sum(one.size for one in self.sources)) if settings.is_on("link_bandwidth") else 0
        )
        plans = {
            one._name: plan.spikes.get(one._name) or expected_spikes(one._parameters, spare_hz)
            for one in self.sources
        }
        stimuli = [
            {"name": quoted(one._name), "count": one.size, "spikes": plans[one._name]} for one in self.sources
        ]
        with TemporaryDirectory() as folder:
            network["projections"] = [self._projection(part, Path(folder)) for part in self.parts]
            try:
                experiment = settings.experiment(network=network, stimuli=stimuli)
                if settings.chip != "Hicann" and not settings.is_on("weight_curve"):
                    experiment.set("hardware.spikey.drivers.rise_ms", AT_ONCE_MS)
                for path, value in settings.overrides.items():
                    experiment.set(path, value)
                chips = self._build(experiment, plan)
            except Error as error:
                raise self._refusal(error) from None
        plan.spikes |= plans
        if plastic:
            pairs = settings.overrides.get("network.plasticity.pairs", network["plasticity"]["pairs"])
            warn(
                "STDP on the chip pairs only neighbouring spikes, as they reach the synapse and whatever "
                f"`dendritic_delay_fraction` is, and changes a weight only after about {pairs} pairs"
            )
        return chips

    def _build(self, experiment: Experiment, plan: Plan) -> Simulation:
        """Long chains of drivers are unreliable on real chips. Ideal ones take them, if synapses would be lost."""
        settings = self._settings
        if plan.has_long_chains:
            experiment.set(LONGEST_CHAIN, DRIVERS_OF_A_QUADRANT)
        try:
            return Simulation(experiment, threads=settings.threads)
        except Error as error:
            is_bound = (
                settings.chip != "Hicann"
                or settings.is_on("parameter_range")
                or LONGEST_CHAIN in settings.overrides
            )
            if error.field != "network.allowed_loss" or is_bound or plan.has_long_chains:
                raise
        plan.has_long_chains = True
        return self._build(experiment, plan)

    @staticmethod
    def _population(population: "Population", plan: Plan) -> dict[str, Any]:
        start = population.initial_values["v"].evaluate(simplify=True)
        fields = population_fields({**population._chip_parameters(), "v": start})
        if population._name in plan.circuits:
            fields["circuits"] = plan.circuits[population._name]
        return {"name": quoted(population._name), "size": population.size} | fields

    def _projection(self, part: Part, folder: Path) -> dict[str, Any]:
        file = folder / f"{part.name}.npy"
        np.save(file, part.table(self._settings.keeps_delays))
        names = {"name": part.name, "from": part.source._name, "to": part.target._name}
        fields = {field: quoted(name) for field, name in names.items()}
        return fields | {"connector": f"File({ron(file)})"} | part.fields

    def _place(self, field: str) -> str:
        """A field of the experiment, in the script's words."""
        match = re.fullmatch(r"network\.(population|projection)s\[(\d+)\]\.?(.*)", field)
        if not match:
            return f"`{field}`"
        kind, number, rest = match[1], int(match[2]), match[3]
        owner = self.neurons[number] if kind == "population" else self.parts[number].projection
        if rest == "g_leak_nS" and "tau_m" in self.neurons[number]._parameters:
            return f"{kind} '{owner.label}', `cm` / `tau_m` in nS"
        return f"{kind} '{owner.label}'" + (f", `{pynn_name(rest)}`" if rest else "")

    def _refusal(self, error: Error) -> HardwareLimitError:
        cause = in_pynn_units(own_field(error.field or ""), error.message)
        if error.field == "network.allowed_loss" and "no synapse" in cause:
            cause = (
                cause.partition(";")[0] + '; allow more with setup(overrides={"network.allowed_loss": ...})'
            )
        elif error.field and error.field.endswith(".adex"):
            cause = "a Spikey has no EIF_cond_exp_isfa_ista"
        text = f"{self._place(error.field)}: {cause}" if error.field else cause
        return HardwareLimitError(text, cause, error.field)

    def _find_connections(self, summaries: list[dict[str, Any]]) -> None:
        for part, summary in zip(self.parts, summaries, strict=True):
            part.find(self.chips if summary["realised"] else None)
            if lost := summary["requested"] - summary["realised"]:
                warn(
                    f"projection '{part.projection.label}': {lost} of {summary['requested']} connections "
                    "get no synapse, and read as weight 0"
                )

    def _hold_sources(self) -> None:
        holds_ms = {source._name: np.full(source.size, np.inf) for source in self.sources}
        outgoing = [part for part in self.parts if part.source._is_source]
        for part in outgoing:
            # A connection that names no delay asks for the shortest, and must not inherit another's.
            spare_ms = part.projection._asked["delay"][part.realised] - part.delays_ms
            np.minimum.at(holds_ms[part.source._name], part.realised_sources(), spare_ms)
        self.holds_ms = {name: np.nan_to_num(ms, posinf=0).round(9).clip(0) for name, ms in holds_ms.items()}
        for part in outgoing:
            part.delays_ms = part.delays_ms + self.holds_ms[part.source._name][part.realised_sources()]

    def _warn_of_notes(self, notes: list[dict[str, str]]) -> None:
        fields = (own_field(note["field"]) for note in notes if note["kind"] == "rounded")
        rounded = dict.fromkeys(f"`{pynn_name(field)}`" for field in fields)
        for note in notes:
            is_idle = note["field"] == "network.link_load" and "link_bandwidth" not in self.limits
            # Delays get a warning of their own, which knows what the host makes up for.
            if note["kind"] != "rounded" and not is_idle and not note["field"].endswith(".delay_ms"):
                kind = "" if note["kind"] == "warning" else f" is {note['kind']}"
                text = in_pynn_units(own_field(note["field"]), note["text"])
                warn(f"{self._place(note['field'])}{kind}: {text}")
        if rounded:
            warn(f"rounded to the chip's resolution, as get_summary()['notes'] shows: {', '.join(rounded)}")

    def _warn_of_delays(self, projection: "Projection", timestep: float) -> None:
        parts = self.parts_of[projection]
        if projection._takes_any_delay or not parts:
            return
        asked = np.concatenate([projection._asked["delay"][part.realised] for part in parts])
        realised = np.concatenate([part.delays_ms for part in parts])
        if (abs(asked - realised) > timestep / 2).any():
            cause = 'delays follow from the routes; overrides={"hardware.routed_delays": False} keeps them'
            if self._settings.chip != "Hicann":
                cause = "a Spikey has one delay for all synapses"
            elif self._settings.keeps_delays:
                cause = (
                    "a spike takes at least one step, or with `bus_contention` the way through the mergers"
                )
            warn(
                f"projection '{projection.label}': `delay` is {span(realised)} ms in place of {span(asked)}, since {cause}"
            )

    def _warn_of_recovery(self, projection: "Projection") -> None:
        name, errors = "tau_syn_E" if projection.receptor_type == "excitatory" else "tau_syn_I", []
        for part in self.parts_of[projection]:
            if "U" in part.shared:
                tau_syn = float(part.target._parameters[name][part.targets].max())
                errors.append((*short_term_error(part.shared, tau_syn), part.shared))
        excess, rate_hz, values = max(errors, key=lambda error: abs(error[0]), default=(0.0, 0.0, {}))
        if abs(excess) < NOTABLE:
            return
        cause = f"a driver's resources recover at once, and PyNN's only after they have decayed with `{name}`"
        if min(values["tau_rec"], values["tau_facil"]) > self._settings.timestep:
            left_out = "tau_rec" if values["driver_tau_facil"] else "tau_facil"
            cause = f"a driver depresses or facilitates, but not both; it runs with `{left_out}` at 0"
        warn(
            f"projection '{projection.label}': {cause}, so a regular train of {rate_hz:g} Hz conducts "
            f"{abs(excess):.0%} {'more' if excess > 0 else 'less'}"
        )
