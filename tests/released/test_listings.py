"""Each check of an interface fails on a break and passes an addition, shown on small samples."""

import subprocess
from types import ModuleType

import pytest

import flag_listing
import json_listing
import python_listing
from command import HERE


def edited(text, old, new):
    assert old in text
    return text.replace(old, new)


def rust_errors(folder, old, new):
    """What the compiler says of the sample's listing, after an edit of the sample."""
    (folder / "lib.rs").write_text(edited((HERE / "sample/lib.rs").read_text(), old, new))
    rustc = ["rustc", "--edition=2024", "--crate-type=lib", "--emit=metadata", "--out-dir", folder]
    subprocess.run([*rustc, "--crate-name=vwafer", "-Awarnings", folder / "lib.rs"], check=True)
    line = [*rustc, "--extern", f"vwafer={folder / 'libvwafer.rmeta'}", HERE / "sample/interface.rs"]
    return subprocess.run(line, capture_output=True, text=True, check=False).stderr


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("pub use private::Open;", "", "Open"),
        ("LIMIT: usize", "LIMIT: u32", "LIMIT"),
        ("pub count: u32", "count: u32", "count"),
        ("pub count: u32", "pub count: Box<u32>", "count"),
        ("Clone, Debug", "Debug", "Clone"),
        ("Opaque(u8)", "Opaque(std::rc::Rc<u8>)", "Send"),
        ("pub name: String,", "pub name: String, pub more: u8,", "more"),
        ("pub struct Closed", "#[non_exhaustive] pub struct Closed", "non-exhaustive"),
        ("Plain,", "", "Plain"),
        ("hz: f64", "hz: f32", "f32"),
        ("hz: f64", "hz: f64, more: u8", "more"),
        ("Bottom,", "Bottom, Middle,", "Middle"),
        ("pub enum Fixed", "#[non_exhaustive] pub enum Fixed", "non-exhaustive"),
        ("title(&self", "title(&mut self", "mutable"),
        ("_prefix: &str", "_prefix: &'static str", "'static"),
        ("impl Into<String>", "String", "rename"),
        ("_number: u32", "_number: u32, _more: u32", "double"),
        ("-> u64", "-> u32", "double"),
        ("pub const fn", "pub fn", "non-const"),
    ],
)
def test_a_break_of_a_rust_item_fails(tmp_path, old, new, named):
    errors = rust_errors(tmp_path, old, new)
    assert errors.startswith("error")
    assert named in errors


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("private", "moved"),
        ("pub count: u32,", "pub count: u32, pub more: u8,"),
        ("Plain,", "Plain, More(u8),"),
        ("impl Closed {", "impl Closed { pub fn more(&self) {}"),
        ("Clone, Debug", "Clone, Copy, Debug"),
        ("pub fn internal() {}", "pub fn other() {}"),
    ],
)
def test_an_addition_to_the_rust_items_passes(tmp_path, old, new):
    assert rust_errors(tmp_path, old, new) == ""


PYTHON = """
__all__ = ["Chip", "Failure", "sweep"]
def sweep(experiment, over=None, *, seeds=1): ...
class Failure(ValueError): ...
class Chip:
    def __init__(self, experiment): ...
    def __len__(self): ...
    @staticmethod
    def load(path): ...
    @property
    def cycle(self): ...
    def run(self, *spans, **options): ...
"""


