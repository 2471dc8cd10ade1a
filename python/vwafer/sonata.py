"""Converts spike files in SONATA's HDF5 format into the CSV that vwafer reads. This needs h5py."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import Error

if TYPE_CHECKING:
    from numpy.typing import NDArray

__all__ = ["spikes_to_csv"]

_MS_PER_UNIT = {"ms": 1.0, "milliseconds": 1.0, "s": 1e3, "seconds": 1e3, "us": 1e-3}


def spikes_to_csv(
    source: str | os.PathLike[str], target: str | os.PathLike[str], population: str | None = None
) -> int:
    """Writes the spikes of one population as a CSV file, and returns their number.

    `source` is the HDF5 file, and `target` gets the columns `time_ms` and `neuron`. `population` must be
    given if the file has several, since each of them numbers its neurons from 0.
    """
    try:
        import h5py
    except ImportError as cause:
        raise Error("reading HDF5 needs h5py; install it with `pip install h5py`") from cause
    try:
        with h5py.File(source, "r") as file:
            times_ms, ids = _read(_group(file, population))
    except (OSError, ValueError) as cause:
        raise Error(f"{os.fspath(source)}: {cause}") from cause
    order = np.lexsort((ids, times_ms))
    with open(target, "w", encoding="utf-8") as table:
        table.write("time_ms,neuron\n")
        table.writelines(f"{times_ms[index]:.15g},{ids[index]}\n" for index in order)
    return len(order)


def _group(file: Any, population: str | None) -> Any:
    spikes = file.get("spikes")
    if not hasattr(spikes, "keys"):
        raise ValueError("there is no group /spikes, so these are not SONATA's spikes")
    # Files from before the format had populations keep their lists right here.
    if "timestamps" in spikes and population is None:
        return spikes
    names = [name for name in spikes if hasattr(spikes[name], "keys")]
    if population is None and len(names) == 1:
        population = names[0]
    if population not in names:
        raise ValueError(f"give `population` as one of {names}")
    return spikes[population]


def _read(group: Any) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    times = group.get("timestamps")
    ids = group.get("node_ids", group.get("gids"))
    if times is None or ids is None or times.ndim != 1 or times.shape != ids.shape:
        raise ValueError(f"{group.name} needs `timestamps` and `node_ids`, lists of one length")
    unit = times.attrs.get("units", "ms")
    unit = unit.decode() if isinstance(unit, bytes) else str(unit)
    if unit not in _MS_PER_UNIT:
        raise ValueError(f"the times are in {unit!r}; known are {', '.join(_MS_PER_UNIT)}")
    numbers = ids[:]
    if np.any(numbers != numbers.astype(np.int64)):
        raise ValueError(f"the ids of {group.name} are not all whole numbers")
    return times[:].astype(np.float64) * _MS_PER_UNIT[unit], numbers.astype(np.int64)
