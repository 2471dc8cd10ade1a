import _thread
import re
import runpy
import threading
from pathlib import Path

import pytest

import vwafer

ADD_5_TO_R3 = bytes.fromhex("38630005")
LOOP = bytes.fromhex("48000000")


@pytest.fixture
def processor(configs):
    return vwafer.ProcessorBench(configs / "programs" / "homeostasis.elf")


def test_written_code_runs_on_written_registers(processor):
    processor.write_memory(0, bytearray(ADD_5_TO_R3))
    processor.set_register("r3", -7)
    assert processor.next_instruction().startswith("addi")
    assert processor.step_instructions() == processor.instructions == 1
    assert (processor.register("r3"), processor.register("pc")) == (2**32 - 2, 4)
    assert processor.read_memory(0, 4) == ADD_5_TO_R3
    assert processor.faults() == []


def test_a_copy_goes_its_own_way(processor):
    twin = processor.copy()
    twin.set_variable("period_ms", [3000])
    twin.step_cycles(2_500_000)
    assert (twin.cycle, twin.variable("period_ms")) == (2_500_000, [3000])
    assert (processor.cycle, processor.variable("period_ms")) == (0, [2000])


def test_a_smaller_cache_takes_longer():
    def start_up_cycles(spec):
        processor = vwafer.ProcessorBench.built_in("homeostasis", spec=spec)
        assert not processor.run_until_asleep(10)
        assert processor.run_until_asleep(10**7)
        assert processor.is_asleep
        return processor.cycle

    assert start_up_cycles({"cache.lines": 1}) > start_up_cycles(None)


def test_ctrl_c_ends_an_endless_loop(processor):
    processor.write_memory(0, LOOP)
    threading.Timer(0.1, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        processor.run_until_asleep(10**18)
    assert processor.register("pc") == 0 < processor.cycle


@pytest.mark.parametrize(
    ("argument", "use"),
    [
        ("name", lambda processor: processor.register("r32")),
        ("value", lambda processor: processor.set_register("r3", 2**32)),
        ("address", lambda processor: processor.read_memory(2**20, 1)),
        ("bytes", lambda processor: processor.write_memory(12287, b"ab")),
        ("words", lambda processor: processor.set_variable("period_ms", [1, 2])),
        ("program", lambda _: vwafer.ProcessorBench("missing.elf")),
        ("cache.lines", lambda _: vwafer.ProcessorBench.built_in("homeostasis", spec={"cache.lines": 3})),
    ],
)
def test_bad_use_names_the_argument(processor, argument, use):
    with pytest.raises(vwafer.Error) as refusal:
        use(processor)
    assert refusal.value.field == argument


def test_the_manuals_test_passes():
    page = (Path(__file__).parents[2] / "docs" / "bench.md").read_text()
    Path("script.py").write_text(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1])
    runpy.run_path("script.py")["test_the_period_sets_the_first_sleep"]()
