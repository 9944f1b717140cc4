"""MicroPython's Unix port under `vpanel run`."""
import shutil
from pathlib import Path

import pytest
from harness import ROOT, vpanel
from live import OLED, RECORD, recorded

MICROPYTHON = shutil.which("micropython", path=ROOT / ".tools/bin") or shutil.which("micropython")
pytestmark = needs_micropython = pytest.mark.skipif(
    not MICROPYTHON, reason="micropython is absent; scripts/test installs it with micromamba")


def run(script, *options, scenario=None, **more):
    Path("board").mkdir(exist_ok=True)
    Path("board/main.py").write_text(script)
    if scenario:
        Path("scenario.txt").write_text(scenario)
        options += ("--script", "scenario.txt")
    return vpanel("run", *OLED, *options, "--", MICROPYTHON, "board/main.py", timeout=40, **more)


def test_i2c_in_the_styles_of_each_port_and_its_errors():
    said = run("""
from machine import I2C, SoftI2C, Pin
for number, i2c in enumerate((I2C(0), I2C(1, scl=Pin(3), sda=Pin(2), freq=100000),
                              I2C(-1, Pin(5), Pin(4)), I2C(scl=Pin(5), sda=Pin(4)),
                              SoftI2C(Pin(22), Pin(21)))):
    assert i2c.writeto(0x3C, bytes([0x40, number])) == 2
assert i2c.scan() == [0x3C, 0x76] and i2c.readfrom_mem(0x76, 0xD0, 1) == b"\\x60"
i2c.writeto_mem(0x3C, 0x40, b"\\5")
i2c.start(); assert i2c.write(b"\\x78\\x40") == 2; i2c.write(b"\\6"); i2c.stop()
i2c.writeto(0x20, b"\\0")
""", *RECORD, scenario="device i2c 76 D0 = 60\n", status=3).stderr
    assert 'File "main.py", line 10, in <module>\nOSError: [Errno 19] ENODEV' in said
    assert "vpanel_board" not in said
    assert [line for line in recorded("i2c") if "3C" in line] == [
        f"i2c 3C 40 0{number}" for number in range(7)]


def test_time_is_virtual_for_sleeps_timers_interrupts_threads_and_asyncio():
    said = run("""
import utime, machine, micropython, _thread, uasyncio as asyncio
micropython.alloc_emergency_exception_buf(100)
from machine import Pin, Timer
def note(what): print(what, (utime.ticks_ms() + 50) // 100)
Pin(5, Pin.IN, Pin.PULL_UP).irq(lambda pin: note(pin), Pin.IRQ_FALLING)
Timer(mode=Timer.ONE_SHOT, period=1000, callback=lambda timer: note("timer"))
_thread.start_new_thread(lambda: (utime.sleep(3), note("thread")), ())
utime.sleep(4)
async def later(seconds):
    await asyncio.sleep(seconds)
    note("task")
async def main():
    never = asyncio.create_task(later(3))
    await asyncio.gather(later(2), later(1))
    never.cancel()
    await later(1000)
asyncio.run(main())
machine.RTC().datetime((2024, 2, 29, 0, 23, 59, 59, 0))
utime.sleep(1)
print(utime.localtime())
Timer(0).init(period=1000, callback=lambda timer: micropython.schedule(note, "tick"))
while True:
    pass
""", "--until", "1009500ms", scenario="wait 2s\ngpio 5 0\n")
    assert said.stdout.splitlines() == [
        "timer 10", "Pin(5) 20", "thread 30", "task 50", "task 60", "task 10060",
        "(2024, 3, 1, 0, 0, 0, 4, 61)", "tick 10080", "tick 10090"]


def test_the_folder_is_the_flash():
    Path("board/lib").mkdir(parents=True)
    Path("board/lib/display.py").write_text("WIDTH = 128\n")
    Path("board/boot.py").write_text("greeting = 'hello'\n")
    run("""
import os, display
assert sorted(os.listdir("/")) == sorted(os.listdir()) == ["boot.py", "lib", "main.py"]
with open("/saved", "w") as file:
    file.write(os.getcwd())
assert display.WIDTH == 128 and greeting == "hello"
""")
    assert Path("board/saved").read_text() == "/"


def test_nothing_else_is_attached_and_a_gap_is_called_ours():
    said = run("""
import machine, network, os, sys, time  # for an ESP32
assert sys.platform == os.uname().sysname == "esp32"
assert machine.ADC(machine.Pin(26)).read_u16() == 0
pwm = machine.PWM(machine.Pin(2), freq=50)
assert pwm.freq() == 50
radio = network.WLAN(network.STA_IF)
radio.active(True)
radio.connect("home", "secret")
time.sleep(10)
assert not radio.isconnected() and radio.status() == network.STAT_NO_AP_FOUND
machine.I2S(0)
""", status=2).stderr
    assert "vpanel does not emulate machine.I2S" in said
