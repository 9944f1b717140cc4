"""`vpanel run` as a Raspberry Pi: the board's files, the ways to a device, and the end of a run."""
import subprocess
from pathlib import Path

import pytest
from harness import VPANEL
from live import GLASS, OLED, RECORD, SETUP, recorded
from test_run import python, shell

DRIVER = """#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>
static int bus;
static void command(unsigned char byte) { write(bus, (unsigned char[]){0, byte}, 2); }
int main(void) {
    bus = open("/dev/i2c-1", O_RDWR);
    ioctl(bus, 0x0703, 0x3C);
    command(0x8D); command(0x14);
    command(0xDA);
    command(0x02);
    command(0xAF);
    for (int i = 0; i < 8; i++) {
        command(0xB0 + i);
        write(bus, (unsigned char[129]){0x40, 1, 2, 3}, 129);
    }
}
"""


def compile_driver(*flags):
    Path("driver.c").write_text(DRIVER)
    subprocess.run(["cc", "-w", "-g", *flags, "-o", "driver", "driver.c"], check=True)


def test_the_board_is_a_raspberry_pi_unless_that_is_turned_off():
    script = """tr -d '\\0' </proc/device-tree/model || true; echo
                grep ^Revision /proc/cpuinfo || true
                cat /sys/class/thermal/*0/temp || true; vcgencmd measure_temp || true"""
    assert shell(script).stdout.splitlines() == [
        "Raspberry Pi 3 Model B Rev 1.2", "Revision\t: a02082", "45084", "temp=45.1'C"]
    plain = subprocess.run(["bash", "-c", script], capture_output=True, text=True).stdout
    assert shell(script, "--no-pi").stdout.splitlines()[:2] == plain.splitlines()[:2]
    assert "busy" in shell("gpioset gpiochip0 8=1", status=3).stderr
    shell("gpioset gpiochip0 8=1", "--no-pi")


def test_a_shell_reaches_devices_through_links_and_sysfs():
    shell("""ln -s /dev/spidev0.0 oled; mkdir d; ln -s ../oled d/second
             test -c d/second; test -L oled
             printf '\\x8D\\x14\\x20\\x00\\xA1\\xC8\\xAF' >first
             here=$PWD; cd /sys/class/gpio; echo 24 >export; cd gpio24
             echo low >direction; cat "$here/first" >"$here/d/second"
             echo 1 >value; test "$(cat value)" = 1; printf U >"$here/oled"
          """, "--map", "dc=24", *RECORD)
    assert recorded("cmd", "data") == [f"cmd {SETUP}", "data 55"]


@pytest.mark.parametrize("flags, start", [(["-static"], ""), (["-static-pie"], ""), ([], "env -i")])
def test_a_script_starts_a_program_that_loads_no_library_of_ours(flags, start):
    compile_driver(*flags)
    shell(f"{start} ./driver; {start} /bin/ls /dev | grep -q i2c-1", *RECORD)
    assert "i2c 3C 00 AF" in recorded("i2c")


def test_without_a_filter_a_dynamic_program_runs_and_the_limit_is_stated():
    """A process can have only one filter that notifies, so a run within a run gets none."""
    compile_driver()
    said = shell(f"{VPANEL} run {' '.join(OLED + RECORD)} -- ./driver")
    assert "seccomp user notification is not available" in said.stderr
    assert "i2c 3C 00 AF" in recorded("i2c")


def test_a_program_with_no_traffic_is_told_what_it_missed():
    said = shell("cat /dev/fb7 /dev/fb7 /sys/class/pwm/none /dev/null plain || true").stderr
    told = [line.split()[5] for line in said.splitlines() if "does not serve" in line]
    assert told == ["/dev/fb7,", "/sys/class/pwm/none,"] and "never reached the panel" in said
    assert "does not serve" not in shell("cat /dev/fb7 || i2cset -y 1 0x3c 0 0xaf").stderr


def test_at_until_a_program_cleans_up_with_no_error_and_no_effect():
    said = python("""
import signal, smbus2, sys, time
signal.signal(signal.SIGTERM, lambda *_: sys.exit())
try:
    bus = smbus2.SMBus(1)
    while True:
        bus.write_i2c_block_data(0x3C, 0, [0x8D, 0x14, 0xA5, 0xAF])
finally:
    bus.close()
    time.sleep(0.05)
    smbus2.SMBus(1).write_byte_data(0x3C, 0, 0xAE)
    print("clean")
""", *OLED, "--until", "200ms", *GLASS, *RECORD)
    assert said.stdout == "clean\n" and "Traceback" not in said.stderr
    assert "i2c 3C 00 AE" not in recorded("i2c")


def test_rpi_gpio_refuses_and_warns_as_the_real_module_does():
    python("""
import warnings, RPi.GPIO as GPIO
def fails(kind, call, *arguments, **more):
    try:
        call(*arguments, **more)
    except kind:
        return
    raise SystemExit(f"{call.__name__}{arguments} did not raise {kind}")
warnings.simplefilter("error")
fails(RuntimeWarning, GPIO.cleanup)
GPIO.setmode(GPIO.BCM)
fails(RuntimeWarning, GPIO.setup, 10, GPIO.OUT)
assert GPIO.gpio_function(10) == GPIO.SPI and GPIO.gpio_function(2) == GPIO.I2C
fails(ValueError, GPIO.setup, range(2), GPIO.OUT)
fails(TypeError, GPIO.setup, 5, GPIO.OUT, initial=None)
GPIO.setup((8, 5), GPIO.OUT)
GPIO.setup(6, GPIO.IN, GPIO.PUD_DOWN)
assert GPIO.input(6) == 0
fails(ValueError, GPIO.output, 5, 1.0)
fails(RuntimeError, GPIO.output, 5, [1])
fails(TypeError, GPIO.input, "5")
fails(ValueError, GPIO.add_event_detect, 6, GPIO.BOTH, bouncetime=0)
fails(TypeError, GPIO.add_event_detect, 6, GPIO.BOTH, callback=1)
fails(ValueError, GPIO.wait_for_edge, 6, GPIO.BOTH, timeout=0)
GPIO.add_event_detect(6, GPIO.BOTH, bouncetime=-666)
pwm = GPIO.PWM(5, 100)
fails(RuntimeError, GPIO.PWM, 5, 100)
GPIO.cleanup(5)
fails(RuntimeWarning, GPIO.cleanup, 5)
assert GPIO.getmode() == GPIO.BCM
""", *OLED)
