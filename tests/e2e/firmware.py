"""Builds and runs small programs on the stand-ins."""
import re
from pathlib import Path

from harness import vpanel

PREAMBLES = {
    "stm32": '#include "stm32f4xx_hal.h"\n#include <stdlib.h>\n#include <string.h>\n',
    "pico": '#include "pico/stdlib.h"\n#include "hardware/i2c.h"\n#include "hardware/spi.h"\n'
            "#include <stdio.h>\n#include <stdlib.h>\n",
    "arduino": "#include <Wire.h>\n#include <SPI.h>\n"}


def build(platform, text, *flags, **variables):
    """Leaves ./program."""
    source = Path("main.ino" if platform == "arduino" else "main.c")
    source.write_text(PREAMBLES[platform] + text)
    vpanel("cc", "--platform", platform, "-o", "program", source, *flags, **variables)


def run(*options, panel="ssd1306-128x64", script=None, arguments=(), **more):
    """Runs ./program, and keeps its traffic for `traffic`."""
    if script is not None:
        Path("steps").write_text(script)
        options += ("--script", "steps")
    return vpanel("run", "--panel", panel, "--record", "traffic.bus", "--png", "glass.png",
                  "--look", "levels", *options, "--", "./program", *arguments, **more)


def printed(result):
    return result.stdout.splitlines()


def numbers(result):
    return [int(word) for word in result.stdout.split() if re.fullmatch(r"-?\d+", word)]


def traffic(*verbs):
    """The recorded lines that start with one of the words."""
    lines = (line.partition("#")[0].split() for line in Path("traffic.bus").open())
    return [" ".join(words) for words in lines if words and words[0] in verbs]


def sent(verb):
    """All bytes of the `cmd` or `data` lines."""
    return bytes.fromhex("".join(line[len(verb):] for line in traffic(verb)))
