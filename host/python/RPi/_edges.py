"""The edges of one line of /dev/gpiochip0, by version 2 of the interface in linux/gpio.h."""
from __future__ import annotations

import fcntl
import os
import select
import struct
import threading
import traceback
from typing import Callable

RISING, FALLING = 0x10, 0x20

_INPUT = 0x4
_REQUEST = struct.Struct("=I252x 32s Q264x I24x i")
_GET_LINE = 3 << 30 | _REQUEST.size << 16 | 0xB407
_EVENT = struct.Struct("=Q40x")
_one_callback_at_a_time = threading.Lock()


class Detector:
    """Holds the line, and hears its edges in a thread of its own."""

    def __init__(self, line: int, channel: int, edges: int, bouncetime: int | None) -> None:
        chip = os.open("/dev/gpiochip0", os.O_RDWR)
        try:
            request = _REQUEST.pack(line, b"RPi.GPIO", _INPUT | edges, 1, 0)
            self._events: int = _REQUEST.unpack(fcntl.ioctl(chip, _GET_LINE, request))[-1]
        finally:
            os.close(chip)
        self.edges, self.bouncetime = edges, bouncetime
        self.callbacks: list[Callable[[int], object]] = []
        self.detected = False
        self.heard = threading.Event()
        self._waiting = threading.Lock()
        self._stopped = False
        self._wakeup, self._waker = os.pipe()
        threading.Thread(target=self._run, args=(channel,), daemon=True).start()

    def _next_edge(self) -> float | None:
        """Its time in milliseconds, or None after stop()."""
        with self._waiting:
            files = [self._events, self._wakeup]
            if self._stopped or select.select(files, [], [])[0] != [self._events]:
                return None
            return int(_EVENT.unpack(os.read(self._events, _EVENT.size))[0]) / 1e6

    def _run(self, channel: int) -> None:
        last = float("-inf")
        while (time := self._next_edge()) is not None:
            if time - last < (self.bouncetime or 0):
                continue
            last = time
            self.detected = True
            self.heard.set()
            with _one_callback_at_a_time:
                for callback in list(self.callbacks):
                    try:
                        callback(channel)
                    except Exception:
                        traceback.print_exc()

    def stop(self) -> None:
        """Waits until the thread releases the line, but not for a callback, which may call this."""
        self._stopped = True
        self.callbacks.clear()
        os.write(self._waker, b"\0")
        with self._waiting:
            for file in self._wakeup, self._waker, self._events:
                os.close(file)
