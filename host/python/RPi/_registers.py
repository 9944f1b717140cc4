"""The GPIO registers, which the real module maps from /dev/gpiomem. No line is busy here."""
from __future__ import annotations

import fcntl
import functools
import os
import struct

INPUT, OUTPUT, ALT0 = 0, 1, 4

_GPFSEL, _GPSET, _GPCLR, _GPLEV, _GPPUD, _GPPUDCLK = 0x00, 0x1C, 0x28, 0x34, 0x94, 0x98
_READ, _WRITE = 0xC008B4F0, 0x4008B4F1  # from host/devices/calls.h
_ACCESS = struct.Struct("=II")


@functools.lru_cache(maxsize=None)
def _device() -> int:
    return os.open("/dev/gpiomem", os.O_RDWR)


def _access(request: int, offset: int, value: int = 0) -> int:
    return int(_ACCESS.unpack(fcntl.ioctl(_device(), request, _ACCESS.pack(offset, value)))[1])


def _write_bit(first: int, line: int) -> None:
    _access(_WRITE, first + line // 32 * 4, 1 << line % 32)


def function(line: int) -> int:
    return _access(_READ, _GPFSEL + line // 10 * 4) >> line % 10 * 3 & 7


def configure(line: int, chosen: int, pull: int) -> None:
    """`pull` is 0 for none, 1 for down and 2 for up."""
    _access(_WRITE, _GPPUD, pull)
    _write_bit(_GPPUDCLK, line)
    offset, shift = _GPFSEL + line // 10 * 4, line % 10 * 3
    _access(_WRITE, offset, _access(_READ, offset) & ~(7 << shift) | chosen << shift)


def set_level(line: int, high: bool) -> None:
    _write_bit(_GPSET if high else _GPCLR, line)


def level(line: int) -> int:
    return _access(_READ, _GPLEV + line // 32 * 4) >> line % 32 & 1
