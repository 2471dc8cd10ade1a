"""The result folders that releases have stored still resume and replay."""

import json
import shutil

import pytest

from command import ROOT, succeed, tables

RUNS = sorted(path.parent for path in (ROOT / "tests/formats").glob("*/*/stopped"))
each_run = pytest.mark.parametrize("run", RUNS, ids=lambda run: f"{run.parent.name}/{run.name}")


def test_the_stored_runs_are_found():
    assert len([run for run in RUNS if run.parent.name == "0.1.0"]) == 5
    assert len([run for run in RUNS if run.parent.name == "0.2.0"]) == 4


@each_run
def test_a_stopped_run_resumes_to_the_tables_of_the_whole_one(run, tmp_path):
    copy = shutil.copytree(run / "stopped", tmp_path / "copy", copy_function=shutil.copyfile)
    answer = json.loads(succeed(tmp_path, "resume", copy, "--json"))

    resumed = tables(copy)
    whole = tables(run / "whole")
    assert list(resumed) == list(whole)
    assert [name for name in whole if resumed[name] != whole[name]] == []
    summary = json.loads((run / "whole/summary.json").read_text())
    for key in ["partial", "biological_s", "output_spikes", "weight_changes", "limits"]:
        assert answer[key] == summary[key], key

    for name, stored in tables(run / "stopped").items():
        assert resumed[name.replace(".partial", "")].startswith(stored), name
    assert (copy / "as-run.ron").read_bytes() == (run / "stopped/as-run.partial.ron").read_bytes()
    assert (copy / "snapshot.vws").read_bytes() == (run / "stopped/snapshot.vws").read_bytes()
    assert list(copy.glob("*.partial.*")) == []


@each_run
def test_a_whole_run_replays(run, tmp_path):
    answer = json.loads(succeed(tmp_path, "replay", run / "whole", "--json"))
    assert answer["passed"]
    comparison = answer["recordings"][0]
    assert comparison["tables"] or comparison["figures"], "nothing was compared"
