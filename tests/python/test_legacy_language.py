"""`python -m vwafer.legacy`: its arguments, and scripts in Python 2."""

import subprocess
import sys
from pathlib import Path

import pytest

from vwafer.legacy._python2 import language


def test_the_command_hands_on_arguments_and_status_and_warns_in_one_line():
    Path("old.py").write_text(
        "import sys, pymarocco\nprint sys.argv[1:], __name__\npymarocco.PyMarocco().wafer_cfg = 'w'\nsys.exit(7)"
    )
    words = [sys.executable, "-m", "vwafer.legacy", "--seed", "3", "old.py", "--seed", "4"]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (7, "['--seed', '4'] __main__\n")
    assert (
        done.stderr.startswith("warning: old.py:3: `wafer_cfg` has no effect")
        and done.stderr.count("\n") == 1
    )


def test_python_2_keeps_its_meaning(legacy):
    Path("helper.py").write_text("def half(number):\n    return number / 2\n")
    found = legacy(
        """
        import numpy as np
        import helper
        print "old",
        quotients = [7 / 2, -7 / 2, 7 / 2.0, helper.half(5), list(np.array([3, 5]) / 2)]
        table, calls = {"a": 9}, ["a"]
        table[calls.pop()] /= 2
        values = np.arange(4)
        values[2:] /= 2
        pairs = np.array(zip(range(2), map(round, [0.5, 2.5])))
        if table.has_key("a") <> False:
        \ttotal = reduce(lambda a, b: a + b, xrange(4), 0L) + round(0.125, 2)
        try:
            raise ValueError, "bad"
        except ValueError, error:
            text = `str(error)`
        """
    )
    assert found["quotients"] == [3, -4, 3.5, 2, [1, 2]]
    assert (found["table"], found["values"].tolist()) == ({"a": 4}, [0, 1, 1, 1])
    assert found["pairs"].tolist() == [[0, 1], [1, 3]]
    assert (found["total"], found["text"]) == (6.13, "'bad'")
    assert "helper" not in sys.modules and "pyhmf" not in sys.modules


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("print 1", 2),
        ("#!/usr/bin/python2\nx = 1", 2),
        ("import pyNN.hardware.spikey as pynn", 2),
        ("from pyNN.hardware import spikey", 2),
        ("for i in xrange(3): pass", 2),
        ("import pyNN.hardware.spikey as pynn\nprint(f'{1}')", 3),
        ("import pyhmf\nprint(1 / 2)", None),
    ],
)
def test_the_text_shows_its_language(text, expected):
    assert language(text) == expected


def test_a_guessed_language_is_named_where_it_changes_a_quotient(legacy):
    script = "import pyNN.hardware.spikey\nx = 7 / 2"
    assert legacy(script)["x"] == 3
    assert legacy.warnings == [
        "`/` rounds whole numbers down, as in Python 2; if this is Python 3, give --python 3"
    ]
    assert legacy(script, "--python", 3)["x"] == 3.5
    assert legacy("from __future__ import division\nprint 1\nx = 7 / 2")["x"] == 3.5


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("x = 1\nprint 'a' 3 (", "script.py:2: this is neither Python 2 nor Python 3"),
        ("import pyhmf\nprint 1\npyhmf.IF_curr_exp", "script.py:3: `pyhmf.IF_curr_exp` is not supported"),
        ("import pyhmf\npyhmf.Population(1, pyhmf.IF_cond_exp)", "script.py:2: call setup() first"),
    ],
)
def test_an_error_has_the_line_of_the_script(legacy, script, message):
    assert message in legacy.refusal(script)


def test_old_distributions_have_lists_and_boundaries_and_follow_the_seed(legacy):
    script = """
        from pyNN.random import RandomDistribution
        drawn = RandomDistribution("normal", [0, 1], boundaries=(0, 9), constrain="redraw").next(50)
        named = RandomDistribution("uniform", low=2, high=3).next()
        """
    first, again, other = (legacy(script, "--seed", seed) for seed in (1, 1, 2))
    assert first["drawn"].min() > 0 and 2 < first["named"] < 3
    assert first["drawn"].tolist() == again["drawn"].tolist()
    assert first["named"] == again["named"] != other["named"]
