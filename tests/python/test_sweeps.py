import csv
import json

import numpy as np
import pytest

import vwafer

RATE = "stimuli.input.spikes.rate_hz"


def test_a_sweep_has_the_rows_of_the_commands_table(example, configs, command):
    rows = vwafer.sweep(example("starter", duration_s=1), {RATE: np.array([10, 40, -1])}, seeds=2)
    words = ["--over", f"{RATE}=10,40,-1", "--seeds", 2, "--set", "duration_s=1", "--out", "out"]
    command("sweep", configs / "starter.ron", *words)
    with open("out/sweep.csv") as file:
        table = list(csv.DictReader(file))
    assert [row.pop("error") for row in rows] == [row.pop("error") or None for row in table]
    assert rows == [{name: float(cell) if cell else None for name, cell in row.items()} for row in table]
    assert rows[0]["mean_rate_hz"] < rows[2]["mean_rate_hz"]
    assert rows[4]["mean_rate_hz"] is None


def test_an_explanation_is_that_of_the_command(example, configs, command):
    ours = vwafer.explain(example("starter", duration_s=1), metric="cells.rate_hz", seeds=2)
    words = ["--metric", "cells.rate_hz", "--seeds", 2, "--set", "duration_s=1", "--json"]
    assert ours.items() <= json.loads(command("explain", configs / "starter.ron", *words).stdout).items()
    assert any(limit["alone"]["difference"] for limit in ours["limits"])


@pytest.mark.parametrize(
    ("over", "keywords", "kind", "cause"),
    [
        ({"hardware.preset": "Ideal"}, {}, TypeError, "must be a list"),
        ({"hardware.drfit": [True]}, {}, vwafer.Error, "did you mean `drift`"),
        ({RATE: []}, {}, vwafer.Error, "at least one value"),
        ({}, {"seeds": 0}, vwafer.Error, "0 points"),
        ({}, {"threads": 2, "client": "tcp://127.0.0.1:1"}, ValueError, "not both"),
        ({}, {"client": 3}, TypeError, "distributed.Client"),
    ],
)
def test_a_bad_sweep_is_refused(example, over, keywords, kind, cause):
    with pytest.raises(kind, match=cause):
        vwafer.sweep(example("starter"), over, **keywords)
