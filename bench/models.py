"""Each controller model taking full frames, beside simavr's SSD1306 or, without that, memcpy."""
import subprocess

from measure import BUILD, heading, show

GOAL = 400


def main() -> None:
    output = subprocess.run([BUILD / "bench" / "models"], check=True, capture_output=True,
                            text=True).stdout
    rows = [line.split("\t") for line in output.splitlines() if "\t" in line]
    speeds = {name: float(speed) for speed, name in rows}
    yardsticks = {name: speeds.pop(name) for name in ("simavr", "memcpy") if name in speeds}
    yardstick, its_speed = next(iter(yardsticks.items()))

    heading("The models taking full frames")
    for name, speed in yardsticks.items():
        show("simavr's SSD1306" if name == "simavr" else name, f"{speed:6.0f} MB/s")
    for name, speed in speeds.items():
        show(name, f"{speed:6.0f} MB/s, {speed / its_speed:5.2f} x {yardstick}", f"{GOAL} MB/s")


if __name__ == "__main__":
    main()
