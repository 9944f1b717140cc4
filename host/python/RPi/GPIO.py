"""RPi.GPIO on vpanel's GPIO lines. `--map` takes BCM numbers, whatever the mode here."""
from __future__ import annotations

import os
import threading
import traceback
from typing import Callable, Sequence

from . import _line

LOW, HIGH = 0, 1
OUT, IN = 0, 1
UNKNOWN, SERIAL, SPI, I2C, HARD_PWM = -1, 40, 41, 42, 43
BOARD, BCM = 10, 11
PUD_OFF, PUD_DOWN, PUD_UP = 20, 21, 22
RISING, FALLING, BOTH = 31, 32, 33
VERSION = "0.7.1"
RPI_REVISION = 3
RPI_INFO = {"P1_REVISION": 3, "REVISION": "a02082", "TYPE": "Pi 3 Model B",
            "MANUFACTURER": "vpanel", "PROCESSOR": "BCM2837", "RAM": "1G"}

_BCM_OF_HEADER_PIN = {
    3: 2, 5: 3, 7: 4, 8: 14, 10: 15, 11: 17, 12: 18, 13: 27, 15: 22, 16: 23, 18: 24, 19: 10, 21: 9,
    22: 25, 23: 11, 24: 8, 26: 7, 27: 0, 28: 1, 29: 5, 31: 6, 32: 12, 33: 13, 35: 19, 36: 16,
    37: 26, 38: 20, 40: 21}
_BCM_COUNT = 54
_PULLS = {PUD_OFF: 0, PUD_DOWN: _line.PULL_DOWN, PUD_UP: _line.PULL_UP}
_EDGES = {RISING: _line.RISING, FALLING: _line.FALLING, BOTH: _line.RISING | _line.FALLING}

_mode: int | None = None
_lines: dict[int, _line.Line] = {}
_latches: dict[int, bool] = {}
_detectors: dict[int, _Detector] = {}
_one_callback_at_a_time = threading.Lock()


class _Detector:
    def __init__(self, channel: int, line: _line.Line, bounce_seconds: float) -> None:
        self.callbacks: list[Callable[[int], object]] = []
        self.detected = False
        self._waiting = threading.Lock()
        self._stopped = False
        self._wakeup, self._waker = os.pipe()
        self.thread = threading.Thread(target=self._run, args=(channel, line, bounce_seconds),
                                       daemon=True)

    def _next_edge(self, line: _line.Line) -> float | None:
        with self._waiting:
            try:
                return None if self._stopped else line.next_edge(None, self._wakeup)
            except OSError:  # the run is over
                return None

    def _run(self, channel: int, line: _line.Line, bounce_seconds: float) -> None:
        last = -bounce_seconds
        while (time := self._next_edge(line)) is not None:
            if time - last < bounce_seconds:
                continue
            last = time
            self.detected = True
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
            os.close(self._wakeup)
            os.close(self._waker)


def _offset(channel: int) -> int:
    if _mode is None:
        raise RuntimeError("Choose a numbering first: setmode(GPIO.BCM) or setmode(GPIO.BOARD)")
    if channel not in (_BCM_OF_HEADER_PIN if _mode == BOARD else range(_BCM_COUNT)):
        raise ValueError(f"A Raspberry Pi has no channel {channel!r}")
    return _BCM_OF_HEADER_PIN[channel] if _mode == BOARD else int(channel)


def _each(given: int | Sequence[int]) -> list[int]:
    return list(given) if isinstance(given, Sequence) else [given]


def _line_for(channel: int, direction: int) -> _line.Line:
    line = _lines.get(_offset(channel))
    if not line or not line.flags & direction:
        role = {_line.INPUT: " as an input", _line.OUTPUT: " as an output"}.get(direction, "")
        raise RuntimeError(f"Channel {channel} has not been set up{role}")
    return line


def _input_without_detector(channel: int, edge: int) -> _line.Line:
    line = _line_for(channel, _line.INPUT)
    if edge not in _EDGES:
        raise ValueError("The edge is one of RISING, FALLING and BOTH")
    if _offset(channel) in _detectors:
        raise RuntimeError(f"Channel {channel} already has edge detection")
    return line


def _stop_detecting(offset: int) -> None:
    if offset in _detectors:
        _detectors.pop(offset).stop()
        _lines[offset].watch(0)


def setmode(mode: int) -> None:
    global _mode
    if mode not in (BOARD, BCM) or _mode not in (None, mode):
        raise ValueError("The mode is BOARD or BCM, and stays until cleanup()")
    _mode = mode


