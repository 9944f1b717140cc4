"""machine.I2C and machine.SPI. The panel is on every bus, whichever pins it has."""
import ubinascii
import uerrno

from . import clock, link, pins

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_BYTES_IN_A_LINE = 4096
_settings: dict[str, object] = {}  # the last line of each kind
_acknowledged = (-1, 0)  # an address, and the count of pin changes then
_has_spi_neighbours = False


def _choose(kind: str, value: object) -> None:
    if _settings.get(kind) != value:
        _settings[kind] = value
        link.send("%s %s%s" % (kind, value, "" if kind == "spi-bus" else "Hz"))


def _hex(buffer: "Any") -> str:
    """Raises TypeError for what is no buffer, as a board does."""
    return str(ubinascii.hexlify(buffer, " "), "ascii")


def _send(first: str, further: str, text: str) -> None:
    for at in range(0, len(text) or 1, 3 * _BYTES_IN_A_LINE):
        clock.send((further if at else first) + text[at:at + 3 * _BYTES_IN_A_LINE])


def _fill(buffer: "Any", words: list[str]) -> None:
    for at, word in enumerate(words[1:len(buffer) + 1]):
        buffer[at] = int(word, 16)


def _answers(address: int) -> bool:
    global _acknowledged
    if _acknowledged != (address, pins.changes):
        link.send("at %d" % clock.now)
        if link.ask("probe %02X" % address) != ["ack"]:
            return False
        _acknowledged = (address, pins.changes)
    return True


