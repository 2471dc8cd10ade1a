"""Follows each page of docs/tutorials as a reader would. With RECORD=1, their pictures are stored anew.

A block whose first line is a comment with a file's name is saved as that file. In a `console` block,
each line after `$` is run, and must print the text below it, in which `...` stands for anything.
"""

import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
import warnings
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

ROOT = Path(__file__).parents[2]
TUTORIALS = ROOT / "docs" / "tutorials"


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE)


def shows(printed, shown):
    pattern = ".*".join(re.escape(" ".join(part.split())) for part in shown.split("..."))
    return re.fullmatch(pattern, " ".join(printed.split())) is not None


def run_script(name, capsys):
    """Runs in this process, which saves importing matplotlib and PyNN for each script."""
    with warnings.catch_warnings(), plt.rc_context({"svg.fonttype": "none", "svg.hashsalt": "manual"}):
        warnings.simplefilter("default", UserWarning)
        warnings.showwarning = lambda message, category, *_: print(f"{category.__name__}: {message}")
        runpy.run_path(name, run_name="__main__")
    plt.close("all")
    return capsys.readouterr().out


def run(line, capsys):
    program, *words = shlex.split(line)
    if program == "python" and len(words) == 1:
        return run_script(words[0], capsys)
    start = {"python": [sys.executable], "vwafer": [sys.executable, "-m", "vwafer"]}[program]
    done = subprocess.run([*start, *words], capture_output=True, text=True, check=False)
    assert done.returncode == int("FAILED" in done.stdout), f"{line}\n{done.stdout}{done.stderr}"
    return done.stdout


def drawn(name):
    """The picture that a script has saved, or the first one of the report in the folder of that name."""
    if not Path(name).exists():
        (report,) = Path(name).with_suffix("").glob("*.html")
        picture = re.search(r"<svg[^>]*>(.*?)</svg>", report.read_text(), re.DOTALL)
        # A report's pictures have no background, and would be unreadable on a dark page.
        paper = '<rect width="100%" height="100%" fill="#fff"/>'
        Path(name).write_text(picture[0].replace(picture[1], paper + picture[1]))
    return Path(name)


@pytest.mark.parametrize("page", sorted(TUTORIALS.glob("*.md")), ids=lambda path: path.stem)
def test_a_tutorial_prints_and_draws_what_it_shows(page, capsys, monkeypatch):
    plt.switch_backend("agg")
    monkeypatch.syspath_prepend(Path.cwd())
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    commands = 0
    for kind, body in blocks(page):
        if file := re.match(r"(?:#|//) (\w+\.\w+)\n", body):
            Path(file[1]).write_text(body)
        elif kind == "console":
            for call in re.split(r"^\$ ", body, flags=re.MULTILINE)[1:]:
                line, shown = call.split("\n", 1)
                printed = run(line, capsys)
                assert shows(printed, shown), f"{line} prints:\n{printed}"
                commands += 1
        else:
            assert kind == "rust", f"nothing runs this block:\n{body}"
    assert commands > 0

    (name,) = re.findall(r"!\[.*?\]\((.*?)\)", page.read_text())
    assert "</svg>" in drawn(name).read_text()
    if os.environ.get("RECORD"):
        shutil.copy(name, TUTORIALS)


def test_the_rust_code_is_that_of_a_doc_test():
    lines = (ROOT / "crates/vwafer/src/tutorial.md").read_text().splitlines(keepends=True)
    visible = "".join(line for line in lines if not line.startswith("# "))
    code = [body for page in TUTORIALS.glob("*.md") for kind, body in blocks(page) if kind == "rust"]
    assert code
    assert all(body in visible for body in code)


def test_other_output_is_noticed():
    assert shows("took 3 s\n  7 spikes\n", "took ...\n7 spikes")
    assert not shows("took 3 s\n  8 spikes\n", "took ...\n7 spikes")
    assert not shows("7 spikes\nand a warning\n", "7 spikes")
