"""A bouncing ball with luma.oled. It runs as it is on a Raspberry Pi, and on the PC with

    vpanel run -- /usr/bin/python3 bounce.py
    vpanel run --map dc=24,res=25 -- /usr/bin/python3 bounce.py --spi
"""
import argparse
import itertools

from luma.core.interface.serial import i2c, spi
from luma.core.render import canvas
from luma.core.sprite_system import framerate_regulator
from luma.oled.device import ssd1306

BALL = 12


def bounced(distance: int, room: int) -> int:
    return room - abs(distance % (2 * room) - room)


parser = argparse.ArgumentParser()
parser.add_argument("--spi", action="store_true", help="D/C on GPIO 24 and reset on GPIO 25")
parser.add_argument("--frames", type=int, help="stop after so many, and keep the last")
options = parser.parse_args()

device = ssd1306(spi() if options.spi else i2c())
device.persist = True
pace = framerate_regulator(fps=60)
for frame in itertools.islice(itertools.count(), options.frames):
    x = 1 + bounced(2 * frame, device.width - BALL - 2)
    y = 1 + bounced(frame, device.height - BALL - 2)
    with pace, canvas(device) as draw:
        draw.rectangle(device.bounding_box, outline="white")
        draw.text((34, 26), f"frame {frame}", fill="white")
        draw.ellipse((x, y, x + BALL - 1, y + BALL - 1), fill="white")
