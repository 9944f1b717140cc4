"""Checks the manual's links, and that folders and files depend one way."""
import graphlib
import re
import subprocess
from collections import defaultdict
from pathlib import Path

import pytest

from harness import BUILD, ROOT, read_json

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
FOLDERS = sorted({str(path.parent.relative_to(ROOT)) for top in ("emu", "gui", "cc", "cli", "host")
                  for path in (ROOT / top).rglob("*") if path.suffix in (".c", ".cpp")})
# CMake builds DIR/NAME.c as DIR/CMakeFiles/TARGET.dir/NAME.c.o.
OBJECTS = [(ROOT / re.sub(r"CMakeFiles/[^/]*/|\.o$", "", str(path.relative_to(BUILD))), path)
           for path in BUILD.rglob("*.o")]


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
    table = re.findall(r"(?m)^\| `((?:emu/\w+)|gui|cc|cli|host)` \|.*\|(.*)\|$",
                       (ROOT / "docs/architecture.md").read_text())
    layers = {path.name for path in (ROOT / "emu").iterdir() if path.is_dir()} - {"include"}
    assert layers == {folder[4:] for folder, _ in table if folder.startswith("emu/")}
    above = set()
    for folder, uses in table:
        allowed, own = set(re.findall(r"`(\w+)`", uses)), folder.split("/")[-1]
        assert allowed <= above, "the table lists a folder after all that it uses"
        for source in (ROOT / folder).rglob("*.[ch]"):
            used = set(re.findall(r'#include "(?:\.\./)?(\w+)/', source.read_text()))
            used &= layers | {"gui", "cc", "cli"}
            assert used <= allowed | {own, "base"}, source
        above.add(own)


def uses_within(folder):
    """For each unit (x.c with x.h), the units that it includes or takes a linker symbol from."""
    uses, needs, owners = defaultdict(set), [], {}
    sources = [path for path in folder.iterdir() if path.suffix in (".c", ".cpp", ".h")]
    for source in sources:
        for name in re.findall(r'#include "(.*)"', source.read_text()):
            if any((top / name).resolve() in sources for top in (folder, ROOT, ROOT / "emu")):
                uses[source.stem].add(Path(name).stem)
    objects = {str(path): source.stem for source, path in OBJECTS if source in sources}
    listing = subprocess.run(["nm", "-gPA", *objects], capture_output=True, text=True,
                             check=True).stdout if objects else ""
    for path, symbol, kind in re.findall(r"(?m)^(.*): (\S+) (\w)", listing):
        if kind == "U":
            needs.append((objects[path], symbol))
        elif kind in "BDRT":
            owners[symbol] = objects[path]
    for user, symbol in needs:
        uses[user].add(owners.get(symbol, user))
    return {user: used - {user} for user, used in uses.items()}, len(objects)


@pytest.mark.parametrize("folder", FOLDERS)
def test_no_files_use_each_other_in_a_circle(folder):
    uses, object_count = uses_within(ROOT / folder)
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        message = " uses ".join(reversed(error.args[1]))
        pytest.fail(message)
    if not object_count:
        pytest.skip("this build has no objects for the folder, so only includes were checked")


def test_only_the_controllers_folder_names_a_chip_or_a_ram_format():
    chips = {read_json(path).get("controller") for path in ROOT.glob("panels/*.json")} - {None}
    forbidden = re.compile("|".join([*chips, r"vp_(page|nibble)_format"]), re.IGNORECASE)
    sources = [path for top in ("emu", "cli", "gui", "host", "cc")
               for path in (ROOT / top).rglob("*")
               if path.suffix in (".c", ".h", ".cpp", ".py") and path.parent.name != "controllers"]
    assert len(chips) > 1 and len(sources) > 1
    assert [f"{path}: {found[0]}" for path in sources
            if (found := forbidden.search(path.read_text()))] == []
