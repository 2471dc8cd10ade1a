"""Every shipped configuration gives the recorded tables under both presets, and replays."""

import json
import os

import pytest

import shipped
from command import succeed, tables


def assert_replays_exactly(folder):
    answer = json.loads(succeed(folder.parent, "replay", folder, "--json"))
    comparison = answer["recordings"][0]
    assert (answer["passed"], comparison["exact"], comparison["difference"]) == (True, True, None)
    assert sorted(comparison["tables"]) == sorted(tables(folder))


@pytest.mark.parametrize("preset", shipped.PRESETS)
@pytest.mark.parametrize("name", shipped.configurations())
def test_a_configuration_gives_the_recorded_tables_and_replays(name, preset, tmp_path):
    if name in shipped.SLOW and "VWAFER_SLOW" not in os.environ:
        pytest.skip("too slow to build each time; `just slow-tables` runs it")
    found = shipped.run(name, preset, tmp_path / "out")
    assert found == shipped.recorded(name, preset), "if the change is meant, run `just record-tables`"
    assert_replays_exactly(tmp_path / "out")


def test_the_hashes_are_those_of_the_configurations_that_are_shipped():
    lines = shipped.HASHES.read_text().splitlines()[1:]
    assert {line.split()[0] for line in lines} == set(shipped.configurations())


def test_a_run_without_probes_replays(tmp_path):
    neurons = '[(name: "c", circuits: 0, i_offset_pA: 500)]'
    (tmp_path / "e.ron").write_text(f"(version: 1, duration_s: 1, chip: (neurons: {neurons}))")
    succeed(tmp_path, "run", "e.ron", "--out", "out")
    assert len((tmp_path / "out/spikes.csv").read_text().splitlines()) > 1
    assert_replays_exactly(tmp_path / "out")
