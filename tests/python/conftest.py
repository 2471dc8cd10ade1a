import subprocess
import sys
import textwrap
import warnings
from pathlib import Path

import pytest

import vwafer

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def outside_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def configs():
    return ROOT / "configs"


@pytest.fixture
def example(configs):
    def load(name, **fields):
        experiment = vwafer.Experiment.load(configs / f"{name}.ron")
        for path, value in fields.items():
            experiment.set(path, value)
        return experiment

    return load


@pytest.fixture
def command():
    def run(*words):
        line = [sys.executable, "-m", "vwafer", *map(str, words)]
        return subprocess.run(line, capture_output=True, text=True, check=False)

    return run


class Legacy:
    """Runs a script as `python -m vwafer.legacy` does, but in this process."""

    def __init__(self, capsys):
        self.capsys, self.warnings = capsys, []

    def status(self, script, *options):
        from vwafer.legacy._command import main

        keep = "\nimport sys\nsys.modules['kept'].names = globals()\n"
        Path("script.py").write_text(textwrap.dedent(script) + keep)
        sys.modules["kept"] = self
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                return main([*map(str, options), "script.py"])
            finally:
                del sys.modules["kept"]
                self.warnings = [str(one.message) for one in caught if "Hardware" in one.category.__name__]

    def __call__(self, script, *options):
        """Returns the script's variables."""
        assert self.status(script, *options) == 0, self.capsys.readouterr().err
        return self.names

    def refusal(self, script, *options):
        assert self.status(script, *options) == 2
        return self.capsys.readouterr().err


@pytest.fixture
def legacy(capsys):
    return Legacy(capsys)
