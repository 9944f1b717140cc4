"""No sensor is attached."""
import onewire


class DS18X20:
    def __init__(self, bus: onewire.OneWire) -> None:
        self.ow, self.scan = bus, bus.scan

    def convert_temp(self, rom: object = None) -> None:
        self.ow.reset(True)

    read_temp = convert_temp
