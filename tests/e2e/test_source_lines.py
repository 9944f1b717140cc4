"""A finding names the line of the user's code that holds the wrong value.

Each program sends DA 02, which is wrong for the 128x64 panel. WRONG marks the line to be named."""
import re
import subprocess
import xml.etree.ElementTree as xml
from pathlib import Path

import pytest

from harness import read_json, vpanel
from live import OLED, PYTHON, STRIPES
from streams import save

BUS = """#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include "oled.h"
static int bus;
void put(unsigned char control, const unsigned char *bytes, int count) {
    unsigned char buffer[1025] = {control};
    memcpy(buffer + 1, bytes, count);
    if (write(bus, buffer, count + 1) < 0)
        _exit(1);
}
void command(unsigned char byte) { put(0x00, &byte, 1); }
int main(void) {
    unsigned char frame[1024];
    bus = open("/dev/i2c-1", O_RDWR);
    ioctl(bus, I2C_SLAVE, 0x3C);
    init(32);
    for (int i = 0; i < 1024; i++)
        frame[i] = 1 << i % 8;
    put(0x40, frame, 1024);
}
"""
HEADER = """#define SET_PINS 0xDA
enum { SEQUENTIAL = 1 << 1 };
void put(unsigned char control, const unsigned char *bytes, int count);
void command(unsigned char byte);
void init(int rows);
extern const unsigned char far_table[];
"""
START = "command(0x8D); command(0x14); command(0x20); command(0x00);"
END = "command(0xA1); command(0xC8); command(0xAF);"
TABLE = """= {
    0x8D, 0x14, 0x20, 0x00,
    0xA1, 0xC8,
    SET_PINS,
    %s
    0xAF};"""
WRONG_TABLE = TABLE % "0x02, // WRONG"
DRIVERS = {
    "calls": f"void init(int rows) {{\n{START}\ncommand(0xDA);\ncommand(0x02); // WRONG\n{END}}}",
    "names": f"void init(int rows) {{\n{START}\ncommand(SET_PINS);\n"
             f"command(SEQUENTIAL); // WRONG\n{END}}}",
    "computed": f"void init(int rows) {{\n{START}\ncommand(0xDA);\n"
                f"command(rows / 16); // WRONG\n{END}}}",
    "last call": f"void init(int rows) {{\n{START}{END}\ncommand(0xDA);\ncommand(2); // WRONG\n}}",
    "two wrappers": "static void set(int a, int b) {\ncommand(a);\ncommand(b);\n}\n"
                    "void init(int rows) {\nset(0x8D, 0x14);\nset(0x20, 0);\n"
                    f"set(0xDA, 0x02); // WRONG\n{END}}}",
    "table at once": f"static const unsigned char table[] {WRONG_TABLE}\n"
                     "void init(int rows) {\nput(0, table, sizeof table);\n}",
    "table in a loop": f"static const unsigned char table[] {WRONG_TABLE}\n"
                       "void init(int rows) {\nfor (int i = 0; i < 9; i++)\ncommand(table[i]);\n}",
    "twin tables": f"const unsigned char unused[] {TABLE % '0x02,'}\n"
                   f"const unsigned char used[] {WRONG_TABLE}\n\n\n"
                   "void init(int rows) {\nput(0, used, sizeof used);\n}",
    "table in another file": "void init(int rows) {\nput(0, far_table, 9);\n}",
}


def build(driver, *flags):
    Path("inc").mkdir()
    Path("inc/oled.h").write_text(HEADER)
    if driver == "table in a loop":  # a header that is not included has the same table
        Path("unused.h").write_text(f"const unsigned char table[] {TABLE % '0x02,'}")
    Path("bus.c").write_text(BUS)
    Path("oled.c").write_text('#include "oled.h"\n' + DRIVERS[driver])
    far = WRONG_TABLE if "far_table" in DRIVERS[driver] else "= {0};"
    Path("tables.c").write_text(f'#include "oled.h"\nconst unsigned char far_table[] {far}')
    subprocess.run(["gcc", *flags, "-Iinc", "-o", "driver", "bus.c", "oled.c", "tables.c"],
                   check=True)


def marked_line():
    [place] = [(path.name, number) for path in Path().glob("*.*")
               for number, line in enumerate(path.read_bytes().splitlines(), 1) if b"WRONG" in line]
    return place


def run(*words, **more):
    result = vpanel("run", *OLED, "--report", "out.json", *words, **more)
    [finding] = [f for f in read_json("out.json")["findings"] if f["id"] == "com-pins-mismatch"]
    return result, finding


