"""The Python names, the command's flags and the JSON keys of each release are still there."""

import json
import os
import shutil
import subprocess
import sys

import pytest

import flag_listing
import frozen
import json_listing
import python_listing
from command import HERE, ROOT

COMPILER = "powerpc-linux-gnu-gcc"
each_release = pytest.mark.parametrize("release", frozen.releases(), ids=lambda folder: folder.name)


def read(path):
    listing = json.loads(path.read_text())
    assert listing
    return listing


def assert_none(breaks):
    assert not breaks, "this would break a user's program:\n" + "\n".join(breaks)


@each_release
def test_the_rust_listing_is_compiled_with_the_tests(release):
    assert f'#[path = "{release.name}/interface.rs"]' in (HERE / "main.rs").read_text()


@each_release
def test_the_python_names_and_signatures_are_kept(release):
    assert_none(python_listing.breaks(read(release / "python.json"), python_listing.listing()))


@each_release
def test_the_flags_are_kept(release):
    assert_none(flag_listing.breaks(read(release / "flags.json"), flag_listing.listing()))


@each_release
def test_the_json_keys_are_kept(release, tmp_path):
    if shutil.which(COMPILER) is None:
        assert "CI" not in os.environ, f"{COMPILER} is not installed"
        pytest.skip(f"{COMPILER} is not installed")
    own_calls = json_listing.calls(release / "json_calls.txt")
    newer_calls = [line for line in json_listing.calls() if line not in own_calls]
    json_listing.prepare(tmp_path)
    present = json_listing.keys(json_listing.documents(own_calls, tmp_path))
    newer = json_listing.keys(json_listing.documents(newer_calls, tmp_path))
    released = read(release / "json_keys.json")
    if sys.platform != "linux":
        # Only Linux tells the peak memory; elsewhere it is null.
        released = {path: types for path, types in released.items() if not path.endswith(".peak_rss_mb")}
    assert_none(json_listing.breaks(released, present, newer))


def test_the_frozen_python_client_runs(tmp_path):
    line = [sys.executable, HERE / "0.1.0/client.py", ROOT / "tests/formats"]
    outcome = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (outcome.returncode, outcome.stdout) == (0, "done\n"), outcome.stderr
