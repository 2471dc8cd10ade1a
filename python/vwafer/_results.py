"""A folder of results, as arrays and in the forms of Neo and pandas."""

import importlib
import json
import os
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ._errors import Error

# The unit of each kind of sampled table. The others hold plain numbers.
UNITS = {"membrane": "mV", "g_exc": "nS", "g_inh": "nS", "adaptation": "pA"}
SAMPLED = {*UNITS, "weights", "causal", "acausal", "stp", "variable"}
# These have a row whenever something happens. An array does not name its columns, so here they are.
LOGS = {"spikes": "neuron", "events": "source", "link": "source", "messages": "word", "reward": "reward"}


@dataclass(frozen=True)
class Table:
    """What one probe has recorded.

    `values` has a row for each time in `times_ms`, and a column for each name in `columns`. `unit` is the
    unit of the values, or an empty string for plain numbers. If `is_sampled` is true the rows come at regular
    times, and otherwise there is a row for each event.
    """

    times_ms: NDArray[np.float64]
    values: NDArray[np.float64]
    columns: list[str]
    unit: str
    is_sampled: bool


@dataclass(frozen=True)
class Results:
    """The result folder of a `vwafer run` that has finished or was stopped.

    `summary` is the content of `summary.json`. `spikes` are two arrays with the time in ms and the neuron of
    each spike, where the neurons are numbered through all groups. `tables` has the table of each probe, by
    names such as "cells.membrane".
    """

    summary: dict[str, Any]
    spikes: tuple[NDArray[np.float64], NDArray[np.int64]]
    tables: dict[str, Table]

    @classmethod
    def load(cls, folder: str | os.PathLike[str]) -> Self:
        """Reads the summary, the spikes and the table of each probe from a result folder."""
        path = Path(folder)
        is_partial = not (path / "summary.json").exists()
        summary_file = path / ("summary.partial.json" if is_partial else "summary.json")
        if not summary_file.exists():
            raise Error(f"{path}: there is no summary.json, so this is not the folder of a run")
        summary = _read_summary(summary_file)
        tables = {}
        for file in sorted(path.iterdir()):
            name = file.stem.removesuffix(".partial")
            is_table = file.suffix in (".csv", ".npy") and name.rpartition(".")[2] in SAMPLED | LOGS.keys()
            if is_table and (name != file.stem) == is_partial:
                tables[name] = _read_table(file, name.rpartition(".")[2])
        if "spikes" not in tables:
            raise Error(f"{path}: there is no spikes.csv, so this is not the folder of a run")
        spikes = tables.pop("spikes")
        neurons = spikes.values[:, 0]
        unknown = neurons[(neurons % 1 != 0) | (neurons < 0) | (neurons >= summary["neurons"])]
        if len(unknown):
            raise Error(
                f"{path}: the spikes name neuron {unknown[0]:g}, but the run has {summary['neurons']}"
            )
        # A folder without a recording may hold only the end of a resumed run.
        if (path / "recording.ron").exists() and not is_partial and len(neurons) != summary["output_spikes"]:
            warnings.warn(
                f"{path}: spikes.csv has {len(neurons)} spikes, but the run had {summary['output_spikes']}; "
                "if the file was not cut on purpose, run as-run.ron again",
                stacklevel=2,
            )
        return cls(summary, (spikes.times_ms, neurons.astype(np.int64)), tables)

    def to_pandas(self) -> dict[str, Any]:
        """Returns a dictionary with a pandas data frame for "spikes" and one for each table.

        The frame of a table has the unit of its values in `attrs["unit"]`.
        """
        pandas = _optional("pandas")
        times_ms, neurons = self.spikes
        groups = self.summary["groups"]
        firsts = np.array([group["neurons"]["start"] for group in groups], dtype=np.int64)
        owners = np.searchsorted(firsts, neurons, side="right") - 1
        names = pandas.Categorical.from_codes(owners, [group["name"] for group in groups])
        columns = {"time_ms": times_ms, "neuron": neurons, "group": names, "member": neurons - firsts[owners]}
        frames = {"spikes": pandas.DataFrame(columns)}
        for name, table in self.tables.items():
            frames[name] = pandas.DataFrame(
                table.values, pandas.Index(table.times_ms, name="time_ms"), table.columns
            )
            frames[name].attrs["unit"] = table.unit
        return frames

    def to_neo(self) -> Any:
        """Returns the results as a `neo.Block` with one segment, in which all values have units.

        Each neuron has a spike train, each sampled table a signal, and each other table a list of events.
        """
        neo, ms = _optional("neo"), _optional("quantities").ms
        segment = neo.Segment(name=self.summary["title"] or "run")
        times_ms, neurons = self.spikes
        order = np.argsort(neurons, kind="stable")
        trains = np.split(times_ms[order], np.searchsorted(neurons[order], range(1, self.summary["neurons"])))
        end_ms = max(1e3 * self.summary["biological_s"], times_ms.max(initial=0))
        segment.spiketrains = [
            neo.SpikeTrain(
                trains[neuron],
                end_ms,
                "ms",
                name=f"{group['name']}[{member}]",
                group=group["name"],
                member=member,
            )
            for group in self.summary["groups"]
            for member, neuron in enumerate(range(group["neurons"]["start"], group["neurons"]["end"]))
        ]
        for name, table in self.tables.items():
            times, unit = table.times_ms, table.unit or "dimensionless"
            if not table.is_sampled:
                values = dict(zip(table.columns, table.values.T, strict=True))
                labels = np.array([f"{value:.10g}" for value in table.values[:, 0]], dtype=str)
                segment.events.append(neo.Event(times * ms, labels, name=name, array_annotations=values))
                continue
            common = {"name": name, "array_annotations": {"channel_names": np.array(table.columns)}}
            if len(times) > 1:
                period = (times[-1] - times[0]) / (len(times) - 1) * ms
                segment.analogsignals.append(
                    neo.AnalogSignal(
                        table.values, unit, t_start=times[0] * ms, sampling_period=period, **common
                    )
                )
            elif len(times):
                segment.irregularlysampledsignals.append(
                    neo.IrregularlySampledSignal(times * ms, table.values, unit, **common)
                )
        block = neo.Block(name=segment.name)
        block.segments.append(segment)
        return block


