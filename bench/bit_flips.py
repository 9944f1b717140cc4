"""How well findings explain a fault that no rule was written for: one bit is flipped at a time in
the inits of real drivers, and each result is replayed with --panel and without --expect."""
import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any, Iterator, NamedTuple

from PIL import Image

from measure import SHARED, VPANEL, heading, show

FLIPS_PER_DRIVER = 100
Record = dict[str, Any]


class Flip(NamedTuple):
    script: str
    lines: set[str]  # of the spoilt command, as findings name them
    text: str


def command_words(line: str) -> list[int]:
    """The indexes of the words of a line that are command bytes."""
    words = line.split("#")[0].split()
    if words[:1] == ["cmd"]:
        return list(range(1, len(words)))
    if words[:1] != ["i2c"] or not 0x3C <= int(words[1], 16) <= 0x3F:
        return []
    found, at = [], 2
    while at + 1 < len(words) and int(words[at], 16) & 0x80:  # one byte behind each control byte
        found += [] if int(words[at], 16) & 0x40 else [at + 1]
        at += 2
    is_commands = at < len(words) and not int(words[at], 16) & 0x40
    return found + (list(range(at + 1, len(words))) if is_commands else [])


def init_commands(path: Path, panel: str) -> list[list[str]]:
    """The bytes of each command before the first pixels."""
    listing = subprocess.run([VPANEL, "decode", path, "--panel", panel, "--format", "json"],
                             capture_output=True, text=True, check=True).stdout
    commands = []
    for record in map(json.loads, listing.splitlines()):
        if record["kind"] == "data":
            break
        if record["kind"] == "command":
            commands.append(record["bytes"].split())
    return commands


def split_by_command(lines: list[str], commands: list[list[str]]) -> list[str]:
    """The same traffic with no two commands of the init on one line, so that a line names one."""
    ends, count = set(), 0
    for command in commands:
        count += len(command)
        ends.add(count)
    result, passed = [], 0
    for line in lines:
        words, places = line.split(), command_words(line)
        if not places or passed >= count or places[-1] - places[0] + 1 != len(places):
            passed += len(places)
            result.append(line)
            continue
        start = places[0]
        for place in places:
            passed += 1
            if passed in ends or place == places[-1]:
                result.append(" ".join(words[:places[0]] + words[start:place + 1]))
                start = place + 1
    return result


def flips(path: Path, panel: str) -> Iterator[Flip]:
    commands = init_commands(path, panel)
    lines = split_by_command(path.read_text().splitlines(), commands)
    places = [(number, at) for number, line in enumerate(lines) for at in command_words(line)]
    choices, first = [], 0
    for command in commands:
        own = places[first:first + len(command)]
        first += len(command)
        choices += [(command, own, place, bit) for place in own for bit in range(8)]
    chosen = random.Random(path.parent.name).sample(choices, min(len(choices), FLIPS_PER_DRIVER))
    for command, own, (number, at), bit in chosen:
        words = lines[number].split()
        old, words[at] = words[at], f"{int(words[at], 16) ^ 1 << bit:02X}"
        yield Flip("\n".join([*lines[:number], " ".join(words), *lines[number + 1:], ""]),
                   {f"line {line + 1}" for line, _ in own},
                   f"{old} to {words[at]} in {' '.join(command)}, line {number + 1}")


def replay(script: str, panel: str, folder: Path) -> tuple[bytes, list[Record]]:
    """The picture, and the errors and warnings."""
    subprocess.run([VPANEL, "replay", "-", "--panel", panel, "--look", "levels", "--png",
                    folder / "glass.png", "--report", folder / "report.json"],
                   input=script, capture_output=True, text=True, check=False)
    findings = json.loads((folder / "report.json").read_text())["findings"]
    return (Image.open(folder / "glass.png").tobytes(),
            [finding for finding in findings if finding["severity"] != "note"])


def outcomes(case: Path, folder: Path) -> Iterator[tuple[str, str]]:
    panel = json.loads((case / "case.json").read_text())["panel"]
    right, usual = replay((case / "traffic.bus").read_text(), panel, folder)
    known = {finding["id"] for finding in usual}
    for flip in flips(case / "traffic.bus", panel):
        picture, findings = replay(flip.script, panel, folder)
        new = [f for f in findings if f["severity"] == "error" or f["id"] not in known]
        if picture == right:
            outcome = "accused" if any(f["severity"] == "error" for f in new) else "left alone"
        elif not new:
            outcome = "silent"
        else:
            outcome = "placed" if findings[0]["where"] in flip.lines else "misplaced"
        first = " ".join(findings[0][key] for key in ("where", "id")) if findings else ""
        yield outcome, f"{case.name}: {flip.text}: {first}"


def main() -> None:
    heading("One flipped bit in the init of a real driver")
    cases = sorted(SHARED.glob("corpus/*-*"))
    if not cases:
        show("skipped", "../shared is absent")
        return
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for case in cases:
            for outcome, text in outcomes(case, Path(folder)):
                counts[outcome] += 1
                if "--list" in sys.argv and outcome not in ("placed", "left alone"):
                    print(f"{outcome}: {text}")
    wrong = counts["placed"] + counts["misplaced"] + counts["silent"]
    show(f"errors, of {counts['accused'] + counts['left alone']} that leave the picture right",
         str(counts["accused"]), "0")
    show(f"not met with silence, of {wrong} wrong pictures",
         f"{1 - counts['silent'] / wrong:.1%}", "95%")
    show("first finding on the spoilt command", f"{counts['placed'] / wrong:.1%}", "85%")


if __name__ == "__main__":
    main()
