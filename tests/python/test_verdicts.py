import json
import shutil

import pytest

import vwafer


def test_a_replay_passes_until_its_experiment_is_changed(configs, command):
    command("run", configs / "starter.ron", "--set", "duration_s=2", "--out", "recorded")
    assert vwafer.replay("recorded")["passed"]
    changed = vwafer.replay("recorded", overrides={"seed": 2})
    assert (changed["passed"], changed["difference"]["row"] > 0) == (False, True)
    assert vwafer.replay("epsp", chips=2)["chips"] == 2
    with pytest.raises(vwafer.Error, match="did you mean `stp`"):
        vwafer.replay("stpp")


def test_a_check_gives_what_the_command_gives(example, configs, command):
    changes = {"duration_s": 8, "check.chips": 3, "check.expect.0.from_s": 4}
    verdict = vwafer.check(example("homeostasis", **changes), threads=2)
    settings = [word for path, value in changes.items() for word in ("--set", f"{path}={value}")]
    printed = command("check", "--experiment", configs / "homeostasis.ron", "--json", *settings)
    assert (verdict, printed.returncode) == (json.loads(printed.stdout), 1)
    assert (verdict["yield"], len(verdict["chips"])) == (0, 3)


def test_a_program_is_checked_alone(configs):
    program = configs / "programs" / "homeostasis.elf"
    assert vwafer.check_program(program, max_cycles=200_000)["passed"]
    late = vwafer.check_program(program, max_cycles=200_000, deadline_cycles=10)
    assert [finding["rule"] for finding in late["findings"]] == ["missed-deadline"]


@pytest.mark.skipif(not shutil.which("powerpc-linux-gnu-gcc"), reason="the cross compiler is not installed")
def test_sources_and_a_reference_give_what_the_command_gives(configs, command):
    programs = configs.parent / "tests" / "programs"
    source, experiment = programs / "correct" / "steps.c", programs / "learning.ron"
    verdict = vwafer.check(
        vwafer.Experiment.load(experiment), program=source, flags=["-Os"], against="controller", tolerance=0
    )
    options = ["-Os", "--against", "controller", "--tolerance", "0", "--json"]
    assert verdict == json.loads(command("check", source, "--experiment", experiment, *options).stdout)
    assert [finding["rule"] for finding in verdict["findings"]] == ["divergence"]
    assert vwafer.check_program([source], max_cycles=100)["passed"]
    assert not vwafer.check_program(source, max_cycles=100, deny_warnings=True)["passed"]


def test_the_command_has_its_name_and_its_exit_status(command):
    assert command("--version").stdout == f"vwafer {vwafer.__version__}\n"
    wrong = command("rnu")
    assert (wrong.returncode, "Usage: vwafer" in wrong.stderr) == (2, True)
    missing = command("run", "nowhere.ron", "--json")
    assert (missing.returncode, "nowhere.ron" in json.loads(missing.stdout)["error"]) == (2, True)
