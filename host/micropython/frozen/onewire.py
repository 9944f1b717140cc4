"""A 1-Wire bus with nothing on it."""
from vpanel_board import clock


class OneWireError(Exception):
    pass


class OneWire:
    def __init__(self, pin: object) -> None:
        self.pin = pin

    def reset(self, required: bool = False) -> bool:
        clock.spend(clock.MS)
        if required:
            raise OneWireError
        return False

    def scan(self) -> list[bytes]:
        self.reset()
        return []
