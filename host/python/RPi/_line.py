"""One line of /dev/gpiochip0, by version 2 of the interface in linux/gpio.h."""
from __future__ import annotations

import fcntl
import os
import select
import struct

INPUT, OUTPUT, RISING, FALLING, PULL_UP, PULL_DOWN = 0x4, 0x8, 0x10, 0x20, 0x100, 0x200

_CONFIG = struct.Struct("=QI20x I4xQQ 216x")  # flags, and one attribute with the output's value
_REQUEST = struct.Struct(f"=I252x 32s {_CONFIG.size}s I24x i")
_VALUES = struct.Struct("=QQ")
_EVENT = struct.Struct("=Q40x")
_OUTPUT_VALUES = 2


def _ioctl(descriptor: int, number: int, argument: bytes) -> bytes:
    return fcntl.ioctl(descriptor, 3 << 30 | len(argument) << 16 | 0xB4 << 8 | number, argument)


def _config(flags: int, value: bool) -> bytes:
    return _CONFIG.pack(flags, 1, _OUTPUT_VALUES, value, 1)


class Line:
    def __init__(self, offset: int, flags: int, value: bool) -> None:
        chip = os.open("/dev/gpiochip0", os.O_RDWR)
        try:
            request = _REQUEST.pack(offset, b"RPi.GPIO", _config(flags, value), 1, 0)
            self._descriptor: int = _REQUEST.unpack(_ioctl(chip, 0x07, request))[-1]
        finally:
            os.close(chip)
        os.set_blocking(self._descriptor, False)
        self.flags = flags

    def configure(self, flags: int, value: bool = False) -> None:
        _ioctl(self._descriptor, 0x0D, _config(flags, value))
        self.flags = flags

    def get(self) -> int:
        return int(_VALUES.unpack(_ioctl(self._descriptor, 0x0E, _VALUES.pack(0, 1)))[0])

    def set(self, value: bool) -> None:
        _ioctl(self._descriptor, 0x0F, _VALUES.pack(value, 1))

    def next_edge(self, seconds: float | None, wakeup: int | None = None) -> float | None:
        """The edge's monotonic time; None on a time-out, or if `wakeup` is readable first."""
        waited = [self._descriptor] if wakeup is None else [self._descriptor, wakeup]
        if select.select(waited, [], [], seconds)[0] != [self._descriptor]:
            return None
        return int(_EVENT.unpack(os.read(self._descriptor, _EVENT.size))[0]) / 1e9

    def watch(self, edges: int) -> None:
        """Forgets the edges so far."""
        self.configure(self.flags & ~(RISING | FALLING))
        while self.next_edge(0) is not None:
            pass
        self.configure(self.flags | edges)

    def close(self) -> None:
        self.configure(INPUT)
        os.close(self._descriptor)
