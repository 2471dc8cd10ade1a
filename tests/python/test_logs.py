import logging
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import vwafer

# On each chip, a charged capacitor raises one weight at each of the controller's visits.
LEARNING = """(
    neurons: [(name: "cell", circuits: 0)],
    synapses: [(from: "cell", to: "cell", rows: 0, weights: 0, max_nS: 1, causal: 50)],
    plasticity: (reset: Never), AT
)"""
HEAD = "version: 1, duration_s: 1, hardware: (weight_rounding: true, controller_rate: Hz(10))"
ONE_CHIP = f"({HEAD}, chip: {LEARNING.replace('AT', '')})"
LEARNING_BY_PLACE = LEARNING.replace("from: ", "from_chip: 0, from: ").replace("AT", "at: [5, 6]")
TWO_CHIPS = f"({HEAD}, wafer: (chips: [{LEARNING_BY_PLACE}]))"


def simulation(text=ONE_CHIP, **options):
    return vwafer.Simulation(vwafer.Experiment.from_ron(text), **options)


def updates(caplog):
    return [
        record.getMessage()
        for record in caplog.records
        if (record.name, record.levelno) == ("vwafer.controller", logging.DEBUG)
    ]


def test_levels_are_followed_between_calls(caplog):
    chip = simulation()
    chip.run_until(250)
    assert caplog.records == []

    caplog.set_level(logging.DEBUG, "vwafer.controller")
    chip.run_until(450)
    assert len(updates(caplog)) == len(caplog.records) == 2
    assert all(part in updates(caplog)[0] for part in ["chip{", "time_ms=300", "before=3.0 after=4.0"])

    caplog.set_level(5, "vwafer.controller")
    chip.step_cycles(1250)
    assert [record.levelno for record in caplog.records[2:]].count(5) == 1

    caplog.clear()
    caplog.set_level(logging.INFO, "vwafer.controller")
    chip.run()
    assert caplog.records == []


def test_the_root_logger_gets_the_stages(caplog):
    caplog.set_level(logging.INFO)
    simulation()
    assert any(record.name == "vwafer.build" and "done" in record.getMessage() for record in caplog.records)


def test_nothing_reaches_python_while_logs_are_off(monkeypatch):
    lines = []
    monkeypatch.setattr("vwafer._logs.log", lambda *line: lines.append(line))
    simulation().run()
    assert lines == []


def test_chips_and_simulations_on_other_threads_lose_no_line(caplog):
    caplog.set_level(logging.DEBUG, "vwafer.controller")
    wafers = [simulation(TWO_CHIPS, threads=2) for _ in range(2)]
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda wafer: wafer.run(), wafers, timeout=60))
    changes = sum(wafer.summary()["weight_changes"] for wafer in wafers)
    assert len(updates(caplog)) == changes > 0
    assert sum("chip=6" in line for line in updates(caplog)) == changes / 2


def test_the_threads_of_a_sweep_are_heard(caplog):
    caplog.set_level(logging.DEBUG, "vwafer.controller")
    vwafer.sweep(vwafer.Experiment.from_ron(ONE_CHIP), {"duration_s": [0.15, 0.25]}, threads=2)
    assert len(updates(caplog)) == 2 + 3


def test_a_handler_may_look_at_the_simulation_and_may_raise(caplog):
    chip, seen = simulation(), []

    def look(record):
        seen.append(chip.now_ms)
        if len(seen) == 1:
            raise KeyboardInterrupt
        return True

    caplog.set_level(logging.DEBUG, "vwafer.controller")
    logger = logging.getLogger("vwafer.controller")
    logger.addFilter(look)
    try:
        with pytest.raises(KeyboardInterrupt):
            chip.run()
        chip.run()
    finally:
        logger.removeFilter(look)
    assert len(seen) == chip.summary()["weight_changes"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_on_a_terminal_each_line_first_erases_the_progress_bar(tmp_path):
    (tmp_path / "one.ron").write_text(ONE_CHIP)
    reader, terminal = os.openpty()
    line = [sys.executable, "-m", "vwafer", "validate", "one.ron", "-v"]
    subprocess.run(line, stderr=terminal, env={**os.environ, "TERM": "xterm"}, check=True, timeout=60)
    shown = os.read(reader, 1 << 16)
    os.close(reader)
    os.close(terminal)
    assert shown.count(b"\r\x1b[2KINFO ") == shown.count(b"INFO ") > 0
