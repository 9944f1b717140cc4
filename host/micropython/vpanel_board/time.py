"""The module `time`, on virtual time. The clock starts in 2021, as that of a Pico does."""
import utime

from . import clock

_PERIOD = 1 << 30
start_ns = 1609459200 * clock.SECOND


def sleep(seconds: float) -> None:
    clock.sleep(int(seconds * clock.SECOND) + clock.CALL_TIME)


def sleep_ms(ms: int) -> None:
    clock.sleep(_whole(ms) * clock.MS + clock.CALL_TIME)


def sleep_us(us: int) -> None:
    clock.sleep(_whole(us) * clock.US + clock.CALL_TIME)


def _whole(number: int) -> int:
    if not isinstance(number, int):
        raise TypeError("can't convert %s to int" % type(number).__name__)
    return number


def ticks_ms() -> int:
    clock.poll()
    return clock.now // clock.MS % _PERIOD


def ticks_us() -> int:
    clock.poll()
    return clock.now // clock.US % _PERIOD


def ticks_add(ticks: int, delta: int) -> int:
    return (ticks + delta) % _PERIOD


def ticks_diff(later: int, earlier: int) -> int:
    return (later - earlier + _PERIOD // 2) % _PERIOD - _PERIOD // 2


def time_ns() -> int:
    clock.poll()
    return start_ns + clock.now


def time() -> int:
    return time_ns() // clock.SECOND


def gmtime(seconds: int | None = None) -> tuple[int, ...]:
    return tuple(utime.gmtime(time() if seconds is None else seconds)[:8])


def mktime(date: tuple[int, ...]) -> int:
    year, month = divmod(date[0] * 12 + date[1] - 3, 12)  # years that start in March
    days = year * 365 + year // 4 - year // 100 + year // 400 + (153 * month + 2) // 5 + date[2]
    return (days - 719469) * 86400 + date[3] * 3600 + date[4] * 60 + date[5]


localtime, ticks_cpu = gmtime, ticks_us
