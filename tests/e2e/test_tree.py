"""The manual against the tree: links, and the direction of dependencies."""
import re

import pytest

from harness import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def anchors(page):
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-")
            for title in re.findall(r"(?m)^#+ (.*)", page.read_text())}


@pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), anchor


def test_the_readme_names_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [page.name for page in PAGES[1:] if f"({page.relative_to(ROOT)}" not in readme] == []


def test_dependencies_point_as_the_architecture_page_says():
    table = re.findall(r"(?m)^\| `((?:emu/\w+)|gui|cli|host)` \|.*\|(.*)\|$",
                       (ROOT / "docs/architecture.md").read_text())
    layers = {path.name for path in (ROOT / "emu").iterdir() if path.is_dir()} - {"include"}
    assert layers == {folder[4:] for folder, _ in table if folder.startswith("emu/")}
    above = set()
    for folder, uses in table:
        allowed, own = set(re.findall(r"`(\w+)`", uses)), folder.split("/")[-1]
        assert allowed <= above, "the table lists a folder after all that it uses"
        for source in (ROOT / folder).rglob("*.[ch]"):
            used = set(re.findall(r'#include "(\w+)/', source.read_text())) & layers
            assert used <= allowed | {own, "base"}, source
        above.add(own)
