"""How much faster than real time a program on a stand-in runs, and what `vpanel cc` costs."""
import statistics
import tempfile
from pathlib import Path

from measure import ROOT, VPANEL, Command, heading, median_cost, run_once, show

SECONDS = 60
EXAMPLES = ROOT / "examples"
PROGRAMS = [
    ("STM32 menu, spinning on a flag, with FR", "stm32", "stm32-touch-menu",
     ["--panel", "ssd7317-96x128", "--map", "dc=PB1,fr=PB0,tres=PA8,irq=PA12"]),
    ("Arduino counter, polling Serial", "arduino", "arduino-counter",
     ["--panel", "ssd1306-128x64"]),
    ("Pico bars, a frame each second", "pico", "pico-grey-bars",
     ["--panel", "ssd1327-128x128", "--map", "cs=17,dc=20,res=21"])]
LOADS = {"DRAWING": "two tasks that only compute, and I2C frames",
         "BOTH_CORES": "the same, with one of them on each core",
         "QUEUES": "two tasks that only pass messages, and I2C frames",
         "YIELDS": "two tasks that only yield, and I2C frames",
         "SPI_FRAMES": "queued SPI frames at 8 MHz",
         "SPI_BYTES": "one SPI transaction for each byte"}
BUSY_SECONDS = 10


def busy_command(folder: str, load: str, *flags: str) -> Command:
    program = Path(folder, load + "".join(flags))
    run_once([VPANEL, "cc", "--platform", "esp-idf", f"-DLOAD={load}", *flags, "-o", program,
              ROOT / "bench/busy/tasks.c"])
    return [VPANEL, "run", "--panel", "ssd1306-128x64", "--until", f"{BUSY_SECONDS}s", "--png",
            Path(folder, "glass.png"), "--", program]


def measure_busy_programs(folder: str) -> None:
    heading("ESP-IDF programs that never rest: emulated time against CPU time")
    for load, what in LOADS.items():
        cost = median_cost(busy_command(folder, load), 3)
        show(what, f"{BUSY_SECONDS / cost.cpu_seconds:.0f} x real time", "20 x")
    commands = (busy_command(folder, "SPI_BYTES"),
                busy_command(folder, "SPI_BYTES", "-Wl,--wrap=vps_call_site"))
    pairs = [[run_once(command).cpu_seconds for command in commands] for _ in range(5)]
    show("the last, against the same without call chains",
         f"{statistics.median(ours / bare for ours, bare in pairs):.2f} x the CPU time", "1.1 x")


def main() -> None:
    heading("Stand-ins: emulated time against CPU time, without a window")
    with tempfile.TemporaryDirectory() as folder:
        program, picture = Path(folder, "program"), Path(folder, "glass.png")
        for what, platform, example, options in PROGRAMS:
            run_once([VPANEL, "cc", "--platform", platform, "-o", program, EXAMPLES / example])
            cost = median_cost([VPANEL, "run", *options, "--until", f"{SECONDS}s", "--png", picture,
                                "--", program], 5)
            show(what, f"{SECONDS / cost.cpu_seconds:.0f} x real time", "50 x")

        source = Path(folder, "empty.c")
        source.write_text("int main(void) { return 0; }\n")
        plain = median_cost(["cc", "-g", "-Og", "-o", program, source], 9)
        ours = median_cost([VPANEL, "cc", "--platform", "stm32", "-o", program, source], 9)
        show("vpanel cc against cc, on an empty program", f"{ours.seconds / plain.seconds:.1f} x")
        measure_busy_programs(folder)


if __name__ == "__main__":
    main()
