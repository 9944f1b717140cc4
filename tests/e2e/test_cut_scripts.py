"""A script that ends in the middle of a byte still opens, with a warning."""
from pathlib import Path

import pytest
from harness import vpanel
from live import OLED


def decode(last_line):
    Path("cut.bus").write_bytes(f"cmd 8D 14 AF\ndata 1 F\n{last_line}".encode())
    return vpanel("decode", "cut.bus", *OLED, "--format", "bus", status=None)


@pytest.mark.parametrize("line", [
    "data FF F", "data FF F\r\n\r\n", "data 0xFF,0xF", "data F", "data 1 2 F", "cmd 81 F\n",
    "spi 81 F \t\n", "i2c 3C 40 F", "i2c-more 3C F", "read-data 2 = 00 F\n", "read-status =F"])
def test_half_a_byte_at_the_end_gets_a_warning(line):
    result = decode(line)
    assert "cut.bus: line 3: warning:" in result.stderr and "cut off" in result.stderr
    assert result.returncode == 1 if "=" in line else " 0F\n" in result.stdout


@pytest.mark.parametrize("line", [
    "data FF FF", "data 1 2 F\n", "data FF F # 15", "data FF F\nwait 1s", "data FF Fh",
    "pin RES 1", "read-data 2", "i2c-read 3C 1", "wait 0", "# data FF F"])
def test_a_whole_script_gets_none(line):
    result = decode(line)
    assert result.returncode == 0 and "cut off" not in result.stderr
