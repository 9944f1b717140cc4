"""The kernel's interfaces under `vpanel run`, tried by the C programs in programs/."""
import subprocess

import pytest
from harness import ROOT, vpanel
from live import OLED, RECORD, TOUCH_PANEL, recorded, recorded_bytes


def build(name, *flags):
    source = ROOT / f"tests/e2e/programs/{name}.c"
    subprocess.run(["cc", "-pthread", *flags, "-o", name, source], check=True)
    return f"./{name}"


@pytest.mark.parametrize("flags", [(), ("-O2", "-D_FORTIFY_SOURCE=2", "-D_FILE_OFFSET_BITS=64"),
                                   ("-fsanitize=address",)], ids=["plain", "fortified", "asan"])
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


def test_spi():
    vpanel("run", *OLED, *RECORD, "--map", "dc=24,cs=8", "--", build("spi"))
    assert recorded_bytes("cmd") == "01 02 03 04 05 06 07"


def test_gpio():
    vpanel("run", *TOUCH_PANEL, "--map", "fr=17", "--", build("gpio"), timeout=40)


def test_traffic_stays_whole_and_in_order_through_dup_fork_exec_threads_and_a_crash():
    said = vpanel("run", *OLED, *RECORD, "--", build("sharing"), status=3).stderr
    assert "killed by signal 9" in said
    steps = [1, 2, 3, 4, 5, 6] + [0xEE] * 200 + [7] + [8] * 50
    assert recorded("i2c") == [f"i2c 3C 40 {step:02X}" for step in steps]
    assert open("plain").read() == "text"


def test_a_static_binary_is_told_why_it_found_no_panel():
    said = vpanel("run", "--", build("spi", "-static"), status=None).stderr
    assert "never reached the panel" in said and "static" in said
