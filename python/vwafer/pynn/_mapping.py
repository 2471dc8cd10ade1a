"""Writes a PyNN network as an experiment, maps it, and says what came out differently."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core import Experiment, Simulation, ron
from .._errors import Error
from ._arrays import Floats, span
from ._cells import population_fields, within_reach
from ._host_learning import UPDATE_MS
from ._limits import HardwareLimitError, warn
from ._parts import DRIVERS, Part, dynamics_of, split
from ._plasticity import difference, long_term, obstacle
from ._settings import TEXTBOOK_SPIKEY, Settings
from ._short_term import release_error
from ._trains import expected_spikes, spare_rate_hz
from ._wording import in_pynn_units, pynn_name

if TYPE_CHECKING:
    from ._populations import Population
    from ._projections import Projection

# Differences in short-term plasticity from this share on get a warning.
NOTABLE = 0.001
# The median number of steps by which the default solver is late with the first spike of an adaptive neuron.
UPSWING_STEPS = 3
# If ideal drivers with so many settings for a projection lose synapses, the next number is tried.
MOST_KINDS = (DRIVERS, 16, 4, 1)
# A Spikey's conductances take time to rise, which adds to their charge. PyNN's jump.
AT_ONCE_MS = 1e-4
# The share of all connections that ideal chips may lose, with a warning, if the mapper finds no way to keep them.
IDEAL_LOSS = 0.01
ALLOWED_LOSS = "network.allowed_loss"
LONGEST_CHAIN, DRIVERS_OF_A_QUADRANT = "hardware.spec.bus.longest_chain", 56


@dataclass
class Plan:
    """What a network's first mapping has chosen. Later ones keep it, and so the neurons keep their circuits."""

    # By source: the spikes that its links are planned for.
    spikes: dict[str, str] = field(default_factory=dict)
    # By population: the size of its neurons.
    circuits: dict[str, int] = field(default_factory=dict)
    has_long_chains: bool = False
    has_loss: bool = False
    # The most settings of short-term plasticity that a projection's ideal drivers get.
    most_kinds: int = DRIVERS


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
        self.settings = settings
        self.neurons = [population for population in populations if not population._is_source]
        self._plastic = [one for one in projections if "w_max" in one._asked and len(one)]
        self.learning_on_host = self._plastic if self._needs_host() else []
        self._split(populations, projections, plan)
        senders = {part.source._name for part in self.parts}
        self.sources = [one for one in populations if one._is_source and one._name in senders]
        self.offsets_nA = {one._name: one._offsets_nA().copy() for one in self.neurons}
        # By source and cell: how long the host holds its spikes back, to make up their delay.
        self.holds_ms: dict[str, Floats] = {}
        # By projection: the delay of each connection on the chips, or NaN if it has no synapse.
        self.delays_ms = {one: np.full(len(one), np.nan) for one in projections}
        self.chips: Simulation | None = None
        self.limits: list[str] = []
        if self.neurons:
            self.chips = self._map_with_fewer_kinds(populations, projections, plan)
            summary = self.chips.summary()
            self.limits = summary["limits"]
            if settings.chip == "Hicann":
                plan.circuits |= {one["name"]: one["circuits"] for one in summary["mapping"]["populations"]}
            self._find_connections(summary["mapping"]["projections"])
            self._find_driver_delays()
            self._warn_of_learning()
            self._warn_of_upswings()
            self._hold_sources()
            for part in self.parts:
                self.delays_ms[part.projection][part.realised] = part.delays_ms
            self._warn_of_notes(summary["notes"])
            for projection in projections:
                self._warn_of_delays(projection, settings.timestep)
                self._warn_of_recovery(projection)

    def _needs_host(self) -> bool:
        """Whether the host works out STDP, because the script says so or ideal chips cannot follow its rule."""
        self._obstacle = obstacle(self._plastic) if self._plastic and not self.settings.host_stdp else None
        if self._obstacle and self.settings.is_on("parameter_range"):
            raise HardwareLimitError(f"{self._obstacle}; setup(host_stdp=True) lets the host learn instead")
        return self.settings.host_stdp or bool(self._obstacle)

    def _split(
        self, populations: Sequence["Population"], projections: Sequence["Projection"], plan: Plan
    ) -> None:
        firsts, on_host = np.array([int(one.first_id) for one in populations]), bool(self.learning_on_host)
        self.parts_of = {
            one: list(split(one, populations, firsts, self.settings, plan.most_kinds, on_host))
            for one in projections
        }
        self.parts = [part for parts in self.parts_of.values() for part in parts]

    def _map_with_fewer_kinds(
        self, populations: Sequence["Population"], projections: Sequence["Projection"], plan: Plan
    ) -> Simulation:
        """Each setting of short-term plasticity takes drivers, so similar ones are joined if synapses are lost."""
        while True:
            try:
                return self._map(self.settings, plan)
            except HardwareLimitError as error:
                kinds = max(
                    len({part.fields.get("stp") for part in own}) for own in [[], *self.parts_of.values()]
                )
                if error.field != ALLOWED_LOSS or not self.settings.has_ideal_drivers or kinds < 2:
                    raise
            plan.has_loss = False
            plan.most_kinds = next(most for most in MOST_KINDS if most < kinds)
            self._split(populations, projections, plan)

    def _map(self, settings: Settings, plan: Plan) -> Simulation:
        network: dict[str, Any] = {"populations": [self._population(one, plan) for one in self.neurons]}
        if self._plastic and not self.learning_on_host:
            network["plasticity"] = long_term(self._plastic, settings.is_on("weight_rounding"))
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
                if settings.chip != "Hicann" and settings.keeps_delays:
                    experiment.set(TEXTBOOK_SPIKEY, True)
                elif settings.chip != "Hicann" and not settings.is_on("weight_curve"):
                    experiment.set("hardware.spikey.drivers.rise_ms", AT_ONCE_MS)
                for path, value in settings.overrides.items():
                    experiment.set(path, value)
                chips = self._build(experiment, plan)
            except Error as error:
                raise self._refusal(error) from None
        plan.spikes |= plans
        return chips

    def _build(self, experiment: Experiment, plan: Plan) -> Simulation:
        """If synapses would be lost, ideal chips first take long chains of drivers, and then a small loss.

        Long chains are unreliable on real chips. The loss comes last, since the mapper tries less hard with it.
        """
        settings = self.settings
        if plan.has_long_chains:
            experiment.set(LONGEST_CHAIN, DRIVERS_OF_A_QUADRANT)
        if plan.has_loss:
            experiment.set(ALLOWED_LOSS, IDEAL_LOSS)
        try:
            return Simulation(experiment, threads=settings.threads)
        except Error as error:
            if error.field != ALLOWED_LOSS or settings.is_on("parameter_range") or plan.has_loss:
                raise
            if settings.chip == "Hicann" and not (
                plan.has_long_chains or LONGEST_CHAIN in settings.overrides
            ):
                plan.has_long_chains = True
            elif settings.has_free_weights and ALLOWED_LOSS not in settings.overrides:
                plan.has_loss = True
            else:
                raise
        return self._build(experiment, plan)

    @staticmethod
    def _population(population: "Population", plan: Plan) -> dict[str, Any]:
        start = population.initial_values["v"].evaluate(simplify=True)
        fields = population_fields(
            {**within_reach(population.label, population._chip_parameters()), "v": start}
        )
        if population._name in plan.circuits:
            fields["circuits"] = plan.circuits[population._name]
        return {"name": quoted(population._name), "size": population.size} | fields

    def _projection(self, part: Part, folder: Path) -> dict[str, Any]:
        file = folder / f"{part.name}.npy"
        np.save(file, part.table(self.settings))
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
        if error.field == ALLOWED_LOSS and "no synapse" in cause:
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

    def _find_driver_delays(self) -> None:
        """A wafer's driver hears a spike after the shortest delay of its synapses, and a Spikey's at once."""
        is_wafer = self.settings.chip == "Hicann"
        shortest_ms = np.full(
            max((part.drivers.max(initial=0) for part in self.parts), default=0) + 1, np.inf
        )
        for part in self.parts if is_wafer else []:
            np.minimum.at(shortest_ms, part.drivers, part.delays_ms)
        for part in self.parts:
            part.driver_delays_ms = shortest_ms[part.drivers] if is_wafer else np.zeros(len(part.realised))

    def _warn_of_upswings(self) -> None:
        """Beside the errors of real neuron circuits, this one of the default solver is not worth a warning."""
        settings = self.settings
        labels = [f"'{one.label}'" for one in self.neurons if np.any(one._parameters.get("delta_T", 0))]
        if labels and settings.overrides.get("solver") != "Precise" and not settings.is_on("parameter_range"):
            warn(
                f"population {', '.join(labels)}: the solver follows the exponential upswing in whole steps, so a "
                f"spike comes about {UPSWING_STEPS * settings.timestep:.2g} ms late, and more after a slow approach; "
                'lower `timestep`, or use the slower setup(overrides={"solver": "Precise"})'
            )

    def _warn_of_learning(self) -> None:
        if self.learning_on_host:
            warn(
                f"{f'{self._obstacle}, so ' if self._obstacle else ''}the host works out STDP by PyNN's rule. "
                f"It writes the weights every {UPDATE_MS:g} ms, so a spike meets a weight that is up to that old"
            )
        elif self._plastic:
            shifts_ms = [0.0]
            for projection in self._plastic:
                asked = projection._asked
                later_ms = (2 * asked["dendritic_delay_fraction"] - 1) * asked["delay"]
                for part in self.parts_of[projection]:
                    own_ms = part.driver_delays_ms + later_ms[part.realised]
                    shifts_ms.append(abs(own_ms).max(initial=0))
            usual = long_term(self._plastic, self.settings.is_on("weight_rounding"))["pairs"]
            pairs = self.settings.overrides.get("network.plasticity.pairs", usual)
            warn(difference(self._plastic, pairs, max(shifts_ms)))

    def _hold_sources(self) -> None:
        holds_ms = {source._name: np.full(source.size, np.inf) for source in self.sources}
        outgoing = [part for part in self.parts if part.source._is_source and not self.settings.keeps_delays]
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
        if (abs(asked - realised) > timestep / 2 + 1e-9).any():
            cause = 'delays follow from the routes; overrides={"hardware.routed_delays": False} keeps them'
            if self.settings.has_pulses:
                cause = "a real Spikey has one delay for all synapses"
            elif self.settings.keeps_delays:
                cause = (
                    "a spike takes at least one step, or with `bus_contention` the way through the mergers"
                )
            warn(
                f"projection '{projection.label}': `delay` is {span(realised)} ms in place of {span(asked)}, since {cause}"
            )

    def _warn_of_recovery(self, projection: "Projection") -> None:
        dynamics, parts = dynamics_of(projection), self.parts_of[projection]
        if not (dynamics and parts):
            return
        errors = [
            release_error({name: values[part.members] for name, values in dynamics.items()}, part.dynamics)
            for part in parts
        ]
        excess, rate_hz = max(errors, key=lambda error: abs(error[0]))
        if abs(excess) < NOTABLE:
            return
        name = "tau_syn_E" if projection.receptor_type == "excitatory" else "tau_syn_I"
        cause = f"a real driver's resources recover at once, and PyNN's only after they have decayed with `{name}`"
        if self.settings.has_ideal_drivers:
            cause = (
                f"each different set of `U`, `tau_rec`, `tau_facil` and the target's `{name}` takes drivers of its "
                f"own, and there is room for only {len({part.fields['stp'] for part in parts})}. Similar sets are joined"
            )
        warn(
            f"projection '{projection.label}': {cause}, so a regular train of {rate_hz:g} Hz conducts up to "
            f"{abs(excess):.1%} {'more' if excess > 0 else 'less'}"
        )
