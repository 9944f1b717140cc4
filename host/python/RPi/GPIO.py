"""RPi.GPIO on vpanel's GPIO lines. `--map` takes BCM numbers, whatever the mode here."""
from __future__ import annotations

import operator
import warnings
import weakref
from typing import Callable, Sequence

from . import _edges, _registers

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
_NO_BOUNCETIME = -666  # the real default, which gpiozero passes
_PULLED_UP_ON_THE_BOARD = (2, 3)
_ALT0_FUNCTIONS = {**dict.fromkeys((0, 1, 2, 3, 28, 29), I2C), **dict.fromkeys(range(7, 12), SPI),
                   12: HARD_PWM, 13: HARD_PWM, 14: SERIAL, 15: SERIAL}
_EDGES = {RISING: _edges.RISING, FALLING: _edges.FALLING, BOTH: _edges.RISING | _edges.FALLING}

_mode: int | None = None
_warns = True
_has_set_up = False
_directions: dict[int, int] = {}
_detectors: dict[int, _edges.Detector] = {}
_modulators: weakref.WeakValueDictionary[int, PWM] = weakref.WeakValueDictionary()


def _warn(text: str) -> None:
    if _warns:
        warnings.warn(text, RuntimeWarning, stacklevel=3)


def _line(channel: int) -> int:
    channel = operator.index(channel)
    if _mode is None:
        raise RuntimeError("Choose a numbering first: setmode(GPIO.BCM) or setmode(GPIO.BOARD)")
    if channel not in (_BCM_OF_HEADER_PIN if _mode == BOARD else range(_BCM_COUNT)):
        raise ValueError(f"A Raspberry Pi has no channel {channel!r}")
    return _BCM_OF_HEADER_PIN[channel] if _mode == BOARD else channel


def _each(given: int | Sequence[int]) -> list[int]:
    numbers = list(given) if isinstance(given, (list, tuple)) else [given]
    whole = [number for number in numbers if isinstance(number, int)]
    if len(whole) != len(numbers):
        raise ValueError("Channels and values are integers, or lists or tuples of integers")
    return whole


def _line_for(channel: int, *directions: int) -> int:
    line = _line(channel)
    if _directions.get(line) not in directions:
        role = " or ".join("an input" if each == IN else "an output" for each in directions)
        raise RuntimeError(f"Channel {channel} has not been set up as {role}")
    return line


def _check_edge(edge: int, *times: int | None) -> None:
    if edge not in _EDGES:
        raise ValueError("The edge is one of RISING, FALLING and BOTH")
    if any(time is not None and operator.index(time) <= 0 for time in times):
        raise ValueError("bouncetime and timeout are greater than 0")


def _check_callback(callback: object) -> None:
    if not callable(callback):
        raise TypeError("The callback cannot be called")


def _detect(channel: int, edge: int, bouncetime: int | None) -> _edges.Detector:
    try:
        return _edges.Detector(_line(channel), channel, _EDGES[edge], bouncetime)
    except OSError as error:
        raise RuntimeError(f"Failed to add edge detection: {error.strerror}") from None


def _stop_detecting(line: int) -> None:
    if line in _detectors:
        _detectors.pop(line).stop()


def setmode(mode: int) -> None:
    global _mode
    if operator.index(mode) not in (BOARD, BCM) or _mode not in (None, mode):
        raise ValueError("The mode is BOARD or BCM, and stays until cleanup()")
    _mode = mode


def getmode() -> int | None:
    return _mode


def setwarnings(state: bool) -> None:
    global _warns
    _warns = bool(operator.index(state))


def setup(channel: int | Sequence[int], direction: int, pull_up_down: int = PUD_OFF,
          initial: int = -1) -> None:
    global _has_set_up
    direction, initial = operator.index(direction), operator.index(initial)
    channels = _each(channel)
    _has_set_up = True
    if direction not in (IN, OUT) or not PUD_OFF <= operator.index(pull_up_down) <= PUD_UP:
        raise ValueError("The direction is IN or OUT, and the pull PUD_OFF, PUD_UP or PUD_DOWN")
    if (pull_up_down != PUD_OFF) if direction == OUT else (initial != -1):
        raise ValueError("pull_up_down is for inputs, and initial is for outputs")
    for line in map(_line, channels):
        own = _registers.OUTPUT if line in _directions else _registers.INPUT
        if _registers.function(line) not in (_registers.INPUT, own):
            _warn("This channel is already in use; GPIO.setwarnings(False) hides this warning")
        if line in _PULLED_UP_ON_THE_BOARD and pull_up_down != PUD_OFF:
            _warn("This channel has a pull-up resistor on the board")
        if initial in (LOW, HIGH):
            _registers.set_level(line, bool(initial))
        _registers.configure(line, _registers.OUTPUT if direction == OUT else _registers.INPUT,
                             pull_up_down - PUD_OFF)
        _directions[line] = direction


