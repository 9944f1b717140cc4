"""Runs the programs in rtos/. To save compiler time, each holds several cases."""
from pathlib import Path

from firmware import run, traffic
from harness import read_json, vpanel

SOURCES = Path(__file__).parent / "rtos"
PLATFORMS = {"kernel": "stm32", "cmsis": "stm32", "cores": "pico", "idf": "esp-idf"}
BUILT = {}


def case(source, name, *options, flags=(), until="1s", **more):
    key = source, *flags
    if key not in BUILT:
        vpanel("cc", "--platform", PLATFORMS[source], "-o", "program", SOURCES / f"{source}.c",
               *flags)
        BUILT[key] = Path("program").read_bytes()
    Path("program").write_bytes(BUILT[key])
    Path("program").chmod(0o755)
    return run("--until", until, "--report", "report.json", *options, CASE=name, **more)


def finding(name):
    """The first finding with this id in the last case."""
    return next(each for each in read_json("report.json")["findings"] if each["id"] == name)


def i2c_writes():
    writes = " ".join(traffic("i2c", "i2c-more")).replace(" i2c-more 3C", "").split("i2c 3C")[1:]
    return [write.strip() for write in writes]
