"""The window under Xvfb, drawn in software: its pace, its seeks and its rest."""
import os
import subprocess
import time
from pathlib import Path

from measure import BUILD, ROOT, VPANEL, heading, show

# Full frames a second, each sent in 8 parts or a page at a time.
TRAFFIC = {"sh1106-128x64": 60, "ssd1327-128x128": 30, "st7528-160x100": 10, "ssd7317-96x128": 60}
RESTING_SECONDS = 3


def draw_and_seek(panel: str, rate: int) -> None:
    output = subprocess.check_output([str(BUILD / "bench/window"), panel, str(rate)], text=True)
    figures = {name: float(value) for name, value in map(str.split, output.splitlines())}
    heading(f"Window with the inspector open: {figures['kept']:.0f} s of {panel} "
            f"at {rate} frames a second")
    show("pictures a second of CPU time, playing", f"{1 / figures['picture']:.0f}", "60")
    show("slowest of 200 seeks, with its picture", f"{1000 * figures['seek']:.1f} ms", "50 ms")


def cpu_seconds(process: "subprocess.Popen[bytes]") -> float:
    threads = Path(f"/proc/{process.pid}/task").glob("*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


def rest(what: str, *arguments: str) -> None:
    with subprocess.Popen([str(VPANEL), *arguments, "--window"], stdout=subprocess.DEVNULL,
                          stderr=subprocess.DEVNULL) as process:
        time.sleep(5)  # the sample has played to its end by then
        before = cpu_seconds(process)
        time.sleep(RESTING_SECONDS)
        show(what, f"{(cpu_seconds(process) - before) / RESTING_SECONDS:.2%} of a core", "0")
        process.terminate()


def main() -> None:
    if not (BUILD / "bench/window").exists():
        heading("Window: skipped, since this build has none")
        return
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1400x940x24", "-nolisten", "tcp",
               "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            assert server.stdout
            os.environ["DISPLAY"] = f":{int(server.stdout.readline())}"
            for panel, rate in TRAFFIC.items():
                draw_and_seek(panel, rate)
            heading("Window at rest")
            rest("a capture that has ended", str(ROOT / "traces/ssd1306.sr"))
            rest("a server with no traffic", "serve", "--listen", "0")
        finally:
            server.terminate()


main()
