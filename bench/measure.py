"""What the benchmarks share. Every figure is a ratio of two things measured in one run."""
import os
import statistics
import subprocess
import time
from pathlib import Path
from typing import NamedTuple, Sequence, Union

ROOT = Path(__file__).resolve().parents[1]
BUILD = Path(os.environ.get("VPANEL_BUILD", ROOT / "build"))
VPANEL = BUILD / "vpanel"
SHARED = ROOT.parent / "shared"

Command = Sequence[Union[str, Path]]


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float


def run_once(command: Command, status: int = 0) -> Cost:
    """The cost of a whole process and its children. Its output is thrown away."""
    words = [str(word) for word in command]
    quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
    began = time.perf_counter()
    process = os.posix_spawnp(words[0], words, os.environ, file_actions=quiet)
    _, outcome, usage = os.wait4(process, 0)
    seconds = time.perf_counter() - began
    if os.waitstatus_to_exitcode(outcome) != status:
        raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(outcome), words)
    return Cost(seconds, usage.ru_utime + usage.ru_stime)


def median(costs: Sequence[Cost]) -> Cost:
    return Cost(*(statistics.median(column) for column in zip(*costs)))


def median_cost(command: Command, runs: int, status: int = 0) -> Cost:
    return median([run_once(command, status) for _ in range(runs)])


def heading(text: str) -> None:
    print(f"\n{text}", flush=True)


def show(what: str, figure: str, goal: str = "") -> None:
    print(f"  {what:<52} {figure}{f'   (goal: {goal})' if goal else ''}", flush=True)
