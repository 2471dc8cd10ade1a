"""Hands the neurons the currents of the sources, and changes of their `i_offset`."""

import math
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from ._emulation import Emulation

# How many currents are worked out at a time, and for how many steps at most.
BATCH = 2**22
MOST_STEPS = 2**16


def first_step_from(time_ms: float, timestep: float) -> int:
    return math.ceil(time_ms / timestep - 1e-6)


def run_with_currents(emulation: "Emulation", until_ms: float) -> None:
    """Runs up to the last change of a current before that time."""
    state, chips, neurons = emulation.state, emulation.chips, emulation.mapped.neurons
    sources = [source for source in state.current_sources if source._cells or source._is_recorded]
    offsets_nA: dict[int, float] = {}
    for population in neurons:
        changes = population._offsets_nA() - emulation.offsets_nA[population._name]
        offsets_nA |= {
            int(population.first_id) + int(index): changes[index] for index in changes.nonzero()[0]
        }
    emulation.driven.update(offsets_nA, *(source._cells for source in sources))
    if not (emulation.driven or sources):
        return

    cells = np.array(sorted(emulation.driven), dtype=np.int64)
    firsts = [int(population.first_id) for population in neurons]
    owners = np.searchsorted(firsts, cells, side="right") - 1
    places = [
        (neurons[owner]._name, int(cell) - firsts[owner]) for cell, owner in zip(cells, owners, strict=True)
    ]
    steady_nA = np.array([offsets_nA.get(cell, 0.0) for cell in cells])
    first, end = (first_step_from(time_ms, state.dt) for time_ms in (emulation.now_ms, until_ms))
    length = min(BATCH // max(len(cells), 1), MOST_STEPS)
    for start in range(first, end, length):
        steps = np.arange(start, min(start + length, end))
        waves = [source._play(steps) for source in sources]
        is_change = steps == start
        for wave in waves:
            is_change[1:] |= (wave[1:] != wave[:-1]).any(axis=1)
        currents_nA = np.tile(steady_nA, (is_change.sum(), 1))
        for source, wave in zip(sources, waves, strict=True):
            # A source may be injected into a cell twice.
            np.add.at(currents_nA.T, np.searchsorted(cells, source._cells), wave[is_change].T)
        if chips:
            times_ms = np.maximum(steps[is_change] * state.dt, chips.now_ms)
            chips._run_currents(places, times_ms, 1e3 * currents_nA)
