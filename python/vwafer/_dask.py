"""Runs a job's tasks on Dask workers."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from . import _core
from ._errors import Error

try:
    import distributed
except ImportError as error:
    raise ImportError("a cluster needs Dask: pip install 'vwafer[dask]'") from error

# The parcels, and each task with the number of its parcel.
Shipment = tuple[list[bytes], list[tuple[int, bytes]]]
# About how long Ctrl-C waits.
PATIENCE_S = 0.05


def run_task(task: bytes, parcel: bytes, version: str) -> bytes:
    if version != _core.VERSION:
        raise Error(f"a worker has vwafer {_core.VERSION}, but the client has {version}")
    return _core.run_task(parcel, task)


def connect(address: str) -> Any:
    try:
        return distributed.Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise Error(f"no Dask scheduler answers at {address}: {error}") from None


def run(job: _core.Job, client: Any) -> Any:
    if isinstance(client, str):
        with connect(client) as own:
            return run(job, own)
    if not isinstance(client, distributed.Client):
        kind = type(client).__name__
        raise TypeError(f"`client` must be a distributed.Client or a scheduler's address, not a {kind}")
    return job.assemble(gather(client, job))


@contextmanager
def submitted(client: Any, shipment: Shipment) -> Iterator[list[Any]]:
    """A future for each task. Those that have not started are cancelled at the end."""
    contents, tasks = shipment
    # Scattered data would die with its workers. The scheduler can make a task's result again.
    parcels = client.map(bytes, contents, key="vwafer-parcel", pure=False)
    own = [parcels[number] for number, _ in tasks]
    futures = client.map(run_task, [task for _, task in tasks], own, version=_core.VERSION, pure=False)
    try:
        yield futures
    finally:
        client.cancel([*parcels, *futures])


def gather(client: Any, job: _core.Job) -> list[bytes]:
    with submitted(client, job.ship()) as futures:
        # In order, so that the error is the one that a local run raises.
        return [future.result() for future in futures]


def arrivals(address: str, shipment: Shipment) -> Iterator[tuple[int, bytes] | None]:
    """For the command: each task's number and outcome as it arrives, and None while it waits."""
    with connect(address) as client, submitted(client, shipment) as futures:
        if futures and not client.nthreads():
            print(f"warning: the scheduler at {address} has no workers yet; waiting", file=sys.stderr)
        numbers = {future.key: number for number, future in enumerate(futures)}
        finished = distributed.as_completed(futures, loop=client.loop)
        while not finished.is_empty():
            if finished.has_ready():
                future = next(finished)
                yield numbers[future.key], future.result()
            else:
                time.sleep(PATIENCE_S)
                yield None
