"""Renders the manual with mdBook: `book.py FOLDER`. `just site` adds the Rust and Python references.

The pages also link to files outside docs/, which mdBook cannot follow. So the book is made from a copy that
has the layout of the repository, and in which each linked source file or folder has a plain page.
"""

import html
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from links import RUST_ITEM, links, reachable_pages, target

ROOT = Path(__file__).resolve().parents[2]
CONTENTS = ROOT / "docs" / "SUMMARY.md"
REFERENCES = """# Rust and Python references

These are made from the comments in the code, and each has a search of its own.

- [The Rust crate `vwafer`](rust/vwafer/index.html)
- [The Python package `vwafer`](python/vwafer.html), and [its back end for PyNN](python/vwafer/pynn.html)
"""


def place(path: Path, source: Path) -> Path:
    copy = source / path.relative_to(ROOT)
    copy.parent.mkdir(parents=True, exist_ok=True)
    return copy


def show(path: Path, source: Path) -> None:
    """Writes PATH.html with the file's text, or with links to the folder's entries."""
    if path.is_dir():
        entries = [entry for entry in sorted(path.iterdir()) if not entry.name.startswith((".", "__"))]
        for entry in entries:
            show(entry, source)
        names = [html.escape(entry.name) for entry in entries]
        body = "\n".join(f'<a href="{html.escape(path.name)}/{name}.html">{name}</a>' for name in names)
    else:
        content = path.read_bytes()
        body = "This is a binary file." if b"\0" in content else html.escape(content.decode(errors="replace"))
    title = html.escape(str(path.relative_to(ROOT)))
    head = f'<meta charset="utf-8"><meta name="color-scheme" content="light dark"><title>{title}</title>'
    page = f"<!doctype html>{head}<h1>{title}</h1><pre>{body}</pre>"
    Path(f"{place(path, source)}.html").write_text(page, encoding="utf-8")


def copy_page(page: Path, source: Path) -> None:
    text = re.sub(rf"\[([^]]*)\]\({RUST_ITEM.pattern}\)", r"\1", page.read_text(encoding="utf-8"))
    for address in set(links(page)):
        path = target(page, address)
        if path.suffix == ".svg":
            shutil.copy(path, place(path, source))
        elif path.suffix != ".md":
            show(path, source)
            text = text.replace(f"]({address})", f"]({address.rstrip('/')}.html)")
    place(page, source).write_text(text, encoding="utf-8")


def render(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch) / "src"
        for page in reachable_pages(CONTENTS)[1:]:
            copy_page(page, source)
        contents = CONTENTS.read_text(encoding="utf-8").replace("](", "](docs/").replace("](docs/../", "](")
        references = "- [Rust and Python references](references.md)\n"
        (source / "SUMMARY.md").write_text(contents + references, encoding="utf-8")
        (source / "references.md").write_text(REFERENCES, encoding="utf-8")
        shutil.copy(Path(__file__).with_name("book.toml"), scratch)
        subprocess.run(["mdbook", "build", scratch, "--dest-dir", folder.resolve()], check=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    render(Path(sys.argv[1]))
