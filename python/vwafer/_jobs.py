"""Many runs of one experiment, on local threads or on Dask."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any

from ._core import Experiment, Job, ron

if TYPE_CHECKING:
    from distributed import Client

_Path = str | PathLike[str]


def _run(job: Job, threads: int | None, client: "Client | str | None") -> Any:
    if client is None:
        return job.run(threads)
    if threads is not None:
        raise ValueError("give `threads` or `client`, not both; Dask's workers have their own threads")
    from . import _dask

    return _dask.run(job, client)


def _listed(files: _Path | Sequence[_Path]) -> Sequence[_Path]:
    return [files] if isinstance(files, str | PathLike) else files


def check(
    experiment: Experiment,
    *,
    threads: int | None = None,
    client: "Client | str | None" = None,
    program: _Path | Sequence[_Path] = (),
    flags: Sequence[str] = (),
    against: _Path | Sequence[_Path] = (),
    tolerance: float | None = None,
    deny_warnings: bool = False,
) -> dict[str, Any]:
    """Checks the experiment's program on `check.chips` virtual chips, as `vwafer check --json` does.

    The chips run on `threads` threads, or on all cores, or through `client`: a `distributed.Client` or
    the address of a Dask scheduler.

    `program` is an ELF file or source files, and replaces the experiment's own; `flags` go to the
    compiler. `against` is another program or "controller", from whose weights the program's may
    differ by `tolerance` levels. The instrumented build and the reference always run on this machine.
    """
    job = Job.check(experiment, _listed(program), flags, _listed(against), tolerance, deny_warnings)
    verdict: dict[str, Any] = _run(job, threads, client)
    return verdict


def sweep(
    experiment: Experiment,
    over: Mapping[str, Iterable[Any]],
    *,
    seeds: int = 1,
    threads: int | None = None,
    client: "Client | str | None" = None,
) -> list[dict[str, Any]]:
    """Runs every combination of the values in `over`, each with `seeds` seeds, as `vwafer sweep` does.

    `over` has paths and their values as for `Experiment.set`. Each run gives a row with those values,
    `seed`, its figures and `error`. A run that fails has None for each figure, and stops no other.
    `threads` and `client` are as for `check`.
    """
    axes = {}
    for path, values in over.items():
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise TypeError(f"the values of `{path}` must be a list, not {values!r}")
        axes[path] = [(ron(value).strip(), value) for value in values]
    job = Job.sweep(experiment, [(path, [text for text, _ in axis]) for path, axis in axes.items()], seeds)
    names, rows = _run(job, threads, client)
    given = {path: dict(axis) for path, axis in axes.items()}
    return [
        {path: given[path][text] for path, text in zip(given, texts, strict=True)}
        | ({} if seed is None else {"seed": seed})
        | dict(zip(names, figures, strict=True))
        | {"error": error}
        for texts, seed, figures, error in rows
    ]


def explain(
    experiment: Experiment,
    *,
    metric: str | None = None,
    seeds: int = 8,
    threads: int | None = None,
    client: "Client | str | None" = None,
) -> dict[str, Any]:
    """Ranks the hardware's limits by how much each changes `metric`, as `vwafer explain --json` does.

    `threads` and `client` are as for `check`.
    """
    explanation: dict[str, Any] = _run(Job.explain(experiment, metric, seeds), threads, client)
    return explanation
