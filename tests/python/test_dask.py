"""A real scheduler and two worker processes, on loopback."""

import json
import os
import shutil
import signal
from contextlib import contextmanager, suppress
from pathlib import Path

import distributed
import pytest

import vwafer
from vwafer import _core, _dask

RATE = "stimuli.input.spikes.rate_hz"


@contextmanager
def new_cluster(scratch):
    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        distributed.LocalCluster(**settings, local_directory=scratch) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with new_cluster(tmp_path_factory.mktemp("dask")) as client:
        yield client


@pytest.fixture
def second_client(tmp_path):
    """A cluster may not replace a dead worker, so each can lose only one."""
    with new_cluster(tmp_path / "dask") as client:
        yield client


@pytest.fixture
def files_stay_here(monkeypatch):
    """The workers share this disk, so the files are out of their reach while they work."""
    Path("data").mkdir()
    shipped = _core.Job.ship

    class Job:
        def __init__(self, job):
            self.shipment = shipped(job)
            Path("data").rename("hidden")

        def ship(self):
            return self.shipment

    def gather(client, job, gather=_dask.gather):
        outcomes = gather(client, Job(job))
        assert not any(b"No such file" in outcome for outcome in outcomes)
        Path("hidden").rename("data")
        return outcomes

    monkeypatch.setattr(_dask, "gather", gather)


def test_a_sweep_takes_its_files_along(client, example, files_stay_here):
    Path("data/spikes.csv").write_text("id,time_ms\n" + "".join(f"{i % 20},{i}\n" for i in range(1000)))
    for level in (3, 15):
        Path(f"data/{level}.csv").write_text(f"{level},{level},{level},{level}\n" * 20)
    experiment = example("starter", duration_s=1, **{"stimuli.input.spikes": 'File("data/spikes.csv")'})
    weights = [f'File("data/{name}.csv")' for name in (3, 15, "missing")]
    over = {"chip.synapses.input.weights": weights, "chip.neurons.cells.c_m_pF": [200, -1]}
    rows = vwafer.sweep(experiment, over, seeds=2, client=client)
    assert rows == vwafer.sweep(experiment, over, seeds=2)
    assert rows[0]["mean_rate_hz"] < rows[4]["mean_rate_hz"]
    assert "c_m_pF" in rows[2]["error"]
    assert "data/missing.csv" in rows[8]["error"]


def test_a_yield_check_takes_its_program_along(client, example, configs, files_stay_here):
    program = Path(shutil.copy(configs / "programs" / "homeostasis.elf", "data/mine.elf"))
    changes = {"check.chips": 3, "check.expect.0.from_s": 4, "check.deadline_ms": 1}
    experiment = example("homeostasis", duration_s=8, **changes, **{"chip.processor.program": program})
    verdict = vwafer.check(experiment, client=client)
    assert verdict == vwafer.check(experiment)
    assert (verdict["program"], len(verdict["chips"])) == ("mine.elf", 3)
    assert "missed-deadline" in [finding["rule"] for finding in verdict["findings"]]


def test_explain_runs_through_a_schedulers_address(client, example):
    experiment = example("starter", duration_s=0.5)
    assert vwafer.explain(experiment, seeds=2, client=client.scheduler.address) == vwafer.explain(
        experiment, seeds=2
    )


def test_a_worker_of_another_version_is_refused(client, example, monkeypatch):
    monkeypatch.setattr(_core, "VERSION", "0.0.0")
    with pytest.raises(vwafer.Error, match="the client has 0.0.0"):
        vwafer.sweep(example("starter"), {}, client=client)


def answer(command, *words):
    done = command(*words, "--json")
    assert done.returncode in (0, 1), done.stderr
    return json.loads(done.stdout)


def test_the_commands_explain_and_check_give_on_a_cluster_what_they_give_here(client, configs, command):
    there = ["--scheduler", client.scheduler.address]
    explain = ["explain", configs / "starter.ron", "--set", "duration_s=0.2", "--seeds", 2, "--out", "out"]
    assert answer(command, *explain, *there) == answer(command, *explain, "--overwrite")
    check = ["check", "--experiment", configs / "homeostasis.ron", "--chips", 3]
    check += ["--set", "duration_s=5", "--set", "check.expect.0.from_s=4"]
    verdict = answer(command, *check, *there)
    assert verdict == answer(command, *check) and len(verdict["chips"]) == 3


def test_the_command_names_a_scheduler_that_it_cannot_reach(configs, command, monkeypatch):
    monkeypatch.setenv("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "1s")
    done = command("sweep", configs / "starter.ron", "--seeds", 2, "--scheduler", "nonsense://127.0.0.1:1")
    assert done.returncode == 2 and "no Dask scheduler answers at nonsense://127.0.0.1:1" in done.stderr


def kill_a_worker_midway(client):
    """Returns a link that will point to the dead worker's address."""
    grave = Path("grave").absolute()

    class Killer(distributed.WorkerPlugin):
        """Kills the first worker that starts its third run."""

        started = 0

        def setup(self, worker):
            self.address = worker.address

        def transition(self, key, start, finish, **details):
            self.started += finish == "executing" and "run_task" in str(key)
            if self.started == 3:
                with suppress(FileExistsError):
                    grave.symlink_to(self.address)
                    os.kill(os.getpid(), signal.SIGKILL)

    client.register_plugin(Killer(), name="killer")
    return grave


def test_the_table_is_the_same_when_a_worker_is_killed_midway(client, example):
    grave = kill_a_worker_midway(client)
    experiment, over = example("starter", duration_s=5), {RATE: range(10, 26)}
    assert vwafer.sweep(experiment, over, client=client) == vwafer.sweep(experiment, over)
    assert os.readlink(grave) not in client.has_what()


def test_the_commands_table_and_journal_are_whole_when_a_worker_is_killed_midway(
    second_client, configs, command
):
    grave = kill_a_worker_midway(second_client)
    rates = ",".join(map(str, [-1, *range(10, 25)]))
    sweep = ["sweep", configs / "starter.ron", "--set", "duration_s=2", "--over", f"{RATE}={rates}"]
    assert (
        answer(command, *sweep, "--out", "there", "--scheduler", second_client.scheduler.address)["failed"]
        == 1
    )
    answer(command, *sweep, "--out", "here")
    assert Path("there/sweep.csv").read_text() == Path("here/sweep.csv").read_text()
    (there,), (here,) = (Path(folder).glob("journal*") for folder in ("there", "here"))
    assert sorted(there.read_text().splitlines()) == sorted(here.read_text().splitlines())
    assert os.readlink(grave) not in second_client.has_what()
