"""What the modules `sys`, `os` and `micropython` have on a board, and lack in the Unix port."""
import micropython
import ucollections
import uos
import usys

from . import clock

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Sys:
    platform = "rp2"

    def __getattr__(self, name: str) -> "Any":
        return getattr(usys, name)


def choose_port(script: str) -> None:
    """Libraries choose their code by `sys.platform`. The script may name its board."""
    words = script.lower()
    for port in "esp8266", "esp32":
        if port in words and "rp2" not in words and "pico" not in words:
            Sys.platform = port


class Os:
    def uname(self) -> "Any":
        release = "%d.%d.%d" % usys.implementation.version[:3]
        fields = ucollections.namedtuple("uname", "sysname nodename release version machine")
        return fields(Sys.platform, Sys.platform, release, "v" + release, "vpanel")

    def sync(self, *_: object) -> None:
        """Files are written at once."""

    dupterm = sync

    def __getattr__(self, name: str) -> "Any":
        return getattr(uos, name)


class MicroPython:
    def schedule(self, callback: "Any", argument: object) -> None:
        clock.interrupt(callback, argument)

    def alloc_emergency_exception_buf(self, size: int) -> None:
        """Handlers may use the heap here."""

    def __getattr__(self, name: str) -> "Any":
        return getattr(micropython, name)