def python_listing_of(source):
    module = ModuleType("sample")
    exec(source, vars(module))  # noqa: S102
    return python_listing.listing([module])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (', "sweep"', "", "sample.sweep: is gone"),
        ("def run", "def start", "sample.Chip.run: is gone"),
        ("__len__", "_length", "sample.Chip.__len__: is gone"),
        ("over=None", "axes=None", "sample.sweep: `over` can no longer be passed as before"),
        ("over=None, *", "*, over=None", "sample.sweep: `over` can no longer be passed as before"),
        ("over=None", "more=1, over=None", "sample.sweep: `over` can no longer be passed as before"),
        ("load(path)", "load(path, /)", "sample.Chip.load: `path` can no longer be passed as before"),
        (", **options", "", "sample.Chip.run: `options` can no longer be passed as before"),
        ("seeds=1", "seeds=2", "sample.sweep: `seeds` no longer has the default 1"),
        ("seeds=1", "seeds=1, more", "sample.sweep: `more` is now required"),
        ("self, experiment", "self, experiment, more", "sample.Chip: `more` is now required"),
        ("(ValueError)", "(Exception)", "sample.Failure: is no longer a ValueError"),
        ("    @property\n", "", "sample.Chip.cycle: was of the kind attribute, and is of the kind function"),
        ("over=None", "over=None, more=1", None),
        ("seeds=1", "more=1, seeds=1", None),
        ("load(path)", "load(path=None)", None),
        ("class Chip:", "class Chip:\n    def more(self, value): ...", None),
    ],
)
def test_the_python_check_tells_a_break_from_an_addition(old, new, message):
    found = python_listing.breaks(python_listing_of(PYTHON), python_listing_of(edited(PYTHON, old, new)))
    assert found[:1] == ([message] if message else [])


# The help of the command, and then that of its subcommand.
HELP = """\
Usage: vwafer <COMMAND>

Commands:
  build  Compile
  help   Print this message
=====
Usage: vwafer build [OPTIONS] <SOURCE>...

Arguments:
  <SOURCE>...  Files

Options:
  -o, --output <FILE>  The file [alias: --out]
      --from <NAME>
          The example [possible values: a, b]
      --quick          Fewer runs
"""


def flag_listing_of(text):
    return flag_listing.listing(lambda words: text.split("=====")[len(words)])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("build", "compile", "vwafer build: is gone"),
        ("--quick", "--fast", "vwafer build --quick: is gone"),
        ("-o, ", "    ", "vwafer build -o: is gone"),
        (" [alias: --out]", "", "vwafer build --out: is gone"),
        ("--quick", "--quick <N>", "vwafer build --quick: now takes a value"),
        ("--from <NAME>", "--from", "vwafer build --from: no longer takes a value"),
        ("a, b", "a", "vwafer build --from: no longer takes b"),
        ("[OPTIONS]", "[OPTIONS] --from <NAME>", "vwafer build --from: is now required"),
        ("<SOURCE>...", "<SOURCE>", "vwafer build 1: no longer takes several values"),
        ("Files", "Files\n  <MORE>  More", "vwafer build 2: is now required"),
        ("Files", "Files\n  [MORE]  More", None),
        ("a, b", "a, b, c", None),
        ("Fewer runs", "Fewer runs\n  -v, --verbose...  More logs", None),
        ("    --quick", "-q, --quick", None),
    ],
)
def test_the_flag_check_tells_a_break_from_an_addition(old, new, message):
    found = flag_listing.breaks(flag_listing_of(HELP), flag_listing_of(edited(HELP, old, new)))
    if message is None:
        assert found == []
    else:
        assert message in found


ANSWER = {"count": 1, "error": None, "groups": [{"rate": 1.5}]}


def json_breaks(changed, newer_answers=()):
    released = json_listing.keys({"run": [ANSWER]})
    present = json_listing.keys({"run": [changed]})
    return json_listing.breaks(released, present, json_listing.keys({"run": list(newer_answers)}))


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"count": 1, "groups": [{"rate": 1.5}]}, "run .error: is gone"),
        (ANSWER | {"groups": [{"hz": 1.5}]}, "run .groups[].rate: is gone"),
        (ANSWER | {"count": 1.0}, "run .count: was integer, and can now be float"),
        (ANSWER | {"count": None}, "run .count: was integer, and can now be null"),
        (ANSWER | {"groups": [{"rate": 1.5}, {}]}, "run .groups[].rate: was float, and can now be absent"),
        (ANSWER | {"more": 1, "groups": [{"rate": 2.5, "more": 1}]}, None),
        (ANSWER | {"error": "text"}, None),
    ],
)
def test_the_json_check_tells_a_break_from_an_addition(changed, message):
    assert json_breaks(changed) == ([message] if message else [])


def test_the_keys_of_an_emptied_list_need_a_newer_call():
    emptied = ANSWER | {"groups": []}
    assert "run .groups[].rate: is gone" in json_breaks(emptied)
    assert json_breaks(emptied, [ANSWER]) == []
