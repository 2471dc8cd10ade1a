"""Stored samples, listings and clients stay as they were released."""

import frozen
from command import ROOT


def test_no_frozen_file_has_changed():
    hashes = frozen.held()
    assert "tests/formats/v1/network.vws" in hashes
    assert frozen.changes(ROOT, hashes) == [], "restore it, and add a new file for what is new"


def test_an_edited_and_a_missing_file_are_found(tmp_path):
    names = ["kept", "edited", "removed"]
    for name in names:
        (tmp_path / name).write_text("as released")
    hashes = {name: frozen.digest(tmp_path / name) for name in names}
    (tmp_path / "edited").write_text("as released\n")
    (tmp_path / "removed").unlink()
    assert frozen.changes(tmp_path, hashes) == ["edited was edited", "removed is gone"]
