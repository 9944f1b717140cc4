"""The module `machine`, for programs written for the ESP32, ESP8266 and RP2 ports."""
from . import clock, link, time
from .buses import I2C, SPI, SoftI2C, SoftSPI  # noqa: F401
from .pins import Pin, Signal  # noqa: F401

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

PWRON_RESET, HARD_RESET, WDT_RESET, DEEPSLEEP_RESET, SOFT_RESET = 1, 2, 3, 4, 5
IDLE, SLEEP, DEEPSLEEP = 1, 2, 4
PIN_WAKE, EXT0_WAKE, EXT1_WAKE, TIMER_WAKE, TOUCHPAD_WAKE, ULP_WAKE = 2, 2, 3, 4, 5, 6

_NOT_EMULATED = ("mem8", "mem16", "mem32", "I2S", "I2CTarget", "SDCard", "USBDevice", "CAN",
                 "Counter", "Encoder")
_hertz = 160_000_000


class Timer:
    ONE_SHOT, PERIODIC = 0, 1

    def __init__(self, id: int = -1, **settings: "Any") -> None:
        self._id = id
        if settings:
            self.init(**settings)

    def init(self, *, mode: int = PERIODIC, freq: float = 0, period: int = 0xFFFFFFFF,
             tick_hz: int = 1000, callback: "Any" = None, hard: bool = False) -> None:
        delay = max(int(clock.SECOND / freq if freq else period * clock.SECOND // tick_hz),
                    10 * clock.CALL_TIME)
        self.deinit()
        if callback:
            clock.set_alarm(self._key(), delay, delay if mode == Timer.PERIODIC else 0,
                            lambda _: callback(self))

    def _key(self) -> object:
        """All the objects for one hardware timer are the same timer."""
        return self._id if self._id >= 0 else self

    def deinit(self) -> None:
        clock.cancel_alarm(self._key())


class _Unconnected:
    """A peripheral that keeps its settings, and has no other effect."""

    def __init__(self, *arguments: object, **settings: "Any") -> None:
        self._settings = settings

    def init(self, *arguments: object, **settings: "Any") -> None:
        self._settings.update(settings)

    def deinit(self) -> None:
        self._settings.clear()

    def _setting(self, name: str, value: int | None, default: int = 0) -> "Any":
        clock.poll()
        if value is None:
            return self._settings.get(name, default)
        self._settings[name] = value


class ADC(_Unconnected):
    """An open input reads 0. Channel 4 of an RP2040 measures 27 degrees Celsius."""
    ATTN_0DB, ATTN_2_5DB, ATTN_6DB, ATTN_11DB = 0, 1, 2, 3
    WIDTH_9BIT, WIDTH_10BIT, WIDTH_11BIT, WIDTH_12BIT, WIDTH_13BIT = 9, 10, 11, 12, 13
    CORE_TEMP = 4

    def __init__(self, source: object, **settings: "Any") -> None:
        super().__init__(**settings)
        self._volts = 0.706 if source == ADC.CORE_TEMP else 0

    def read_u16(self) -> int:
        clock.poll()
        return int(self._volts / 3.3 * 65535)

    def read(self) -> int:
        return self.read_u16() >> 4

    def read_uv(self) -> int:
        return self.read_u16() * 3300_000 // 65535

    atten = width = _Unconnected.init


class PWM(_Unconnected):
    def freq(self, value: int | None = None) -> "Any":
        return self._setting("freq", value, 5000)

    def duty(self, value: int | None = None) -> "Any":
        return self._setting("duty", value)

    def duty_u16(self, value: int | None = None) -> "Any":
        return self._setting("duty_u16", value)

    def duty_ns(self, value: int | None = None) -> "Any":
        return self._setting("duty_ns", value)


class DAC(_Unconnected):
    write = _Unconnected.init


class WDT(_Unconnected):
    feed = _Unconnected.init


class TouchPad(_Unconnected):
    config = _Unconnected.init

    def read(self) -> "Any":
        return self._setting("untouched", None, 600)


class UART(_Unconnected):
    """Nothing arrives, and what is written goes nowhere."""
    flush = irq = sendbreak = _Unconnected.init

    def any(self) -> int:
        clock.poll()
        return 0

    def read(self, *arguments: object) -> None:
        clock.poll()

    readline = readinto = read

    def write(self, buffer: bytes) -> int:
        clock.poll()
        return len(buffer)


class RTC(_Unconnected):
    ALARM0 = 0
    _memory = b""
    irq = alarm = _Unconnected.init

    def datetime(self, date: "Any" = None) -> "Any":
        if date is None:
            now = time.gmtime()
            return now[:3] + (now[6],) + now[3:6] + (0,)
        time.start_ns = time.mktime(tuple(date[:3]) + tuple(date[4:7])) * clock.SECOND - clock.now

    def memory(self, data: "Any" = None) -> "Any":
        if data is None:
            return RTC._memory
        RTC._memory = data.encode() if isinstance(data, str) else bytes(data)


def freq(hertz: int | None = None, peripheral_hertz: int = 0) -> int | None:
    global _hertz
    _hertz = hertz or _hertz
    return None if hertz else _hertz


def unique_id() -> bytes:
    return b"\x02\x00\x00\xC0\xFF\xEE"


def reset_cause() -> int:
    return PWRON_RESET


def wake_reason() -> int:
    return 0


def idle() -> None:
    clock.sleep(clock.MS, wakes=True)


def lightsleep(ms: int | None = None) -> None:
    clock.sleep(clock.NEVER // 2 if ms is None else ms * clock.MS, wakes=ms is None)


def reset(*_: object) -> None:
    link.say("the program resets the board or sends it to deep sleep, which ends the run")
    clock.finish(0)


sleep, soft_reset, deepsleep, bootloader = lightsleep, reset, reset, reset


def disable_irq() -> bool:
    before, clock.is_masked = clock.is_masked, True
    return before


def enable_irq(state: bool = False) -> None:
    clock.is_masked = state
    clock.sleep(0)


def time_pulse_us(pin: Pin, level: int, timeout_us: int = 1000_000) -> int:
    for result, waits_while in (-2, not level), (-1, bool(level)):
        start = clock.now
        while bool(pin.value()) == waits_while:
            if clock.now - start >= timeout_us * clock.US:
                return result
    return (clock.now - start) // clock.US


def bitstream(pin: Pin, encoding: int, timing: tuple[int, ...], data: bytes) -> None:
    clock.spend(len(data) * 8 * (timing[0] + timing[1]))


def __getattr__(name: str) -> None:
    if name in _NOT_EMULATED:
        link.lacks("machine", name)
    raise AttributeError("'module' object has no attribute '%s'" % name)


link.ask("wires")