def output(channel: int | Sequence[int], value: int | Sequence[int]) -> None:
    channels, values = _each(channel), _each(value)
    if isinstance(value, int):
        values *= len(channels)
    elif isinstance(channel, int) or len(values) != len(channels):
        raise RuntimeError("Give one value, or as many as there are channels")
    for one, level in zip(channels, values):
        _registers.set_level(_line_for(one, OUT), bool(level))


def input(channel: int) -> int:
    return _registers.level(_line_for(channel, IN, OUT))


def gpio_function(channel: int) -> int:
    line = _line(channel)
    names = {_registers.INPUT: IN, _registers.OUTPUT: OUT,
             _registers.ALT0: _ALT0_FUNCTIONS.get(line, UNKNOWN)}
    return names.get(_registers.function(line), UNKNOWN)


def cleanup(channel: int | Sequence[int] | None = None) -> None:
    global _mode
    channels = [] if channel is None else _each(channel)
    lines = set(_directions)
    if channel is not None and _has_set_up:
        lines &= set(map(_line, channels))
    for line in sorted(lines):
        _stop_detecting(line)
        _registers.configure(line, _registers.INPUT, 0)
        del _directions[line]
    if channel is None and _has_set_up:
        _mode = None
    if not lines:
        _warn("No channel has been set up, so there is nothing to clean up")


def add_event_detect(gpio: int, edge: int, callback: Callable[[int], object] | None = None,
                     bouncetime: int | None = None) -> None:
    if callback is not None:
        _check_callback(callback)
    bouncetime = None if bouncetime == _NO_BOUNCETIME else bouncetime
    line = _line_for(gpio, IN)
    _check_edge(edge, bouncetime)
    if line in _detectors:
        raise RuntimeError(f"Channel {gpio} already has edge detection")
    _detectors[line] = _detect(gpio, edge, bouncetime)
    if callback:
        _detectors[line].callbacks.append(callback)


def add_event_callback(gpio: int, callback: Callable[[int], object]) -> None:
    _check_callback(callback)
    if _line_for(gpio, IN) not in _detectors:
        raise RuntimeError("Call add_event_detect first")
    _detectors[_line(gpio)].callbacks.append(callback)


def remove_event_detect(channel: int) -> None:
    _stop_detecting(_line(channel))


def event_detected(channel: int) -> bool:
    detector = _detectors.get(_line(channel))
    if not detector or not detector.detected:
        return False
    detector.detected = False
    return True


def wait_for_edge(channel: int, edge: int, bouncetime: int | None = None,
                  timeout: int | None = None) -> int | None:
    existing = _detectors.get(_line_for(channel, IN))
    bouncetime = None if bouncetime == _NO_BOUNCETIME else bouncetime
    timeout = None if timeout == -1 else timeout
    _check_edge(edge, bouncetime, timeout)
    if existing and (existing.callbacks or existing.edges != _EDGES[edge]):
        raise RuntimeError(f"Channel {channel} already has other edge detection")
    detector = existing or _detect(channel, edge, bouncetime)
    if existing:
        existing.heard.clear()
    try:
        return channel if detector.heard.wait(timeout and timeout / 1000) else None
    finally:
        if not existing:
            detector.stop()


class PWM:
    """Enough for a backlight: the line is high for as long as the duty cycle is above zero."""

    def __init__(self, channel: int, frequency: float) -> None:
        self._line = _line_for(channel, OUT)
        if self._line in _modulators:
            raise RuntimeError(f"Channel {channel} already has a PWM object")
        self._running = False
        self.ChangeFrequency(frequency)
        _modulators[self._line] = self

    def start(self, dutycycle: float) -> None:
        self._running = True
        self.ChangeDutyCycle(dutycycle)

    def ChangeDutyCycle(self, dutycycle: float) -> None:
        if not 0 <= dutycycle <= 100:
            raise ValueError("The duty cycle is from 0 to 100")
        if self._running:
            _registers.set_level(self._line, dutycycle > 0)

    def ChangeFrequency(self, frequency: float) -> None:
        if frequency <= 0:
            raise ValueError("The frequency is above 0")

    def stop(self) -> None:
        self.ChangeDutyCycle(0)
        self._running = False
        _modulators.pop(self._line, None)
