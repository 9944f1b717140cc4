"""What `vpanel run` costs a build and a driver, and how fast MicroPython's time runs."""
import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path

from measure import ROOT, VPANEL, Command, heading, run_once, show

RUN: Command = [VPANEL, "run", "--no-window", "--panel", "ssd1306-128x64"]
MICROPYTHON = shutil.which("micropython", path=ROOT / ".tools/bin") or shutil.which("micropython")
EMULATED_SECONDS = 60
SCRIPTS = {"a frame every 100 ms": 100, "a frame every second": 1000}
SCRIPT = """
import machine, ssd1306, time
{setting}
oled = ssd1306.SSD1306_I2C(128, 64, machine.I2C(0))
while True:
    oled.fill(0)
    oled.text(str(time.ticks_ms()), 0, 0)
    oled.show()
    time.sleep_ms({pause})
"""
# vpanel takes one call chain for each write. With an argument, the program takes a second.
CHAIN_PROGRAM = """
#include <execinfo.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>
int main(int count, char **words) {
    void *frames[24];
    int bus = open("/dev/i2c-1", O_RDWR);
    ioctl(bus, 0x0703, 0x3C);
    for (int i = 0; i < 5000; i++)
        if (write(bus, "\\0\\xE3", 2) == 2 && count > 1)
            backtrace(frames, 24);
}
"""


def ratios(slower: Command, faster: Command, runs: int = 5) -> str:
    pairs = [(run_once(slower), run_once(faster)) for _ in range(runs)]
    wall = statistics.median(a.seconds / b.seconds for a, b in pairs)
    cpu = statistics.median(a.cpu_seconds / b.cpu_seconds for a, b in pairs)
    return f"{wall:.2f} x the time, {cpu:.2f} x the CPU"


def measure_build(folder: Path) -> None:
    heading("A build under `vpanel run`, against the same build alone")
    sources = sorted(str(path) for path in (ROOT / "host/devices").glob("*.c"))
    build: Command = ["make", "-sB", "-C", folder, "-f", "/dev/null", "CC=gcc",
                      f"VPATH={ROOT}/host/devices", *(Path(name).stem + ".o" for name in sources),
                      f"CFLAGS=-w -D_GNU_SOURCE -I{ROOT}/emu -I{ROOT}/emu/include "
                      f"-I{ROOT}/host/client"]
    show(f"make and gcc -O0, {len(sources)} files", ratios([*RUN, "--", *build], build), "1.2 x")


def measure_native_chains(folder: Path) -> None:
    heading("A C driver that takes each call chain twice, against once")
    subprocess.run(["cc", "-x", "c", "-o", folder / "driver", "-"], input=CHAIN_PROGRAM, text=True,
                   check=True)
    driver: Command = [*RUN, "--", folder / "driver"]
    show("single commands on I2C", ratios([*driver, "twice"], driver), "1.1 x")


def measure_micropython(folder: Path, interpreter: str) -> None:
    def command(name: str, pause: int, setting: str = "") -> Command:
        (folder / name).write_text(SCRIPT.format(pause=pause, setting=setting))
        return [*RUN, "--until", f"{EMULATED_SECONDS}s", "--", interpreter, folder / name]

    heading("MicroPython, against real time")
    for name, pause in SCRIPTS.items():
        seconds = statistics.median(run_once(command("a.py", pause)).seconds for _ in range(3))
        show(name, f"{EMULATED_SECONDS / seconds:.0f} x", "20 x")
    no_chains = "from vpanel_board import call_chain; call_chain.identify = int"
    show("with call chains, against without",
         ratios(command("a.py", 0), command("b.py", 0, no_chains)), "1.1 x")


with tempfile.TemporaryDirectory() as scratch:
    measure_build(Path(scratch))
    measure_native_chains(Path(scratch))
    if MICROPYTHON:
        measure_micropython(Path(scratch), MICROPYTHON)
    else:
        heading("MicroPython is absent, so it is not measured")
