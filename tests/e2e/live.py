"""What the tests of live traffic share: servers, recordings and a picture that is easy to send."""
import contextlib
import signal
import socket
import subprocess
from pathlib import Path

from harness import VPANEL, environment, lit, vpanel

PYTHON = "/usr/bin/python3"
OLED = ("--panel", "ssd1306-128x64")
TOUCH_PANEL = ("--panel", "ssd7317-96x128", "--start", "running")  # it has FR and IRQ
GLASS = ("--look", "levels", "--png", "glass.png")
RECORD = ("--record", "traffic.bus")

# Bit 0 of a byte is the top row of its page, and these settings put column 0 on the left.
SETUP = "8D 14 20 00 A1 C8 AF"
STRIPE_BYTES = " ".join(f"{1 << column % 8:02X}" for column in range(1024))
STRIPES = {(x, y) for x in range(128) for y in range(64) if x % 8 == y % 8}


def recorded(*verbs):
    """The lines of traffic.bus that start with one of the verbs, with transfers made whole."""
    lines = []
    for line in Path("traffic.bus").read_text().splitlines():
        words = line.split("#")[0].split()
        if words[:1] == ["i2c-more"] and "i2c" in verbs:
            lines[-1] += " " + " ".join(words[2:])
        elif words and words[0] in verbs:
            lines.append(" ".join(words))
    return lines


def recorded_bytes(verb):
    return " ".join(line.partition(" ")[2] for line in recorded(verb))


def assert_recording_replays(*options):
    vpanel("replay", "traffic.bus", *options, "--look", "levels", "--png", "again.png")
    assert lit("again.png") == lit("glass.png")


class Client:
    def __init__(self, family, address):
        self.socket = socket.socket(family)
        self.socket.settimeout(30)
        self.socket.connect(address)
        self.lines = self.socket.makefile()

    def send(self, text):
        self.socket.sendall(text.encode() + b"\n")

    def read(self):
        return self.lines.readline().strip()

    def ask(self, text):
        self.send(text)
        return self.read()

    def lit(self):
        _, width, _, digits = self.ask("picture").split()
        return {(at % int(width), at // int(width)) for at, digit in enumerate(digits)
                if digit != "0"}

    def close(self):
        self.lines.close()
        self.socket.close()


class Server:
    def __init__(self, process):
        self.process = process
        self.address = self.announcement()
        self.port = self.address.rpartition(":")[2]

    def announcement(self):
        line = self.process.stderr.readline()
        assert "listening on" in line or "serial port" in line, line
        return line.split()[-1]

    def connect(self):
        if self.address.startswith("unix:"):
            return Client(socket.AF_UNIX, self.port)
        return Client(socket.AF_INET, ("127.0.0.1", int(self.port)))

    def finish(self, status=0):
        said = self.process.communicate(timeout=30)[1]
        assert self.process.returncode == status, said
        return said

    def interrupt(self):
        self.process.send_signal(signal.SIGINT)
        return self.finish()


@contextlib.contextmanager
def serving(*options, listen="0"):
    command = [VPANEL, "serve", "--listen", listen, *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
                          errors="replace", env=environment()) as process:
        try:
            yield Server(process)
        finally:
            process.kill()
