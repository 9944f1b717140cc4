"""Under `vpanel run`, a wrong value is reported at its line of C, Python or MicroPython."""
from pathlib import Path

from harness import read_json, vpanel
from live import OLED, PYTHON
from test_micropython import MICROPYTHON, needs_micropython
from test_run_pi import compile_driver

MICROPYTHON_DRIVER = """class Display:
    def __init__(self, i2c):
        self.i2c = i2c
        self.command(0x8D, 0x14)
        self.command(0xDA, 0x02)
        self.command(0xAF)

    def command(self, *values, control=0):
        self.i2c.writevto(0x3C, (bytes([control]), bytes(values)))
"""
PYTHON_DRIVER = """import smbus2
bus = smbus2.SMBus(1)
def command(*values):
    bus.write_i2c_block_data(0x3C, 0, list(values))
command(0x8D, 0x14)
command(0xDA, 0x02)
command(0xAF)
for page in range(8):
    command(0xB0 + page)
    bus.write_i2c_block_data(0x3C, 0x40, [1, 2, 3])
"""


def source_of_wrong_pins(*command):
    vpanel("run", *OLED, "--report", "report.json", "--", *command)
    source, = (finding["source"] for finding in read_json("report.json")["findings"]
               if finding["id"] == "com-pins-mismatch")
    return Path(source["file"]).name, source["line"]


def test_a_wrong_value_is_reported_at_its_line_of_c():
    compile_driver()
    assert source_of_wrong_pins("./driver") in [("driver.c", 10), ("driver.c", 11)]


def test_a_wrong_value_is_reported_at_its_line_of_python():
    Path("driver.py").write_text(PYTHON_DRIVER)
    assert source_of_wrong_pins(PYTHON, "driver.py") == ("driver.py", 6)


@needs_micropython
def test_a_wrong_value_is_reported_at_its_line_in_a_micropython_library():
    Path("lib").mkdir()
    Path("lib/display.py").write_text(MICROPYTHON_DRIVER)
    Path("main.py").write_text("""import display, machine
screen = display.Display(machine.I2C(0))
for page in range(8):
    screen.command(0xB0 + page)
    screen.command(1, 2, 3, control=0x40)
""")
    assert source_of_wrong_pins(MICROPYTHON, "main.py") == ("display.py", 5)
