"""The socket against a real bus, `vpanel avr` against bare simavr, and an idle server."""
import contextlib
import random
import socket
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Iterator

from measure import BUILD, ROOT, VPANEL, heading, run_once, show

PANEL = ["--no-window", "--panel", "ssd1306-128x64"]
SETUP = b"clock spi 16MHz\ncmd 8D 14 20 00 A1 C8 AF\nwait 100ms\n"
BUS_BYTES_A_SECOND = 16e6 / 8
WIRINGS: dict[str, list[str]] = {
    "TWI": [], "SPI": ["--map", "dc=9,cs=10"], "PINS": ["--map", "dc=9,cs=10,mosi=11,clk=13"]}


@contextlib.contextmanager
def served(listen: str) -> Iterator[tuple[int, socket.socket]]:
    """The server's process number, and a connection to its lit panel."""
    with subprocess.Popen([str(VPANEL), "serve", *PANEL, "--listen", listen], text=True,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as server:
        assert server.stderr
        place = server.stderr.readline().strip().rpartition(":")[2]
        is_unix = listen.startswith("unix:")
        try:
            with socket.socket(socket.AF_UNIX if is_unix else socket.AF_INET) as client:
                client.connect(place if is_unix else ("127.0.0.1", int(place)))
                seconds_for(client, SETUP)
                yield server.pid, client
        finally:
            server.kill()


def seconds_for(client: socket.socket, lines: bytes) -> float:
    began = time.perf_counter()
    client.sendall(lines)
    client.sendall(b"sync\n")
    assert client.recv(16) == b"ok\n"
    return time.perf_counter() - began


def measure_socket(folder: Path) -> None:
    heading("Pixel data over the socket, against a 16 MHz SPI bus")
    noise, frames = random.Random(1), 20_000
    lines = b"".join(b"cmd 21 00 7F 22 00 07\ndata %s\n" % noise.randbytes(1024).hex(" ").encode()
                     for _ in range(frames))
    for name, listen in [("Unix socket", f"unix:{folder}/panel"), ("TCP on loopback", "0")]:
        with served(listen) as (_, client):
            rate = frames * 1024 / statistics.median(seconds_for(client, lines) for _ in range(5))
        show(name, f"{rate / BUS_BYTES_A_SECOND:.1f} x ({rate / 1e6:.0f} MB/s)", "10 x")


def measure_avr(folder: Path) -> None:
    heading("`vpanel avr` against bare simavr, on firmware that does nothing but send")
    for bus, wiring in WIRINGS.items():
        sketch = f'#define BUS ON_{bus}\n#include "{ROOT}/bench/live.ino"'
        (folder / f"{bus}.ino").write_text(sketch)
        subprocess.run(["make", "-sf", str(ROOT / "examples/avr/Makefile"), f"{bus}.elf"],
                       cwd=folder, check=True)
        firmware = folder / f"{bus}.elf"
        pairs = [(run_once([VPANEL, "avr", firmware, *PANEL, *wiring]),
                  run_once(["simavr", "-m", "atmega328p", "-f", "16000000", firmware]))
                 for _ in range(5)]
        wall = statistics.median(ours.seconds / bare.seconds for ours, bare in pairs)
        cpu = statistics.median(ours.cpu_seconds / bare.cpu_seconds for ours, bare in pairs)
        show("bit-banged SPI" if bus == "PINS" else f"hardware {bus}",
             f"{wall:.2f} x the time, {cpu:.2f} x the CPU", "1.15 x")


def measure_idle() -> None:
    heading("A server with a lit panel and a silent client")
    with served("0") as (process, _):
        def cpu_seconds() -> float:
            return int(Path(f"/proc/{process}/schedstat").read_text().split()[0]) / 1e9
        time.sleep(0.5)
        before = cpu_seconds()
        time.sleep(2)
        show("share of one core", f"{(cpu_seconds() - before) / 2:.3%}", "0")


with tempfile.TemporaryDirectory() as scratch:
    measure_socket(Path(scratch))
    if (BUILD / "lib/vpanel/vpanel-avr").exists():
        measure_avr(Path(scratch))
    measure_idle()
