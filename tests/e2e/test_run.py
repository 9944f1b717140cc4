"""`vpanel run` with Debian's own drivers and tools, unmodified."""
import re
from pathlib import Path

import pytest
from harness import BUILD, ROOT, levels, lit, vpanel
from live import (GLASS, OLED, PYTHON, RECORD, SETUP, STRIPE_BYTES, STRIPES, TOUCH_PANEL,
                  assert_recording_replays, recorded, recorded_bytes)

# It keeps the picture that it hands to the driver, in the levels look.
LUMA = """
import random, sys
from luma.core.interface.serial import *
from luma.oled.device import *
from PIL import Image
device = eval(sys.argv[1])
device.persist = True
random.seed(1)
greys = [0, 255] if device.mode == "1" else range(0, 256, 17)
image = Image.new("L", device.size)
image.putdata(random.choices(greys, k=device.width * device.height))
image.save("meant.png")
device.display(image.convert(device.mode))
"""
SPI_MAP = ("--map", "dc=24,res=25")


def run(*arguments, **more):
    return vpanel("run", *arguments, timeout=40, **more)


def shell(script, *options, **more):
    return run(*OLED, *options, "--", "bash", "-ec", f"PATH=$PATH:/usr/sbin\n{script}", **more)


def python(script, *options, **more):
    return run(*options, "--", PYTHON, "-B", "-c", script, **more)


@pytest.mark.parametrize("bus, wiring", [("i2c()", ()), ("spi()", SPI_MAP)])
@pytest.mark.parametrize("panel", ["ssd1306-128x64", "sh1106-128x64", "ssd1327-128x128"])
def test_luma_shows_its_picture_and_the_recording_replays(panel, bus, wiring):
    device = f"{panel.split('-')[0]}({bus})"
    run("--panel", panel, *wiring, *GLASS, *RECORD, "--", PYTHON, "-B", "-c", LUMA, device)
    assert levels("glass.png") == levels("meant.png")
    assert_recording_replays("--panel", panel)


@pytest.mark.parametrize("device, panel", [("ssd1322", "ssd1322-256x64"),
                                           ("ssd1325", "ssd1325-128x64")])
def test_luma_on_a_grey_panel_that_is_inferred(device, panel):
    said = run(*SPI_MAP, *GLASS, "--", PYTHON, "-B", "-c", LUMA, f"{device}(spi())").stderr
    assert f"--panel {panel}" in said and levels("glass.png") == levels("meant.png")


@pytest.mark.parametrize("bus, wiring", [
    ("bitbang(SCLK=11, SDA=10, CE=8, DC=24, RST=25)", "clk=11,mosi=10,cs=8,dc=24,res=25"),
    ("gpio_cs_spi(gpio_CS=5)", "cs=GPIO5,dc=GPIO24")])
def test_luma_with_its_own_clock_or_chip_select(bus, wiring):
    run("--panel", "ssd1306-64x32", "--map", wiring, *GLASS, "--", PYTHON, "-B", "-c", LUMA,
        f"ssd1306({bus}, width=64, height=32)")
    assert levels("glass.png") == levels("meant.png")


@pytest.mark.parametrize("bus, wiring", [((), ()), (("--spi",), SPI_MAP)])
def test_the_animation_example_needs_no_panel_named(bus, wiring):
    run(*wiring, *GLASS, "--", PYTHON, "-B", ROOT / "examples/luma/bounce.py", "--frames", 10, *bus)
    border = {(x, y) for x in range(128) for y in range(64) if x in (0, 127) or y in (0, 63)}
    assert lit("glass.png") > border | {(24, 15)}  # the ball's centre in the last frame
    assert (6, 6) not in lit("glass.png")  # and in the first


def test_the_c_client_finds_the_panel_of_a_run():
    run(*OLED, *GLASS, "--", BUILD / "host/client/example-stripes")
    assert lit("glass.png") == STRIPES


@pytest.mark.parametrize("options, found", [((), "3c"), (OLED, "3c"),
                                            ((*OLED, "--address", "3D"), "3d")])
def test_i2cdetect_shows_one_address(options, found):
    table = run(*options, "--", "/usr/sbin/i2cdetect", "-y", 1).stdout
    assert re.findall(r" ([0-9a-f]{2})\b", table) == [found]


def test_a_script_of_i2c_tools_draws():
    setup, frame = (re.sub(r"\w\w", r"0x\g<0>", text) for text in (SETUP, STRIPE_BYTES))
    said = shell(f"""i2cdetect -l
                     i2cset -y 1 0x3c 0 {setup} i
                     i2ctransfer -y 1 w1025@0x3c 0x40 {frame}
                     ! i2cget -y 1 0x50 0""", *GLASS)
    assert re.match(r"i2c-1\s+i2c\s+vpanel", said.stdout) and "Read failed" in said.stderr
    assert lit("glass.png") == STRIPES


def test_a_script_of_gpioset_and_redirections_draws():
    setup, frame = (bytes.fromhex(text) for text in (SETUP, STRIPE_BYTES))
    Path("frame").write_bytes(frame)
    escaped = "".join(f"\\x{byte:02x}" for byte in setup)
    shell(f"""gpioset gpiochip0 24=0; printf '{escaped}' >/dev/spidev0.0
              gpioset gpiochip0 24=1; cat frame >/dev/spidev0.0""", "--map", "dc=24", *GLASS)
    assert lit("glass.png") == STRIPES