def getmode() -> int | None:
    return _mode


def setwarnings(state: bool) -> None:
    """There are no warnings to turn off."""


def setup(channel: int | Sequence[int], direction: int, pull_up_down: int = PUD_OFF,
          initial: int = -1) -> None:
    if direction not in (IN, OUT) or pull_up_down not in _PULLS:
        raise ValueError("The direction is IN or OUT, and the pull PUD_OFF, PUD_UP or PUD_DOWN")
    if (pull_up_down != PUD_OFF) if direction == OUT else (initial != -1):
        raise ValueError("pull_up_down is for inputs, and initial is for outputs")
    flags = _line.OUTPUT if direction == OUT else _line.INPUT | _PULLS[pull_up_down]
    for offset in map(_offset, _each(channel)):
        if initial in (LOW, HIGH):
            _latches[offset] = bool(initial)
        level = _latches.get(offset, False)
        if direction == OUT:
            _stop_detecting(offset)
        if offset in _lines:
            _lines[offset].configure(flags | _lines[offset].flags & _EDGES[BOTH], level)
        else:
            _lines[offset] = _line.Line(offset, flags, level)


def output(channel: int | Sequence[int], value: int | Sequence[int]) -> None:
    channels = _each(channel)
    values = list(value) if isinstance(value, Sequence) else [value] * len(channels)
    if len(values) != len(channels):
        raise RuntimeError("Give one value, or as many as there are channels")
    for one, level in zip(channels, map(bool, values)):
        line = _line_for(one, _line.OUTPUT)
        if _latches.get(_offset(one), False) != level:
            _latches[_offset(one)] = level
            line.set(level)


def input(channel: int) -> int:
    return _line_for(channel, _line.INPUT | _line.OUTPUT).get()


def gpio_function(channel: int) -> int:
    line = _lines.get(_offset(channel))
    return OUT if line and line.flags & _line.OUTPUT else IN


def cleanup(channel: int | Sequence[int] | None = None) -> None:
    global _mode
    chosen = _lines if channel is None or _mode is None else map(_offset, _each(channel))
    for offset in _lines.keys() & set(chosen):
        _stop_detecting(offset)
        _lines.pop(offset).close()
    if channel is None:
        _mode = None


def add_event_detect(gpio: int, edge: int, callback: Callable[[int], object] | None = None,
                     bouncetime: int | None = None) -> None:
    line = _input_without_detector(gpio, edge)
    line.watch(_EDGES[edge])
    detector = _detectors[_offset(gpio)] = _Detector(gpio, line, (bouncetime or 0) / 1000)
    if callback:
        detector.callbacks.append(callback)
    detector.thread.start()


def add_event_callback(gpio: int, callback: Callable[[int], object]) -> None:
    if _offset(gpio) not in _detectors:
        raise RuntimeError("Call add_event_detect first")
    _detectors[_offset(gpio)].callbacks.append(callback)


def remove_event_detect(channel: int) -> None:
    _stop_detecting(_offset(channel))


def event_detected(channel: int) -> bool:
    detector = _detectors.get(_offset(channel))
    if not detector or not detector.detected:
        return False
    detector.detected = False
    return True


def wait_for_edge(channel: int, edge: int, bouncetime: int | None = None,
                  timeout: int | None = None) -> int | None:
    line = _input_without_detector(channel, edge)
    line.watch(_EDGES[edge])
    try:
        seconds = None if timeout is None or timeout < 0 else timeout / 1000
        return None if line.next_edge(seconds) is None else channel
    finally:
        line.watch(0)


class PWM:
    """Enough for a backlight: the line is high for as long as the duty cycle is above zero."""

    def __init__(self, channel: int, frequency: float) -> None:
        _line_for(channel, _line.OUTPUT)
        self._channel = channel
        self._running = False
        self.ChangeFrequency(frequency)

    def start(self, dutycycle: float) -> None:
        self._running = True
        self.ChangeDutyCycle(dutycycle)

    def ChangeDutyCycle(self, dutycycle: float) -> None:
        if not 0 <= dutycycle <= 100:
            raise ValueError("The duty cycle is from 0 to 100")
        if self._running and _mode is not None and gpio_function(self._channel) == OUT:
            output(self._channel, dutycycle > 0)

    def ChangeFrequency(self, frequency: float) -> None:
        if frequency <= 0:
            raise ValueError("The frequency is above 0")

    def stop(self) -> None:
        self.ChangeDutyCycle(0)
        self._running = False
