"""Logs, dumps and instruments' tables: the whole process from file to PNG."""
import random
import runpy
import tempfile
from pathlib import Path

from measure import ROOT, VPANEL, Command, heading, median_cost, show

FILES = runpy.run_path(str(ROOT / "tests" / "e2e" / "paste_files.py"))
MEGABYTES = 8


def long_text(form: str) -> str:
    """Frames of noise. A log repeats its frame; a table needs its times to go on."""
    init, *frame = FILES["transfers"](random.Random(1).randbytes(512))
    write = FILES["FORMS"][form]
    size = len(write([init, *frame]))
    if form in FILES["INSTRUMENTS"]:
        return str(write([init, *frame * (MEGABYTES * 10**6 // size + 1)]))
    return str(write([init, *frame]) * (MEGABYTES * 10**6 // size))


def main() -> None:
    heading("Pastes: MB in a second of CPU time, and times the speed of a bus script")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "paste.txt")

        def speed(text: str) -> float:
            path.write_text(text, encoding="utf-8")
            command: Command = [VPANEL, "replay", path, "--png", Path(folder, "glass.png")]
            return path.stat().st_size / 1e6 / median_cost(command, 3).cpu_seconds

        script = speed(long_text("hex").replace("68 00 12 AE\n", "").replace("\n3C ", "\ni2c 3C ")
                       .replace("3C ", "i2c 3C ", 1))
        show("bus script", f"{script:.0f}")
        for form in [*FILES["LOGS"], "rigol", "ila"]:
            figure = speed(long_text(form))
            show(form, f"{figure:.0f} ({figure / script:.1f})", "at least 50")


if __name__ == "__main__":
    main()
