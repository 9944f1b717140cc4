"""What is particular to the RP2040. Its PIO is not emulated."""
from vpanel_board import clock, link


def bootsel_button() -> int:
    clock.poll()
    return 0


def country(code: str = "") -> str:
    return code or "XX"


def __getattr__(name: str) -> None:
    link.lacks("rp2", name)
