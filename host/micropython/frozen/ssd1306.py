"""For a project with no ssd1306.py of its own. The ESP8266 port has such a module built in."""
import framebuf

from vpanel_board import link, time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

link.say("the project has no ssd1306.py, so vpanel's own is used; put yours in lib/ to test it")


class SSD1306(framebuf.FrameBuffer):  # type: ignore[misc]  # mypy does not know the base
    def __init__(self, width: int, height: int, external_vcc: bool) -> None:
        self.width, self.height, self.pages = width, height, height // 8
        self.external_vcc = external_vcc
        self.buffer = bytearray(width * self.pages)
        super().__init__(self.buffer, width, height, framebuf.MONO_VLSB)
        self.init_display()

    def _commands(self, *values: int) -> None:
        for value in values:
            self.write_cmd(value)

    def init_display(self) -> None:
        self._commands(0xAE, 0xD5, 0x80, 0xA8, self.height - 1, 0xD3, 0, 0x40, 0x20, 0, 0xA1, 0xC8,
                       0xDA, 0x02 if self.width > 2 * self.height else 0x12, 0x81, 0xFF, 0xA4, 0xA6,
                       0x8D, 0x10 if self.external_vcc else 0x14)
        self.fill(0)
        self.show()
        self.poweron()

    def show(self) -> None:
        left = (128 - self.width) // 2
        self._commands(0x21, left, left + self.width - 1, 0x22, 0, self.pages - 1)
        self.write_data(self.buffer)

    def poweron(self) -> None:
        self._commands(0xAF)

    def poweroff(self) -> None:
        self._commands(0xAE)

    def contrast(self, contrast: int) -> None:
        self._commands(0x81, contrast)

    def invert(self, invert: int) -> None:
        self._commands(0xA6 | invert & 1)

    def rotate(self, rotate: int) -> None:
        self._commands(0xA0 | rotate & 1, 0xC0 | (rotate & 1) << 3)


class SSD1306_I2C(SSD1306):
    def __init__(self, width: int, height: int, i2c: "Any", addr: int = 0x3C,
                 external_vcc: bool = False) -> None:
        self.i2c, self.addr = i2c, addr
        super().__init__(width, height, external_vcc)

    def write_cmd(self, value: int) -> None:
        self.i2c.writeto_mem(self.addr, 0x80, bytes([value & 0xFF]))

    def write_data(self, data: bytes) -> None:
        self.i2c.writeto_mem(self.addr, 0x40, data)


class SSD1306_SPI(SSD1306):
    def __init__(self, width: int, height: int, spi: "Any", dc: "Any", res: "Any", cs: "Any",
                 external_vcc: bool = False) -> None:
        self.spi, self.dc, self.res, self.cs = spi, dc, res, cs
        for pin, level in (cs, 1), (dc, 0), (res, 0):
            pin.init(pin.OUT, value=level)
        time.sleep_ms(10)
        res(1)
        super().__init__(width, height, external_vcc)

    def write_cmd(self, value: int) -> None:
        self.write_data(bytes([value & 0xFF]), 0)

    def write_data(self, data: bytes, dc: int = 1) -> None:
        self.spi.init(baudrate=10_000_000)
        self.dc(dc)
        self.cs(0)
        self.spi.write(data)
        self.cs(1)
