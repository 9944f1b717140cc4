"""No sensor is attached."""
import uerrno

from vpanel_board import clock


class DHT11:
    def __init__(self, pin: object) -> None:
        self.pin = pin

    def measure(self) -> None:
        clock.sleep(270 * clock.MS)
        raise OSError(uerrno.ETIMEDOUT)

    def temperature(self) -> int:
        return 0

    humidity = temperature


DHT22 = DHT11
