"""How much faster than real time a program on a stand-in runs, and what `vpanel cc` costs."""
import tempfile
from pathlib import Path

from measure import ROOT, VPANEL, heading, median_cost, run_once, show

SECONDS = 60
EXAMPLES = ROOT / "examples"
PROGRAMS = [
    ("STM32 menu, spinning on a flag, with FR", "stm32", "stm32-touch-menu",
     ["--panel", "ssd7317-96x128", "--map", "dc=PB1,fr=PB0,tres=PA8,irq=PA12"]),
    ("Arduino counter, polling Serial", "arduino", "arduino-counter",
     ["--panel", "ssd1306-128x64"]),
    ("Pico bars, a frame each second", "pico", "pico-grey-bars",
     ["--panel", "ssd1327-128x128", "--map", "cs=17,dc=20,res=21"])]


def main() -> None:
    heading("Stand-ins: emulated time against the wall clock, without a window")
    with tempfile.TemporaryDirectory() as folder:
        program, picture = Path(folder, "program"), Path(folder, "glass.png")
        for what, platform, example, options in PROGRAMS:
            run_once([VPANEL, "cc", "--platform", platform, "-o", program, EXAMPLES / example])
            cost = median_cost([VPANEL, "run", *options, "--until", f"{SECONDS}s", "--png", picture,
                                "--", program], 5)
            show(what, f"{SECONDS / cost.seconds:.0f} x real time", "50 x")

        source = Path(folder, "empty.c")
        source.write_text("int main(void) { return 0; }\n")
        plain = median_cost(["cc", "-g", "-Og", "-o", program, source], 9)
        ours = median_cost([VPANEL, "cc", "--platform", "stm32", "-o", program, source], 9)
        show("vpanel cc against cc, on an empty program", f"{ours.seconds / plain.seconds:.1f} x")


if __name__ == "__main__":
    main()
