"""Where a driver's bytes go: into a bus script, or onto two sampled I2C wires."""
import zipfile
from abc import ABC, abstractmethod
from pathlib import Path

CONTROL_COMMAND, CONTROL_DATA = b"\x00", b"\x40"


class Traffic(ABC):
    @abstractmethod
    def command(self, text: str, meaning: str = "") -> None:
        """Command bytes, written in hex."""

    @abstractmethod
    def data(self, payload: bytes) -> None:
        """Bytes for the display RAM."""

    @abstractmethod
    def wait(self, milliseconds: int) -> None:
        """The bus stands still."""


class Script(Traffic):
    """A bus script for a display on SPI, or on I2C if it has an address."""

    def __init__(self, title: str, address: int | None = None) -> None:
        self.lines = [f"# {title}", "# Made by traces/make.py."]
        self.address = address

    def line(self, text: str, meaning: str = "") -> None:
        self.lines.append(f"{text:<27} # {meaning}" if meaning else text)

    def heading(self, text: str) -> None:
        self.lines += ["", f"# {text}"]

    def i2c(self, address: int, payload: bytes, meaning: str = "") -> None:
        self.line(f"i2c {address:02X} {payload.hex(' ').upper()}", meaning)

    def command(self, text: str, meaning: str = "") -> None:
        if self.address is None:
            self.line(f"cmd {text}", meaning)
        else:
            self.i2c(self.address, CONTROL_COMMAND + bytes.fromhex(text), meaning)

    def data(self, payload: bytes) -> None:
        if self.address is None:
            self.line(f"data {payload.hex(' ').upper()}")
        else:
            self.i2c(self.address, CONTROL_DATA + payload)

    def wait(self, milliseconds: int) -> None:
        self.line(f"wait {milliseconds}ms")

    def save(self, path: Path) -> None:
        path.write_text("\n".join(self.lines) + "\n", encoding="utf-8")


class Capture(Traffic):
    """I2C at 400 kHz as a logic analyzer samples it at 4 MHz, saved as a sigrok session."""

    SAMPLES_PER_MS = 4000
    SCL, SDA = 1, 2

    def __init__(self, address: int) -> None:
        self.address = address
        self.samples = bytearray()
        self.wait(2)

    def hold(self, levels: int, count: int) -> None:
        self.samples += bytes([levels]) * count

    def clock(self, bit: int) -> None:
        self.hold(self.samples[-1] & self.SDA, 2)
        self.hold(bit * self.SDA, 4)
        self.hold(bit * self.SDA | self.SCL, 4)

    def transfer(self, payload: bytes) -> None:
        self.hold(self.SCL, 4)  # START
        for byte in bytes([self.address << 1]) + payload:
            for place in range(7, -1, -1):
                self.clock(byte >> place & 1)
            self.clock(0)  # ACK
        self.clock(0)
        self.hold(self.SCL | self.SDA, 60)  # STOP

    def command(self, text: str, meaning: str = "") -> None:
        self.transfer(CONTROL_COMMAND + bytes.fromhex(text))

    def data(self, payload: bytes) -> None:
        self.transfer(CONTROL_DATA + payload)

    def wait(self, milliseconds: int) -> None:
        self.hold(self.SCL | self.SDA, milliseconds * self.SAMPLES_PER_MS)

    def save(self, path: Path) -> None:
        metadata = ("[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n"
                    "total probes=2\nsamplerate=4 MHz\ntotal analog=0\n"
                    "probe1=SCL\nprobe2=SDA\nunitsize=1\n")
        members = {"version": b"2", "metadata": metadata.encode()}
        chunk = 4 << 20
        for start in range(0, len(self.samples), chunk):
            members[f"logic-1-{start // chunk + 1}"] = bytes(self.samples[start:start + chunk])
        with zipfile.ZipFile(path, "w") as archive:
            for name, content in members.items():
                archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 9)
