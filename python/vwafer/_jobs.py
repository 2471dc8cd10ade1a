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
    """Checks the experiment's plasticity program on several virtual chips, and returns the verdict.

    The verdict is the dictionary that `vwafer check --json` prints, and the experiment's field `check.chips`
    says how many chips are tried. They run on `threads` threads, or on all cores if that is None. With
    `client`, which is a `distributed.Client` or the address of a Dask scheduler, they run on that cluster.

    `program` is an ELF file or a list of source files, which replaces the experiment's own program, and
    `flags` go to the compiler. `against` is a reference: another program, or "controller" for the chip's
    built-in STDP. The weights that the two learn may differ by `tolerance` levels. The instrumented build of
    the program and the reference always run on this machine.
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
    """Runs the experiment with every combination of the values in `over`, as `vwafer sweep` does.

    `over` maps the path of each field to a list of its values, in the forms that `Experiment.set` takes. Each
    combination runs with `seeds` different seeds. The result has a dictionary for each run, with its values,
    its `seed`, its figures and its `error`. A run that fails has None for each figure, and does not stop the
    others. `threads` and `client` are as for `check`.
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
    """Ranks the imperfections of the hardware by how much each changes the figure `metric`.

    The result is the dictionary that `vwafer explain --json` prints. Each setting runs with `seeds` different
    seeds. `threads` and `client` are as for `check`.
    """
    explanation: dict[str, Any] = _run(Job.explain(experiment, metric, seeds), threads, client)
    return explanation