class I2C:
    def __init__(self, *arguments: "Any", **named: "Any") -> None:
        self._id = arguments[0] if arguments and isinstance(arguments[0], int) else 0
        self._hertz, self._open = 400_000, bytearray()
        self.init(*arguments[1:], **named)

    def init(self, *arguments: object, id: object = None, scl: object = None, sda: object = None,
             freq: int = 0, timeout: int = 0) -> None:
        self._hertz = max(int(freq or self._hertz), 1)

    def deinit(self) -> None:
        """The pins stay as they are."""

    def __repr__(self) -> str:
        return "I2C(%d, freq=%d)" % (self._id, self._hertz)

    def _spend(self, count: int) -> None:
        clock.spend((count + 1) * 9 * clock.SECOND // self._hertz)

    def _write(self, address: int, text: str) -> int:
        _choose("clock i2c", self._hertz)
        address &= 0x7F
        is_there, count = _answers(address), (len(text) + 1) // 3
        _send("i2c %02X " % address, "i2c-more %02X " % address, text)
        self._spend(count)
        if not is_there:
            raise OSError(uerrno.ENODEV)
        return count

    def scan(self) -> list[int]:
        found = [address for address in range(0x08, 0x78) if _answers(address)]
        self._spend(0x70)
        return found

    def writeto(self, address: int, buffer: "Any", stop: bool = True) -> int:
        return self._write(address, _hex(buffer))

    def writevto(self, address: int, vector: "Any", stop: bool = True) -> int:
        return self._write(address, " ".join([text for text in map(_hex, vector) if text]))

    def writeto_mem(self, address: int, at: int, buffer: "Any", *, addrsize: int = 8) -> None:
        self.writevto(address, ((at % (1 << addrsize)).to_bytes(addrsize // 8, "big"), buffer))

    def readfrom_into(self, address: int, buffer: "Any", stop: bool = True) -> None:
        if not len(buffer):
            self._write(address, "")
            return
        _choose("clock i2c", self._hertz)
        clock.send("i2c-read %02X %d" % (address & 0x7F, len(buffer)))
        words = link.answer()
        self._spend(len(buffer))
        if words[0] != "=":
            raise OSError(uerrno.ENODEV)
        _fill(buffer, words)

    def readfrom(self, address: int, count: int, stop: bool = True) -> bytes:
        buffer = bytearray(count)
        self.readfrom_into(address, buffer)
        return bytes(buffer)

    def readfrom_mem_into(self, address: int, at: int, buffer: "Any", *, addrsize: int = 8) -> None:
        self.writeto_mem(address, at, b"", addrsize=addrsize)
        self.readfrom_into(address, buffer)

    def readfrom_mem(self, address: int, at: int, count: int, *, addrsize: int = 8) -> bytes:
        self.writeto_mem(address, at, b"", addrsize=addrsize)
        return self.readfrom(address, count)

    # A transfer in single steps is collected, and sent at its end.
    def stop(self) -> None:
        sent, self._open = self._open, bytearray()
        try:
            if sent and not sent[0] & 1:
                self.writeto(sent[0] >> 1, sent[1:])
        except OSError:  # write() has reported the missing ACKs
            pass

    start = stop

    def write(self, buffer: "Any") -> int:
        self._open.extend(buffer)
        return len(buffer) if self._open and _answers(self._open[0] >> 1) else 0

    def readinto(self, buffer: "Any", nack: bool = True) -> None:
        self.readfrom_into(self._open[0] >> 1, buffer)


class SoftI2C(I2C):
    pass


class SPI:
    MSB, LSB = 0, 1
    _FASTEST = 80_000_000  # the rate is this, divided by a whole number, as on an ESP32

    def __init__(self, id: object = -1, *arguments: "Any", **named: "Any") -> None:
        self._name = "SPI%d" % id if isinstance(id, int) and id >= 0 else "SoftSPI"
        self._hertz, self._first_bit = 1000_000, SPI.MSB
        self.init(*arguments, **named)

    def init(self, baudrate: int = 0, polarity: int = 0, phase: int = 0, bits: int = 8,
             firstbit: int | None = None, sck: object = None, mosi: object = None,
             miso: object = None) -> None:
        if bits != 8:
            link.give_up("vpanel does not emulate machine.SPI with words of %d bits" % bits)
        if baudrate:
            self._hertz = self._FASTEST // -(-self._FASTEST // max(int(baudrate), 1))
        self._first_bit = self._first_bit if firstbit is None else firstbit

    def deinit(self) -> None:
        """The pins stay as they are."""

    def __repr__(self) -> str:
        return "%s(baudrate=%d)" % (self._name, self._hertz)

    def write_readinto(self, buffer: "Any", into: "Any") -> None:
        global _acknowledged
        if into is not None and len(into) != len(buffer):
            raise ValueError("buffers must be the same length")
        if self._first_bit == SPI.LSB:
            buffer = bytes(sum((byte >> i & 1) << 7 - i for i in range(8)) for byte in buffer)
        text, _acknowledged = _hex(buffer), (-1, 0)
        count = (len(text) + 1) // 3
        _choose("spi-bus", self._name)
        _choose("clock spi", self._hertz)
        if text:
            _send("spi ", "spi ", text)
        if into is not None:
            asks = _has_spi_neighbours and 0 < count <= _BYTES_IN_A_LINE
            _fill(into, link.ask("spi-read %d" % count) if asks else ["00"] * (count + 1))
        clock.spend(count * 8 * clock.SECOND // self._hertz)

    def write(self, buffer: "Any") -> None:
        SPI.write_readinto(self, buffer, None)

    def readinto(self, buffer: "Any", write: int = 0) -> None:
        self.write_readinto(bytes([write & 0xFF]) * len(buffer), buffer)

    def read(self, count: int, write: int = 0) -> bytes:
        buffer = bytearray(count)
        self.readinto(buffer, write)
        return bytes(buffer)


class SoftSPI(SPI):
    _FASTEST = 4000_000

    def __init__(self, baudrate: int = 500_000, **named: "Any") -> None:
        super().__init__(-1, baudrate if baudrate > 0 else 500_000, **named)


def _wired(role: str, pin: str) -> None:
    global _has_spi_neighbours
    _has_spi_neighbours = _has_spi_neighbours or role == "device"


link.listeners["wire"] = _wired
