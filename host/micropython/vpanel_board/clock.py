"""Virtual time in nanoseconds, and what it drives: timers, interrupt handlers and threads."""
import _thread
import micropython
import usys
import utime

from . import call_chain, link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

US, MS, SECOND = 1000, 1000_000, 1000_000_000
NEVER = 1 << 61
CALL_TIME = 10 * US  # what a call of a method takes on a board
_SHORT_STALL, _LONG_STALL = 0.05, 1.0  # seconds of processor time

now = 0
is_masked = False  # by machine.disable_irq
has_handlers = False  # on pins
handled = 0  # how many callbacks have run

_horizon = _due = _polling_since = 0
_has_sent = _is_in_handler = False
_alarms: "dict[Any, tuple[int, int, Callable[[Any], object]]]" = {}  # time, period and callback
_pending: "list[tuple[Callable[[Any], object], Any]]" = []
_sleepers: "list[tuple[int, Any]]" = []  # the other threads: when each wakes, and its lock
_stall = (0, 0.0)


def has_work() -> bool:
    return bool(_alarms or _sleepers or has_handlers)


def interrupt(callback: "Callable[[Any], object]", argument: object) -> None:
    global _due
    _pending.append((callback, argument))
    _due = 0


def set_alarm(owner: object, delay: int, period: int, callback: "Callable[[Any], object]") -> None:
    global _due
    _alarms[owner] = (now + delay, period, callback)
    _due = 0


def cancel_alarm(owner: object) -> None:
    _alarms.pop(owner, None)


def _run_handlers() -> None:
    global _is_in_handler, handled
    for owner, (time, period, callback) in list(_alarms.items()):
        if time <= now:
            _pending.append((callback, owner))
            _alarms[owner] = (now + period - (now - time) % (period or 1), period, callback)
            if not period:
                del _alarms[owner]
    _is_in_handler = True
    try:
        for _ in range(len(_pending)):
            callback, argument = _pending.pop(0)
            handled += 1
            try:
                callback(argument)
            except Exception as error:
                usys.print_exception(error)
    finally:
        _is_in_handler = False


def _next_alarm() -> int:
    if _is_in_handler or is_masked:
        return NEVER
    return now if _pending else min([alarm[0] for alarm in _alarms.values()] + [NEVER])


def _wait(end: int, wakes: bool) -> None:
    global now, _horizon, _has_sent, _due
    before = handled
    while True:
        target = max(now, min(end, _next_alarm()))
        if target >= _horizon or (_has_sent and target - now >= MS):
            _, reached, horizon = link.ask("idle %d" % target)
            target, _horizon, _has_sent = int(reached), int(horizon), False
        now = max(now, target)
        if _next_alarm() <= now:
            _run_handlers()
        if now >= end or (wakes and handled != before):
            break
    _due = min([_horizon, now + MS if _is_in_handler or is_masked else _next_alarm()] +
               [sleeper[0] + MS for sleeper in _sleepers])


def _hand_over() -> None:
    _sleepers.sort(key=lambda sleeper: sleeper[0])
    time, lock = _sleepers.pop(0)
    _wait(time, False)
    lock.release()


def _join_sleepers(time: int) -> "Any":
    lock = _thread.allocate_lock()
    lock.acquire()
    _sleepers.append((time, lock))
    return lock


def sleep(duration: int, wakes: bool = False) -> None:
    """With `wakes`, a callback ends it early. Threads take turns here, so only one runs."""
    global _polling_since
    end = now + max(duration, 0)
    if _sleepers and not _is_in_handler:
        lock = _join_sleepers(min(end, now + 10 * MS) if wakes else end)
        _hand_over()
        lock.acquire()
    else:
        _wait(end, wakes)
    _polling_since = now


def start_thread(function: "Callable[[], object]") -> int:
    def run() -> None:
        lock.acquire()
        try:
            function()
        except Exception as error:
            usys.print_exception(error)
        finally:
            _hand_over()

    global _due
    lock, _due = _join_sleepers(now), 0
    return int(_thread.start_new_thread(run, ()) or 0)


def send(line: str) -> None:
    global _has_sent
    _has_sent = True
    link.send_traffic(now, line)


def spend(duration: int) -> None:
    global now, _polling_since
    _polling_since = now = now + duration + CALL_TIME
    if now >= _due:
        sleep(0)


def poll() -> None:
    """For a call that only looks. The longer a loop does nothing else, the larger are its steps."""
    global now, _polling_since
    since = _polling_since
    now += min(CALL_TIME + (now - since >> 6), MS)
    if now >= _due:
        sleep(0)
        _polling_since = since


def finish(status: int) -> None:
    link.send("at %d" % now)
    link.ask("sync")
    link.exit_now(status)


def _check_for_stall(_: object) -> None:
    """A loop that calls nothing of the board, such as one that waits for a flag, takes time too."""
    global _stall
    used = utime.clock()
    if now != _stall[0] or link.is_asking:
        _stall = (now, used)
    elif call_chain.is_in_empty_loop():
        sleep(NEVER // 2)
    elif used - _stall[1] > _SHORT_STALL:
        sleep(200 * MS if used - _stall[1] > _LONG_STALL else 5 * MS)
        _stall = (now, _stall[1])


def _watch() -> None:
    while True:
        utime.sleep_ms(5)
        try:
            micropython.schedule(_check_for_stall, None)
        except RuntimeError:  # the queue is full
            pass


_thread.start_new_thread(_watch, ())