def test_gpiod_tools_list_read_and_hear_fr():
    Path("button.txt").write_text("gpio 5 0\n")
    said = shell("""gpiodetect; gpiofind GPIO24; gpioget gpiochip0 5 6
                    i2cset -y 1 0x3c 0 0xaf
                    gpiomon --num-events=3 --rising-edge --format=%e:%o gpiochip0 17""",
                 *TOUCH_PANEL, "--map", "fr=17", "--script", "button.txt").stdout
    assert said.splitlines() == ["gpiochip0 [vpanel] (288 lines)", "gpiochip0 24", "0 1",
                                 "1:17", "1:17", "1:17"]


def test_spidev_splits_a_long_write_by_the_kernels_buffer():
    script = """
import spidev
spi = spidev.SpiDev(0, 0)
spi.max_speed_hz = 16_000_000
assert spi.xfer2([0xE3, 0xE3]) == [0, 0]
spi.writebytes2(b"\\xE3" * 10_000)
"""
    python(script, *OLED, *RECORD, "--map", "dc=24")
    assert recorded_bytes("cmd").split() == ["E3"] * 10_002


def test_nine_bit_words_carry_their_own_dc():
    python("""
import spidev
spi = spidev.SpiDev(0, 0)
spi.bits_per_word = 9
spi.writebytes([0x81, 0, 0x7F, 0, 0x55, 1])
""", *OLED, *RECORD)
    assert recorded("cmd", "data") == ["cmd 81 7F", "data 55"]


def test_rpi_gpio_hears_edges_and_keeps_the_real_modules_rules():
    Path("buttons.txt").write_text("gpio 27 0\n")
    python("""
import threading, pytest, smbus2
import RPi.GPIO as GPIO
pytest.raises(RuntimeError, GPIO.setup, 11, GPIO.IN)
GPIO.setmode(GPIO.BOARD)
pytest.raises(ValueError, GPIO.setmode, GPIO.BCM)
pytest.raises(ValueError, GPIO.setup, 1, GPIO.IN)
GPIO.setup([11, 13, 15], GPIO.IN, pull_up_down=GPIO.PUD_UP)
pytest.raises(RuntimeError, GPIO.output, 11, 1)
assert (GPIO.input(13), GPIO.input(15)) == (0, 1)
assert GPIO.wait_for_edge(15, GPIO.BOTH, timeout=20) is None
smbus2.SMBus(1).write_i2c_block_data(0x3C, 0, [0xAF])
assert GPIO.wait_for_edge(11, GPIO.RISING, timeout=20_000) == 11
heard = threading.Event()
GPIO.add_event_detect(11, GPIO.FALLING, callback=lambda channel: channel == 11 and heard.set())
assert heard.wait(20) and GPIO.event_detected(11)
GPIO.setup(18, GPIO.OUT, initial=GPIO.HIGH)
assert GPIO.input(18) == 1
GPIO.cleanup()
assert GPIO.getmode() is None
""", *TOUCH_PANEL, "--map", "fr=17", "--script", "buttons.txt")


def test_the_devices_are_listed_and_other_files_are_left_alone():
    said = shell("""echo /dev/i2c* /dev/spidev* /dev/gpiochip*; stat -c '%F %t:%T' /dev/i2c-1
                    find /dev -maxdepth 1 -name 'i2c-1' -type c; ls -l /dev/i2c-1 >/dev/null
                    mkdir dev; echo plain >dev/i2c-1; cat dev/i2c-1; ls dev
                    test ! -e /dev/i2c-one; exec 3</dev/i2c-1""").stdout.splitlines()
    assert {"/dev/i2c-1", "/dev/spidev0.0", "/dev/gpiochip0"} <= set(said[0].split())
    assert said[1:] == ["character special file 59:1", "/dev/i2c-1", "plain", "i2c-1"]


def test_transfers_take_their_true_time_and_the_settings_are_checked():
    script = """
import os, time
spi = os.open("/dev/spidev0.0", os.O_WRONLY)
began = time.monotonic()
os.write(spi, bytes(5000))
assert time.monotonic() - began >= 5000 * 8 / 500_000
"""
    python(script, *OLED, *SPI_MAP, "--no-pi", VPANEL_SPI_BUFSIZ="8192")
    assert "Message too long" in python(script, *OLED, status=3).stderr
    assert "VPANEL_I2C_CLOCK: write" in python(script, status=3, VPANEL_I2C_CLOCK="fast").stderr


def test_a_name_that_is_no_line_is_reported():
    assert "is not a GPIO line" in shell("gpioset gpiochip0 24=1", "--map", "dc=PB1").stderr


def test_a_program_that_leaks_devices_runs_out_of_descriptors_and_does_not_hang():
    said = python("""
import resource
resource.setrlimit(resource.RLIMIT_NOFILE, (40, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
leaked = [open("/dev/i2c-1", "r+b", buffering=0) for _ in range(40)]
""", *OLED, status=3).stderr
    assert "Too many open files: '/dev/i2c-1'" in said


def test_until_ends_a_program_that_never_would():
    run(*OLED, "--until", "300ms", *GLASS, "--", PYTHON, "-B", ROOT / "examples/luma/bounce.py")
    assert (0, 0) in lit("glass.png")
