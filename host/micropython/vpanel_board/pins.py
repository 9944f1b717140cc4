"""machine.Pin and machine.Signal."""
from . import clock, link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

_KEEP = -1
changes = 0  # of any output


class _Pad:
    """What all the objects for one pin share."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.mode, self.pull, self.latch = Pin.IN, _KEEP, 0
        self.own = self.outside = "z"
        self.level, self.trigger = 1, 0
        self.was_driven = False
        self.synced = 0
        self.handler: "Callable[[Any], object] | None" = None
        self.pin: object = None

    def update(self) -> None:
        """Reports a new output, and detects an edge."""
        global changes
        is_low = self.mode != Pin.IN and not self.latch
        own = "0" if is_low else "1" if self.mode == Pin.OUT else "z"
        if own != self.own:
            self.own, self.was_driven = own, True
            changes += 1
            clock.send("gpio " + self.name + " " + own)
        drive = own if own != "z" else self.outside
        level = int(drive == "1" if drive != "z" else self.pull != Pin.PULL_DOWN)
        edge = Pin.IRQ_RISING if level else Pin.IRQ_FALLING
        if self.handler and level != self.level and self.trigger & edge:
            clock.interrupt(self.handler, self.pin)
        self.level = level

    def flags(self) -> int:
        return self.trigger & (Pin.IRQ_RISING if self.level else Pin.IRQ_FALLING)


_pads: dict[str, _Pad] = {}


def _pad_named(name: str) -> _Pad:
    name = name.upper()
    for prefix in "GPIO", "GP", "D":
        if name.startswith(prefix) and name[len(prefix):].isdigit():
            name = name[len(prefix):]
    if name not in _pads:
        _pads[name] = _Pad(name)
    return _pads[name]


class _PinNames:
    def __getattr__(self, name: str) -> "Pin":
        return Pin(name)


class Pin:
    IN, OUT, OPEN_DRAIN, ALT = 0, 1, 2, 3
    PULL_UP, PULL_DOWN, PULL_HOLD = 1, 2, 4
    IRQ_FALLING, IRQ_RISING = 4, 8
    WAKE_LOW, WAKE_HIGH = 16, 32
    DRIVE_0, DRIVE_1, DRIVE_2, DRIVE_3 = 0, 1, 2, 3
    board = cpu = _PinNames()

    def __init__(self, id: "int | str | Pin", *settings: "Any", **named: "Any") -> None:
        if isinstance(id, Pin):
            self._pad: _Pad = id._pad
        elif (0 <= id <= 54 if isinstance(id, int) else
              isinstance(id, str) and id.split() == [id] and "#" not in id and len(id) < 24):
            self._pad = _pad_named(str(id))
        else:
            raise ValueError("invalid pin")
        Pin.init(self, *settings, **named)

    def init(self, mode: int | None = None, pull: int | None = _KEEP, *, value: object = None,
             drive: int = 0, alt: int = 0, hold: bool = False) -> None:
        pad = self._pad
        if mode is not None and mode != _KEEP:
            pad.mode = mode if mode in (Pin.OUT, Pin.OPEN_DRAIN) else Pin.IN
        if pull != _KEEP:
            pad.pull = pull or 0
        if value is not None:
            pad.latch = int(bool(value))
        pad.update()
        clock.spend(0)

    def value(self, level: object = _Pad) -> int | None:
        pad = self._pad
        if level is not _Pad:
            pad.latch = 1 if level else 0
            pad.update()
            clock.spend(0)
            return None
        if pad.was_driven and pad.own == "z" and pad.synced != changes:  # it may be SDA
            pad.synced = changes
            link.ask("sync")
        clock.poll()
        return pad.level

    __call__ = value

    def on(self) -> None:
        Pin.value(self, 1)

    def off(self) -> None:
        Pin.value(self, 0)

    high, low = on, off

    def toggle(self) -> None:
        Pin.value(self, not self._pad.latch)

    def irq(self, handler: "Any" = _Pad, trigger: int = IRQ_FALLING | IRQ_RISING,
            *more: object, **named: object) -> _Pad:
        pad = self._pad
        if handler is not _Pad:
            pad.handler, pad.trigger, pad.pin = handler, trigger or 0, self
            clock.has_handlers = any(each.handler for each in _pads.values())
        return pad

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Pin) and other._pad is self._pad

    def __hash__(self) -> int:
        return hash(self._pad.name)

    def __repr__(self) -> str:
        return "Pin(%s)" % self._pad.name


class Signal:
    def __init__(self, pin: "Any", *settings: "Any", invert: bool = False, **named: "Any") -> None:
        self._pin, self._invert = Pin(pin, *settings, **named), invert

    def value(self, level: object = None) -> int | None:
        if level is None:
            return int(self._pin.value() != self._invert)
        return self._pin.value(bool(level) != self._invert)

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)


def _driven_from_outside(name: str, level: str) -> None:
    pad = _pad_named(name)
    pad.outside = level
    pad.update()


link.listeners["gpio"] = _driven_from_outside
