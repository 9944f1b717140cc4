"""How much faster than real time a stand-in runs a program that does nothing but bit-bang."""
import tempfile
from pathlib import Path

from measure import ROOT, VPANEL, heading, median_cost, run_once, show

SECONDS = 10


def main() -> None:
    heading("Bit-banged buses on a stand-in, with the wiring inferred: by CPU time")
    with tempfile.TemporaryDirectory() as folder:
        program, picture = Path(folder, "program"), Path(folder, "glass.png")
        for is_i2c, bus in enumerate(["SPI", "I2C"]):
            run_once([VPANEL, "cc", "--platform", "stm32", f"-DBUS_I2C={is_i2c}", "-o", program,
                      ROOT / "bench/stm32/bit_bang.c"])
            cost = median_cost([VPANEL, "run", "--panel", "ssd1306-128x64", "--until",
                                f"{SECONDS}s", "--png", picture, "--", program], 3)
            show(f"{bus} at 72 MHz, never pausing", f"{SECONDS / cost.cpu_seconds:.0f} x real time",
                 "20 x")


if __name__ == "__main__":
    main()
