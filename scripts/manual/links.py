"""Finds the links of Markdown pages, and those that lead nowhere."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from pathlib import Path
from urllib.parse import unquote, urlsplit

from markdown_it import MarkdownIt
from markdown_it.token import Token

# rustdoc resolves and checks links such as `mod@bench`.
RUST_ITEM = re.compile(r"\w+@\w+")


@cache
def _tokens(page: Path) -> list[Token]:
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def links(page: Path) -> Iterator[str]:
    """The addresses of the page's links and pictures, except those to other sites and to Rust items."""
    for block in _tokens(page):
        for token in block.children or []:
            address = token.attrGet("href") or token.attrGet("src")
            if isinstance(address, str) and not urlsplit(address).scheme and not RUST_ITEM.match(address):
                yield address


def target(page: Path, address: str) -> Path:
    path = unquote(urlsplit(address).path)
    return (page.parent / path if path else page).resolve()


def anchors(page: Path) -> set[str]:
    """The names that GitHub and mdBook give to the page's headings."""
    tokens, seen, names = _tokens(page), Counter[str](), set()
    for opening, heading in pairwise(tokens):
        if opening.type == "heading_open":
            text = "".join(part.content for part in heading.children or [])
            name = re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-")
            names.add(f"{name}-{seen[name]}" if seen[name] else name)
            seen[name] += 1
    return names


def broken_links(page: Path) -> Iterator[str]:
    for address in links(page):
        path, anchor = target(page, address), unquote(urlsplit(address).fragment)
        if not path.exists():
            yield f"{page}: `{address}` names no file"
        elif anchor and path.suffix == ".md" and anchor not in anchors(path):
            yield f"{page}: `{address}` names no heading"


def reachable_pages(start: Path) -> list[Path]:
    """The page, and all pages that links lead to from there."""
    pages = [start.resolve()]
    for page in pages:
        for path in (target(page, address) for address in links(page)):
            if path.suffix == ".md" and path.is_file() and path not in pages:
                pages.append(path)
    return pages
