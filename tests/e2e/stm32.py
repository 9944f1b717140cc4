"""Builds small STM32 images with gcc-arm-none-eabi. The numbers are the reference manuals'."""
import subprocess
from pathlib import Path

FOLDER = Path(__file__).parent / "stm32"
COLUMNS = ("CPU IRQ_COUNT GPIOA PORTENR PORT_BIT APB1ENR APB2ENR DMAENR DMA_ENABLE I2C_FUNCTION "
           "SPI_FUNCTION SPI_CHANNEL SPI_REQUEST REQUEST_SELECTOR").split()
FAMILIES = {name: dict(zip(COLUMNS, row.split())) for name, row in {
    "F0": "m0 32 0x48000000 0x40021014 17 0x4002101C 0x40021018 0x40021014 1 1 0 0x40020030 0 0",
    "F1": "m3 43 0x40010800 0x40021018 2 0x4002101C 0x40021018 0x40021014 1 0 0 0x40020030 0 0",
    "F3": "m4 82 0x48000000 0x40021014 17 0x4002101C 0x40021018 0x40021014 1 4 5 0x40020030 0 0",
    "F4": "m4 82 0x40020000 0x40023830 0 0x40023840 0x40023844 0x40023830 1<<22 4 5 0x40026458 3 0",
    "G0": "m0plus 32 0x50000000 0x40021034 0 0x4002103C 0x40021040 0x40021038 1 6 0 0x40020008 17 "
          "0x40020800",
    "G4": "m4 102 0x48000000 0x4002104C 0 0x40021058 0x40021060 0x40021048 5 4 5 0x40020008 11 "
          "0x40020800",
    "L0": "m0plus 32 0x50000000 0x4002102C 0 0x40021038 0x40021034 0x40021030 1 4 0 0x40020030 256 "
          "0x400200A8",
    "L4": "m4 82 0x48000000 0x4002104C 0 0x40021058 0x40021060 0x40021048 1 4 5 0x40020030 256 "
          "0x400200A8"}.items()}
# What a test changes to make a mistake. SPI: master, 1/16 of the clock, enabled, SSM and SSI.
RIGHT = {"I2C_CLOCK": 1, "SPI_CLOCK": 1, "SPI_CONTROL": 0x35C, "BUSY_FLAG": 0x80,
         "DATA_TYPE": "uint8_t", "DMA_MISTAKE": 0, "SETUP": "0x8D,0x14,0x20,0x00,0xA1,0xC8,0xAF"}


def build(family, source, *flags, main="main.c", **changes):
    """Returns the image's name. `changes` replace the macros above."""
    values = {**FAMILIES[family], **RIGHT, "OLD": int(family in ("F1", "F4")),
              "IS_F1": int(family == "F1"), "IS_F4": int(family == "F4"), **changes}
    Path(main).write_text(source)
    subprocess.run(["arm-none-eabi-gcc", f"-mcpu=cortex-{values['CPU']}", "-mthumb", "-g", "-Og",
                    "-ffreestanding", "-nostdlib", "-include", FOLDER / "board.inc",
                    *(f"-D{key}={value}" for key, value in values.items()), *flags,
                    "-T", FOLDER / "image.ld", "-o", "image.elf", main, "-lgcc"], check=True)
    return "image.elf"


def convert(image, form, name):
    subprocess.run(["arm-none-eabi-objcopy", "-O", form, image, name], check=True)
    return name
