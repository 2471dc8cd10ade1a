"""Writes the listings of the present version into a new folder, and freezes them. See `just lock-release`."""

import json
import os
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import Any

import flag_listing
import frozen
import json_listing
import python_listing
import rust_listing
from command import HERE, ROOT

# rustdoc's JSON is not stable. Only writing a listing needs it; checking one does not.
AS_JSON = ["-Z", "unstable-options", "--output-format", "json"]
UNSTABLE = os.environ | {"RUSTC_BOOTSTRAP": "1"}


def crate_listing() -> str:
    # A folder of its own, since RUSTC_BOOTSTRAP makes cargo build the dependencies again.
    target = ROOT / "target/lock-release"
    line = ["cargo", "doc", "--locked", "--lib", "--no-deps", "--target-dir", str(target), "--workspace"]
    line += ["--exclude", "vwafer-cli", "--exclude", "vwafer-python", "--exclude", "vwafer-tests"]
    subprocess.run(line, cwd=ROOT, env=UNSTABLE | {"RUSTDOCFLAGS": " ".join(AS_JSON)}, check=True)
    return rust_listing.listing(target / "doc")


def sample_listing() -> str:
    with tempfile.TemporaryDirectory() as folder:
        line = ["rustdoc", "--edition=2024", "--crate-name=vwafer", "sample/lib.rs", "-o", folder, *AS_JSON]
        subprocess.run(line, cwd=HERE, env=UNSTABLE, check=True)
        return rust_listing.listing(Path(folder))


def entry_a_line(listing: dict[str, Any]) -> str:
    lines = [f"{json.dumps(name)}: {json.dumps(entry)}" for name, entry in listing.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def listings(rust: str) -> dict[str, str]:
    """The text of each file of a release's folder."""
    calls = json_listing.calls()
    with tempfile.TemporaryDirectory() as desk:
        json_listing.prepare(Path(desk))
        keys = json_listing.keys(json_listing.documents(calls, Path(desk)))
    commands = [
        f"{json.dumps(name)}: {entry_a_line(flags)}" for name, flags in flag_listing.listing().items()
    ]
    return {
        "interface.rs": rust,
        "python.json": entry_a_line(python_listing.listing()),
        "flags.json": "{\n" + ",\n".join(command.strip() for command in commands) + "\n}\n",
        "json_calls.txt": "\n".join(calls) + "\n",
        "json_keys.json": entry_a_line(keys),
    }


def main() -> None:
    version = tomllib.loads((ROOT / "Cargo.toml").read_text())["workspace"]["package"]["version"]
    folder = HERE / version
    if (folder / "interface.rs").exists():
        sys.exit(f"{version} is locked already; raise the version in Cargo.toml first")
    texts = listings(crate_listing())
    (HERE / "sample/interface.rs").write_text(sample_listing())
    folder.mkdir(exist_ok=True)
    for name, text in texts.items():
        (folder / name).write_text(text)
    module = "interface_" + "".join(letter if letter.isalnum() else "_" for letter in version)
    with (HERE / "main.rs").open("a") as modules:
        modules.write(f'\n#[rustfmt::skip]\n#[path = "{version}/interface.rs"]\nmod {module};\n')
    frozen.freeze_new_files()


if __name__ == "__main__":
    main()
