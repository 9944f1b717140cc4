"""Captures: the whole process from file to PNG, compared with sigrok-cli."""
import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path

from measure import BUILD, SHARED, VPANEL, Command, heading, median, median_cost, run_once, show

DISPLAY = SHARED / "captures" / "display"
I2C = ["-P", "i2c:scl=SCL:sda=SDA", "-A", "i2c=addr-data"]
SPI = ["-P", "spi:clk=CLK:mosi=MOSI:cs=CS", "-A", "spi=mosi-data"]
METADATA = "[device 1]\ncapturefile=logic-1\nsamplerate=10 MHz\nunitsize=1\n" + \
    "".join(f"probe{bit + 1}={name}\n" for bit, name in enumerate(["CLK", "MOSI", "DC", "CS"]))


def replay(capture: Path, scratch: Path) -> Command:
    return [VPANEL, "replay", capture, "--png", scratch / "glass.png"]


def against_sigrok(capture: Path, decoder: list[str], goal: int, scratch: Path) -> None:
    """The two take turns, so that a change in the machine's load affects both."""
    ours, theirs = [], []
    for _ in range(3):
        theirs.append(run_once(["sigrok-cli", "-i", capture, *decoder]))
        ours += [run_once(replay(capture, scratch)) for _ in range(15)]
    for what, our_time, their_time in zip(
            (f"{capture.name}: times as fast as sigrok-cli", "  the same in CPU time"),
            median(ours), median(theirs)):
        show(what, f"{their_time / our_time:.0f} ({our_time * 1e3:.1f} ms, {their_time:.2f} s)",
             f"at least {goal}")


def real_captures(scratch: Path) -> None:
    heading("Capture to PNG, with the panel inferred")
    if not DISPLAY.is_dir() or not shutil.which("sigrok-cli"):
        show("skipped", "this needs ../shared and sigrok-cli")
        return
    for name, decoder in (("ssd1306-i2c.sr", I2C), ("ssd1306-spi.sr", SPI)):
        against_sigrok(DISPLAY / name, decoder, 200, scratch)
    vcd = scratch / "ssd1306-i2c.vcd"
    subprocess.run(["sigrok-cli", "-i", DISPLAY / "ssd1306-i2c.sr", "-O", "vcd", "-o", vcd],
                   check=True)
    against_sigrok(vcd, I2C, 80, scratch)


def spi_samples(is_data: bool, content: bytes) -> bytes:
    """One chip-select period at 16 samples a clock."""
    dc = 4 * is_data
    bits = (byte >> bit & 1 for byte in content for bit in reversed(range(8)))
    clocked = (bytes([dc | 2 * bit] * 8 + [dc | 2 * bit | 1] * 8) for bit in bits)
    return b"".join(clocked) + b"\x08" * 64


def write_session(path: Path, millions: int) -> None:
    """Frames without a pause, in chunks of a million samples."""
    setup = spi_samples(False, bytes.fromhex("8D 14 20 00 A1 C8 AF"))
    frames = b"".join(spi_samples(False, bytes.fromhex("21 00 7F 22 00 07")) +
                      spi_samples(True, bytes((at * step) % 256 for at in range(1024)))
                      for step in range(1, 8))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as session:
        session.writestr("metadata", METADATA)
        for chunk in range(millions):
            session.writestr(f"logic-1-{chunk + 1}", (setup + frames).ljust(10**6, b"\x08"))


def peak_megabytes(command: Command) -> float:
    """Measured from a small program, since a child starts with its parent's peak."""
    result = subprocess.run([BUILD / "bench" / "peak_memory", *command],
                            capture_output=True, check=True)
    return int(result.stdout.split()[-1]) / 1000


def long_captures(scratch: Path) -> None:
    heading("Long captures")
    short, long = scratch / "short.sr", scratch / "long.sr"
    write_session(short, 100)
    write_session(long, 1000)
    times = [median_cost(replay(path, scratch), 5).cpu_seconds for path in (short, long)]
    peaks = [peak_megabytes(replay(path, scratch)) for path in (short, long)]
    show("ten times the samples: times the CPU time",
         f"{times[1] / times[0]:.1f} ({times[1]:.2f} s)", "10")
    show("ten times the samples: times the memory", f"{peaks[1] / peaks[0]:.1f}", "1")
    show("peak memory for a billion samples", f"{peaks[1]:.1f} MB", "under 64 MB")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        real_captures(Path(folder))
        long_captures(Path(folder))


if __name__ == "__main__":
    main()