def _optional(package: str) -> Any:
    try:
        return importlib.import_module(package)
    except ImportError:
        raise ImportError(f"this needs {package}: pip install {package}") from None


def _read_summary(file: Path) -> dict[str, Any]:
    try:
        summary: dict[str, Any] = json.loads(file.read_bytes())
        counts = [summary["neurons"], summary["output_spikes"], summary["biological_s"]]
        counts += [group["neurons"][end] for group in summary["groups"] for end in ("start", "end")]
        texts = [summary["title"] or "", *(group["name"] for group in summary["groups"])]
    except (OSError, ValueError) as cause:
        raise Error(f"{file}: {cause}") from None
    except KeyError as key:
        raise Error(f"{file}: the key {key} is missing, so this is not the summary of a run") from None
    except TypeError:
        raise Error(f"{file}: this is not the summary of a run") from None
    if not all(isinstance(count, int | float) for count in counts):
        raise Error(f"{file}: a count of neurons or spikes, or the time, is no number")
    if not all(isinstance(text, str) for text in texts):
        raise Error(f"{file}: the title or the name of a group is no text")
    return summary


def _read_table(file: Path, kind: str) -> Table:
    try:
        columns, rows = _read_array(file, kind) if file.suffix == ".npy" else _read_text(file)
        # On a wafer, a message also names its chip.
        if kind in LOGS and columns != [LOGS[kind]] and (kind, columns) != ("messages", ["word", "chip"]):
            raise ValueError(f"expected the columns `time_ms,{LOGS[kind]}`, as a run writes them")
        # A synapse without a sensor has no charge, which a run writes as NaN.
        gaps = np.argwhere(~np.isfinite(rows[:, :1] if kind in ("causal", "acausal") else rows))
        if len(gaps):
            row, column = gaps[0] + 1
            raise ValueError(f"row {row} has no finite number in column {column}")
    except (OSError, ValueError, EOFError) as cause:
        raise Error(f"{file}: {cause}") from None
    return Table(rows[:, 0], rows[:, 1:], columns, UNITS.get(kind, ""), kind in SAMPLED)


def _read_array(file: Path, kind: str) -> tuple[list[str], NDArray[np.float64]]:
    rows = np.load(file)
    if not isinstance(rows, np.ndarray) or rows.ndim != 2 or rows.dtype.kind != "f" or not rows.shape[1]:
        raise ValueError("expected an array of floats with a row for each time, as a run writes it")
    is_log = kind in LOGS and rows.shape[1] == 2
    return [LOGS[kind]] if is_log else [str(number) for number in range(rows.shape[1] - 1)], rows


def _read_text(file: Path) -> tuple[list[str], NDArray[np.float64]]:
    with file.open(encoding="utf-8-sig") as lines, warnings.catch_warnings():
        # A table may well have no row.
        warnings.simplefilter("ignore", UserWarning)
        header = lines.readline().strip()
        first, *columns = (name.strip(' "') for name in header.split(","))
        if first != "time_ms":
            raise ValueError(
                f"the first line is {header[:40]!r}, but a run begins it with `time_ms,`; "
                "save the table as plain CSV, without an index, or run as-run.ron again"
            )
        # A spreadsheet's `#N/A` is no comment.
        filled = (line for line in lines if line.strip(", \t\n"))
        rows = np.loadtxt(filled, delimiter=",", ndmin=2, comments=None, quotechar='"')
    if len(rows) and rows.shape[1] != 1 + len(columns):
        raise ValueError(f"the rows have {rows.shape[1]} values, but the header has {1 + len(columns)}")
    return columns, rows.reshape(-1, 1 + len(columns))
