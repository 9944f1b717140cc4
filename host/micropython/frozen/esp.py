"""What the usual boot.py of an ESP board calls."""
from vpanel_board import link


def osdebug(*_: object) -> None:
    """There are no messages of the system."""


def flash_size() -> int:
    return 4 << 20


def __getattr__(name: str) -> None:
    link.lacks("esp", name)