@pytest.mark.parametrize("flags", ["-O0", "-O2"])
@pytest.mark.parametrize("driver", DRIVERS)
def test_the_line_in_c(driver, flags):
    build(driver, "-g", flags)
    result, finding = run("./driver")
    assert (finding["source"]["file"], finding["source"]["line"]) == marked_line()
    assert re.search("(?m)^%s:%d: error: DA 02" % marked_line(), result.stderr)


def test_every_output_names_the_line():
    build("calls", "-g", "-O2", "-flto")
    file, line = marked_line()
    picture = save([[15 * ((x, y) in STRIPES) for x in range(128)] for y in range(64)])
    result, finding = run("--expect", picture, "--junit", "out.xml", "--call-chain", "./driver",
                          status=1, GITHUB_ACTIONS="true")
    assert finding["source"] == {"file": file, "line": line, "function": "init"}
    assert [call["function"] for call in finding["calls"]][-4:] == [
        "put", "command", "init", "main"]
    assert f"called from init at {file}:{line}" in result.stderr
    assert f"::error file={file},line={line},title=com-pins-mismatch" in result.stdout
    assert f"repair: {file}:{line}: send DA 12" in result.stdout
    assert read_json("out.json")["compare"]["repair"][0]["source"]["line"] == line
    assert any(failure.text.startswith(f"{file}:{line}: error")
               for failure in xml.parse("out.xml").iter("failure"))


def test_without_the_source_files_the_caller_is_named():
    build("calls", "-g")
    place = marked_line()
    Path("oled.c").unlink()
    source = run("./driver")[1]["source"]
    assert (Path(source["file"]).name, source["line"]) == place


def test_without_debug_information_the_function_or_the_time_is_named():
    build("calls")
    result, finding = run("./driver")
    assert finding["source"] == {"function": "init"} and "build with -g" in result.stderr
    subprocess.run(["strip", "driver"], check=True)
    result, finding = run("./driver")
    assert "source" not in finding and "build with -g" in result.stderr
    assert finding["where"] in result.stderr


@pytest.mark.parametrize("init", [
    "command(0x8D, 0x14, 0x20, 0)\ncommand(0xDA, 0x02)  # WRONG\ncommand(0xA1, 0xC8, 0xAF)",
    "PINS = 2\nfor byte in (0x8D, 0x14, 0x20, 0,\n 0xDA, PINS,  # WRONG\n 0xA1, 0xC8, 0xAF):\n"
    " command(byte)",
    "command(0x8D, 0x14, 0x20, 0,\n 0xDA, len('ab'),  # WRONG\n 0xA1, 0xC8, 0xAF)"],
    ids=["call", "loop", "computed"])
def test_the_line_in_python(init):
    Path("oled.py").write_text(f"""import smbus2
bus = smbus2.SMBus(1)
def command(*values):
    bus.write_i2c_block_data(0x3C, 0, list(values))
{init}
for part in range(32):
    bus.write_i2c_block_data(0x3C, 0x40, [1 << i % 8 for i in range(32)])
""")
    source = run("--", PYTHON, "oled.py")[1]["source"]
    assert (source["file"], source["line"]) == marked_line()


def test_the_line_in_a_driver_library():
    Path("app.py").write_text("""from luma.core.interface.serial import i2c
from luma.core.render import canvas
from luma.oled.device import ssd1306
device = ssd1306(i2c(), height=32)
device.persist = True
with canvas(device) as draw:
    draw.text((0, 0), "hello", fill="white")
""")
    source = run("--", PYTHON, "app.py")[1]["source"]
    assert "SETCOMPINS" in Path(source["file"]).read_text().splitlines()[source["line"] - 1]


def test_the_line_in_a_sketch():
    Path("oled.ino").write_text(f"""#include <Wire.h>
struct Oled {{
    void put(int control, int byte) {{
        Wire.beginTransmission(0x3C); Wire.write(control); Wire.write(byte); Wire.endTransmission();
    }}
    void command(int byte) {{ put(0, byte); }}
    void begin() {{ {START}
        command(0xDA);
        command(0x02); // WRONG
        {END} }}
}} oled;
void setup() {{ Wire.begin(); oled.begin(); for (int i = 0; i < 1024; i++) oled.put(0x40, i); }}
void loop() {{}}
""")
    place = marked_line()
    vpanel("cc", "--platform", "arduino", "-o", "sketch", "oled.ino")
    source = run("--until", "1s", "./sketch")[1]["source"]
    assert (source["file"], source["line"], source["function"]) == (*place, "begin")
