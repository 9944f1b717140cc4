"""What the usual boot.py of an ESP board calls."""


def osdebug(*_: object) -> None:
    """There are no messages of the system."""


def flash_size() -> int:
    return 4 << 20
