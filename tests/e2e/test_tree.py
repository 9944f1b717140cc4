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
# The build folder may also hold objects of sources that have moved to another target.
OBJECTS = [(Path(entry["file"]),
            Path(entry["directory"], re.search(r" -o (\S+)", entry["command"])[1]))
           for entry in read_json(BUILD / "compile_commands.json")]


def anchors(page):
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-")
            for title in re.findall(r"(?m)^#+ (.*)", page.read_text())}


@pytest.mark.parametrize("page", PAGES, ids=[page.name for page in PAGES])
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), anchor


def test_the_readme_leads_to_every_page():
    def linked_from(pages):
        return {(page.parent / path).resolve() for page in pages
                for path in re.findall(r"\]\(([^)#]+\.md)", page.read_text())}

    chapters = linked_from([ROOT / "README.md"])
    assert set(ROOT.glob("docs/*.md")) <= chapters
    assert set(PAGES[1:]) <= chapters | linked_from(chapters)


def test_each_header_has_a_guard_of_its_own():
    guards = [guard for top in ("emu", "cli", "gui", "cc") for path in (ROOT / top).rglob("*.h")
              for guard in re.findall(r"(?m)^#ifndef (\w+_H)$", path.read_text())]
    assert sorted(guards) == sorted(set(guards))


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
    objects = {str(path): source.stem for source, path in OBJECTS
               if source in sources and path.exists()}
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
    # The SDKs that these folders imitate have a driver for one chip in their own interface.
    allowed = [ROOT / "host/standins/esp-idf", ROOT / "host/micropython/frozen"]
    sources = [path for top in ("emu", "cli", "gui", "host", "cc")
               for path in (ROOT / top).rglob("*")
               if path.suffix in (".c", ".h", ".cpp", ".py") and path.parent.name != "controllers"
               and not any(map(path.is_relative_to, allowed))]
    assert len(chips) > 1 and len(sources) > 1
    assert [f"{path}: {found[0]}" for path in sources
            if (found := forbidden.search(path.read_text()))] == []
