#!/usr/bin/python3
"""Writes the sample traces beside this file. Needs python3-pil and fonts-dejavu-core.

Each is a small, correct driver: it sets the chip up, clears the RAM, draws, and only then switches
the display on. From there on it sends what has changed.
"""
from collections.abc import Callable
from pathlib import Path

from PIL import Image, ImageChops

import scenes
from traffic import Capture, Script, Traffic

HERE = Path(__file__).parent
TOUCH_MAIN, TOUCH_LOADER = 0x53, 0x57

Box = tuple[int, int, int, int]  # left, top, right, bottom; the last two are outside
Sender = Callable[[Traffic, Image.Image, Box], None]


class Screen:
    """A frame buffer that sends the box around what changed."""

    def __init__(self, bus: Traffic, send: Sender, first: Image.Image) -> None:
        self.bus, self.send = bus, send
        self.shown = Image.new("L", first.size)
        send(bus, self.shown, (0, 0, first.width, first.height))
        self.show(first)

    def show(self, image: Image.Image) -> None:
        image = image.point([(grey + 8) // 17 for grey in range(256)])
        box = ImageChops.difference(image, self.shown).getbbox()
        if box:
            self.send(self.bus, image, box)
        self.shown = image


def pages_of(box: Box) -> range:
    return range(box[1] // 8, (box[3] + 7) // 8)


def page_bytes(image: Image.Image, page: int, box: Box, weights: tuple[int, ...] = (8,)) -> bytes:
    """For each column, a byte for each bit plane, with the page's top row in bit 0."""
    levels = image.crop((0, 8 * page, image.width, 8 * page + 8)).tobytes()
    return bytes(sum(1 << row for row in range(8) if levels[row * image.width + x] & weight)
                 for x in range(box[0], box[2]) for weight in weights)


def page_address(page: int, column: int) -> str:
    return bytes([0xB0 + page, 0x10 + column // 16, column % 16]).hex(" ").upper()


def send_ssd1306(bus: Traffic, image: Image.Image, box: Box) -> None:
    pages = pages_of(box)
    bus.command(f"21 {box[0]:02X} {box[2] - 1:02X} 22 {pages[0]:02X} {pages[-1]:02X}")
    bus.data(b"".join(page_bytes(image, page, box) for page in pages))


def send_sh1106(bus: Traffic, image: Image.Image, box: Box) -> None:
    for page in pages_of(box):
        bus.command(page_address(page, box[0] + 2))
        bus.data(page_bytes(image, page, box))


def send_ssd1327(bus: Traffic, image: Image.Image, box: Box) -> None:
    first, last = box[0] // 2, (box[2] - 1) // 2
    bus.command(f"15 {first:02X} {last:02X} 75 {box[1]:02X} {box[3] - 1:02X}")
    levels = image.crop((2 * first, box[1], 2 * last + 2, box[3])).tobytes()
    bus.data(bytes(left << 4 | right for left, right in zip(levels[::2], levels[1::2])))


def send_st7528(bus: Traffic, image: Image.Image, box: Box) -> None:
    for page in pages_of(box):
        bus.command(page_address(page, box[0]))
        bus.data(page_bytes(image, page, box, (8, 4, 2, 1)))


def send_ssd7317(bus: Traffic, image: Image.Image, box: Box) -> None:
    """The glass is on its side: a column of the chip is a line of the picture."""
    bus.command(f"21 {box[1]:02X} {box[3] - 1:02X} 22 00 0B")
    lines = image.crop((0, box[1], image.width, box[3])).point([0] * 8 + [255] * 248)
    bus.data(lines.convert("1").tobytes("raw", "1;R"))


def make_ssd1306() -> None:
    bus = Capture(0x3C)
    for command in ("AE", "D5 80", "A8 3F", "D3 00", "40", "8D 14", "20 00", "A1", "C8", "DA 12",
                    "81 CF", "D9 F1", "DB 20", "A4", "A6", "2E"):
        bus.command(command)
    screen = Screen(bus, send_ssd1306, scenes.title_card(0))
    bus.command("AF")
    bus.wait(100)
    for step in range(1, 33):
        screen.show(scenes.title_card(step))
        bus.wait(50)
    bus.save(HERE / "ssd1306.sr")


def start(title: str, clock: str, address: int | None = None) -> Script:
    bus = Script(title, address)
    bus.line(f"clock {clock}")
    bus.line("reset")
    bus.wait(1)
    return bus


def switch_on(bus: Script, send: Sender, first: Image.Image) -> Screen:
    bus.heading("Clear the RAM, draw, and switch on")
    screen = Screen(bus, send, first)
    bus.command("AF", "display on")
    bus.wait(200)
    return screen


def play(bus: Script, screen: Screen, pictures: list[Image.Image], pause: int) -> None:
    bus.heading("The animation")
    for picture in pictures:
        screen.show(picture)
        bus.wait(pause)


def make_sh1106() -> None:
    bus = start("Panel sh1106-128x64 on SPI: a bicycle computer.", "spi 4MHz")
    bus.command("AE", "display off")
    bus.command("A8 3F D3 00 40 DA 12", "64 rows, no offset, alternative COM pins")
    bus.command("A1 C8", "upright")
    bus.command("D5 50 D9 22 DB 35", "clock, pre-charge, VCOM")
    bus.command("AD 8B 32", "converter on, 8 V")
    bus.command("81 CF A4 A6", "contrast; show the RAM, not inverted")
    screen = switch_on(bus, send_sh1106, scenes.speedometer(0))
    play(bus, screen, [scenes.speedometer(step / 20) for step in range(1, 21)], 90)
    bus.save(HERE / "sh1106.bus")


def make_ssd1327() -> None:
    bus = start("Panel ssd1327-128x128 on SPI: a planet and its moon.", "spi 4MHz")
    bus.command("FD 12 AE", "unlock, display off")
    bus.command("A0 51", "upright, COM split, left pixel in the high nibble")
    bus.command("A8 7F A1 00 A2 00", "128 rows, no offset")
    bus.command("AB 01", "regulator on")
    bus.command("B1 51 B3 00 B6 04 D5 62", "phases, clock, second pre-charge")
    bus.command("BC 08 BE 07", "pre-charge voltage, VCOMH")
    bus.command("81 BF A4", "contrast, normal display")
    bus.command("B8 01 02 03 05 07 0A 0D 11 15 1A 20 26 2D 35 3D", "greys in even steps to the eye")
    sky = scenes.planet_sky()
    screen = switch_on(bus, send_ssd1327, scenes.planet(sky, 0))
    play(bus, screen, [scenes.planet(sky, step / 40) for step in range(1, 41)], 60)
    bus.save(HERE / "ssd1327.bus")


def make_st7528() -> None:
    bus = start("Panel st7528-160x100 on I2C: a balloon over mountains.", "i2c 400kHz", 0x3F)
    bus.command("AE 48 64 44 00 40 00", "display off, 100 rows from COM0")
    bus.command("A0 C8 A4 A6", "upright; show the RAM, not reversed")
    bus.command("AB 26 81 15 56", "oscillator on, ratio 6.5, volume, bias 1/11")
    for command, meaning in (("64 2C", "booster x3, converter on"),
                             ("66 2E", "booster x5, regulator on"), ("2F", "follower on")):
        bus.command(command, meaning)
        bus.wait(20)
    bus.command("92 38 05", "4 frames of 60 steps; extended commands")
    for level in range(16):
        bus.command(" ".join(f"{0x80 + 4 * level + frame:02X} {4 * level:02X}"
                             for frame in range(4)), f"level {level}")
    bus.command("38 04", "standard commands")
    screen = switch_on(bus, send_st7528, scenes.balloon(0))
    bus.heading("The animation")
    for step in range(1, 13):
        picture, scene = scenes.balloon(step / 12), screen.shown.point(lambda level: 17 * level)
        scene.paste(picture.crop((0, 16, 160, 100)), (0, 16))  # two small boxes are faster
        screen.show(scene)
        screen.show(picture)
        bus.wait(170)
    bus.save(HERE / "st7528.bus")


def crc16_umts(payload: bytes) -> int:
    crc = 0
    for byte in payload:
        crc ^= byte << 8
        for _ in range(8):
            crc = (crc << 1 ^ (0x8005 if crc & 0x8000 else 0)) & 0xFFFF
    return crc


def tell(bus: Script, address: int, payload: str, meaning: str = "") -> None:
    bus.i2c(address, bytes.fromhex(payload), meaning)
    bus.line("wait 200us")


def ask(bus: Script, address: int, register: str, answer: bytes, meaning: str) -> None:
    tell(bus, address, register)
    bus.line(f"i2c-read {address:02X} {len(answer)} = {answer.hex(' ').upper()}", meaning)
    bus.line("wait 200us")


def boot_touch(bus: Script) -> None:
    bus.heading("Load the touch CPU. The firmware is filler: the model sums it and never runs it.")
    ask(bus, TOUCH_MAIN, "F0 0A", b"\xF0\xCA", "the loader is ready")
    for name, bank, size, trigger in (("PM", 1, 12288, 3), ("TM", 3, 2048, 9), ("DM", 2, 2048, 5)):
        firmware = bytes(range(bank, bank + 16)) * (size // 16)
        tell(bus, TOUCH_MAIN, f"{bank:02X} 00", f"select {name}")
        for offset in range(0, size, 512):
            tell(bus, TOUCH_LOADER, f"{offset:04X}{firmware[offset:offset + 512].hex()}")
        tell(bus, TOUCH_MAIN, "00 00", "select the control bank")
        tell(bus, TOUCH_LOADER, f"00 81 {size.to_bytes(2, 'little').hex()} {trigger:02X}",
             f"sum {name}")
        ask(bus, TOUCH_MAIN, "F0 0A", b"\xF0\xCA", "done")
        ask(bus, TOUCH_LOADER, "00 81", crc16_umts(firmware).to_bytes(2, "little"), "the checksum")
    tell(bus, TOUCH_LOADER, "00 83 00 00", "clear the trigger")
    tell(bus, TOUCH_LOADER, "00 80 03 00")
    tell(bus, TOUCH_LOADER, "00 80 00 00", "start the CPU")
    bus.wait(5)
    bus.command("F4 90")
    tell(bus, TOUCH_MAIN, "43 00 00 00", "clear the interrupt")


def make_ssd7317() -> None:
    bus = start("Panel ssd7317-96x128, display on SPI and touch on I2C: four switches.", "spi 8MHz")
    bus.line("clock i2c 400kHz")
    bus.command("FD 12 AE", "unlock, display off")
    bus.command("A8 5F D3 00 A2 00 DA 12", "96 rows, no offset, alternative SEG pins")
    bus.command("20 01 A1 C8", "a line at a time, upright")
    bus.command("D5 C0 D9 22 DB 30 AD 10", "102 Hz, pre-charge, VCOMH, reference")
    bus.command("81 4F A4 A6", "contrast; show the RAM, not inverted")
    bus.command("31 D0 34 0F 37 01 36 0F", "touch front end")
    bus.command("35 0A", "touch at 53 and 57")
    bus.line("pin TRES 0")
    bus.wait(1)
    bus.line("pin TRES 1")
    switches = [1.0, 0.0, 0.0, 0.0]
    screen = switch_on(bus, send_ssd7317, scenes.settings(switches))
    boot_touch(bus)
    for key in (4, 2):
        bus.heading(f"A tap on key {key}. Each update starts as FR rises, so none tears.")
        bus.wait(500)
        bus.line(f"touch tap {key}")
        bus.wait(12)
        ask(bus, TOUCH_MAIN, "F0 0A", b"\x06\x10", "a gesture is waiting")
        ask(bus, TOUCH_MAIN, "F1 0A", bytes([0xF6, 1, key, 0, 0, 0]), "the report")
        tell(bus, TOUCH_MAIN, "43 00 00 00", "clear the interrupt")
        for step in range(8):
            switches[key - 1] = scenes.eased(min(step / 6, 1))
            bus.line("wait fr")
            screen.show(scenes.settings(switches, key if step < 7 or key == 2 else 0))
            bus.wait(35)
    bus.wait(500)
    bus.save(HERE / "ssd7317.bus")


if __name__ == "__main__":
    for make in (make_ssd1306, make_sh1106, make_ssd1327, make_st7528, make_ssd7317):
        make()
