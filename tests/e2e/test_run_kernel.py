"""The kernel's interfaces under `vpanel run`, tried by the C programs in programs/."""
import platform
import subprocess

import pytest
from harness import ROOT, vpanel
from live import OLED, RECORD, TOUCH_PANEL, recorded, recorded_bytes

LINKINGS = pytest.mark.parametrize("flags", [(), ("-static",)], ids=["dynamic", "static"])


def build(name, *flags):
    source = ROOT / f"tests/e2e/programs/{name}.c"
    subprocess.run(["cc", "-pthread", *flags, "-o", name, source], check=True)
    return f"./{name}"


@pytest.mark.parametrize("flags", [(), ("-O2", "-D_FORTIFY_SOURCE=2", "-D_FILE_OFFSET_BITS=64"),
                                   ("-fsanitize=address",), ("-static",), ("-static-pie",)],
                         ids=["plain", "fortified", "asan", "static", "static-pie"])
def test_i2c(flags):
    vpanel("run", *OLED, *RECORD, "--", build("i2c", *flags))
    writes = [line[len("i2c 3C "):] for line in recorded("i2c") if line.startswith("i2c 3C")]
    assert writes[0] == "40" + " 00" * 8191
    assert writes[1:-1] == ["40 01", "40 02", "40 03", "40 04", "40", "40 02", "40 34 12",
                            "40 02 AA BB", "40 AA BB"]
    # SMBus: address, bytes and packet code together divide by x^8 + x^2 + x + 1.
    remainder = int("78" + writes[-1].replace(" ", ""), 16)
    while remainder > 0xFF:
        remainder ^= 0x107 << remainder.bit_length() - 9
    assert writes[-1][:-3] == "40 02" and remainder == 0


@LINKINGS
def test_spi(flags):
    vpanel("run", *OLED, *RECORD, "--map", "dc=24,cs=8", "--", build("spi", *flags))
    assert recorded_bytes("cmd") == "01 02 03 04 05 06 07"


@LINKINGS
def test_gpio(flags):
    vpanel("run", *TOUCH_PANEL, "--map", "fr=17", "--", build("gpio", *flags), timeout=40)


def test_traffic_stays_whole_and_in_order_through_dup_fork_exec_threads_and_a_crash():
    said = vpanel("run", *OLED, *RECORD, "--", build("sharing"), status=3).stderr
    assert "killed by signal 9" in said
    steps = [1, 2, 3, 4, 5, 6] + [0xEE] * 200 + [7] + [8] * 50
    assert recorded("i2c") == [f"i2c 3C 40 {step:02X}" for step in steps]
    assert open("plain").read() == "text"


@LINKINGS
def test_sysfs_gpio(flags):
    vpanel("run", *TOUCH_PANEL, "--map", "fr=17", "--", build("sysfs", *flags), timeout=40)


@pytest.mark.skipif(platform.machine() != "x86_64", reason="registers are emulated on x86-64 only")
def test_the_i2c_spi_and_gpio_registers_in_dev_mem():
    program = build("registers", "-O2")
    said = vpanel("run", *OLED, *RECORD, "--map", "dc=24", "--", program, status=3)
    assert "its own handler" in said.stdout and "signal 11" in said.stderr
    assert [line for line in recorded("i2c") if "3C" in line] == ["i2c 3C 40 01 02"]
    assert recorded("cmd", "data") == ["cmd E3", "data 55"]


@pytest.mark.skipif(platform.machine() != "x86_64", reason="registers are emulated on x86-64 only")
@LINKINGS
def test_a_thread_sets_dc_through_gpiomem(flags):
    vpanel("run", *OLED, *RECORD, "--map", "dc=24", "--", build("gpiomem", *flags))
    assert recorded("cmd", "data") == ["cmd E3", "data 55", "cmd E3"]
