import re
import runpy
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

ROOT = Path(__file__).parents[2]
# What the numbers that each example prints must show.
CLAIMS = {
    "pynn_chain": lambda ideal, realistic, spikey: ideal == realistic == spikey == 1,
    "pynn_training": lambda ideal, moved, trained: min(ideal, trained) >= 90 and moved < trained - 15,
    "reward": lambda first, last: last > first + 0.3,
    "sweep": lambda ideal_0, ideal, realistic_0, realistic: ideal_0 == realistic_0 == 0 < ideal != realistic,
    "synchrony": lambda two_lines, one_line: two_lines > 1 > abs(one_line),
}


@pytest.mark.filterwarnings("ignore::vwafer.pynn.HardwareWarning")
@pytest.mark.parametrize("script", sorted((ROOT / "examples").glob("*.py")), ids=lambda path: path.stem)
def test_an_example_shows_what_it_says_and_draws_it(script, capsys, monkeypatch):
    plt.switch_backend("agg")
    monkeypatch.setattr(sys, "argv", [script.name])
    runpy.run_path(str(script))
    plt.close("all")
    assert CLAIMS[script.stem](*map(float, re.findall(r"-?\d+\.\d+", capsys.readouterr().out)))
    assert plt.imread(f"{script.stem}.png").std() > 0


@pytest.mark.filterwarnings("ignore::vwafer.pynn.HardwareWarning")
@pytest.mark.parametrize("page", ["python", "pynn"])
def test_the_first_script_of_a_manual_page_runs(page, command):
    command("new", "first")
    text = (ROOT / "docs" / f"{page}.md").read_text()
    Path("script.py").write_text(re.search(r"```python\n(.*?)```", text, re.DOTALL)[1])
    assert len(runpy.run_path("script.py")["spikes"]) > 0
