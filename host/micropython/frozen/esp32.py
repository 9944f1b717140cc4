"""The sensors and wake-up sources of an ESP32."""
from vpanel_board import link

WAKEUP_ALL_LOW, WAKEUP_ANY_HIGH = False, True


def raw_temperature() -> int:
    """In degrees Fahrenheit."""
    return 113


def mcu_temperature() -> int:
    return 45


def hall_sensor() -> int:
    return 0


def wake_on_ext0(*arguments: object, **named: object) -> None:
    """Deep sleep ends the run, so nothing wakes the board."""


wake_on_ext1 = wake_on_touch = wake_on_ext0


def __getattr__(name: str) -> None:
    link.lacks("esp32", name)
