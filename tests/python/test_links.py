from pathlib import Path

from links import broken_links, links, reachable_pages, target

ROOT = Path(__file__).resolve().parents[2]
CONTENTS = ROOT / "docs" / "SUMMARY.md"


def test_each_link_of_the_manual_leads_to_a_file_and_a_heading():
    assert [fault for page in reachable_pages(CONTENTS) for fault in broken_links(page)] == []


def test_the_contents_list_each_page():
    listed = {target(CONTENTS, address) for address in links(CONTENTS)}
    pages = {*reachable_pages(CONTENTS), *CONTENTS.parent.rglob("*.md")} - {CONTENTS}
    assert pages == listed, "mdBook renders only the pages that docs/SUMMARY.md lists"


def test_broken_links_are_found(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# The `run`, again\n## Twice\n## Twice\n```\n# Code\n[a](in-code.md)\n```\n"
        "[a](#the-run-again) [a](page.md#twice-1) [a](https://example.org/absent.md)\n\n"
        "| ![a](absent.svg) | [a](#code) |\n|---|---|\n"
    )
    assert list(broken_links(page)) == [
        f"{page}: `absent.svg` names no file",
        f"{page}: `#code` names no heading",
    ]
