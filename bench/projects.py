"""How long `vpanel cc` takes to build a project, and how fast an ESP32 sketch runs."""
import tempfile
from pathlib import Path

from measure import VPANEL, heading, median_cost, show

SECONDS = 60
LIBRARY_FILES = 12
SKETCH = """#include <Glass.h>
#include <HTTPClient.h>
#include <Preferences.h>
#include <WebServer.h>
#include <WiFi.h>
#include <Wire.h>
void send(uint8_t control, uint8_t value, int count) {
    Wire.beginTransmission(0x3C);
    Wire.write(control);
    while (count--) Wire.write(value);
    Wire.endTransmission();
}
void setup() {
    Wire.begin(21, 22, 400000);
    for (uint8_t command : {0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8, 0xAF}) send(0, command, 1);
}
void loop() {
    for (int part = 0; part < 16; part++) send(0x40, draw0_0(millis()), 64);
}
"""


def write_project(folder: Path) -> None:
    """A sketch with the network headers, and a library of the size of Adafruit's three."""
    files = {"platformio.ini": "[env:a]\nplatform = espressif32\nframework = arduino\n",
             "src/main.cpp": SKETCH, "lib/Glass/Glass.h": "#include <Wire.h>\nint draw0_0(int);\n"}
    for number in range(LIBRARY_FILES):
        files[f"lib/Glass/part{number}.cpp"] = '#include "Glass.h"\n' + "".join(
            f"int draw{number}_{each}(int x) {{ for (int i = 0; i < 8; i++) if (x & i) x += i; "
            "return x; }\n" for each in range(60))
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def main() -> None:
    heading("Projects: a PlatformIO project for the ESP32, in CPU time")
    with tempfile.TemporaryDirectory() as name:
        folder, program = Path(name, "project"), Path(name, "program")
        write_project(folder)
        build = [str(VPANEL), "cc", "-o", str(program), str(folder)]
        first = median_cost(build, 3).cpu_seconds
        show(f"a build of {LIBRARY_FILES + 1} C++ files", f"{first:.1f} s", "10 s")
        again = median_cost([*build, "--build-dir", Path(name, "objects")], 3).cpu_seconds
        show("the same again, with --build-dir", f"{first / again:.0f} x faster")
        cost = median_cost([VPANEL, "run", "--panel", "ssd1306-128x64", "--until", f"{SECONDS}s",
                            "--", program], 3)
        show("sending frames without a pause", f"{SECONDS / cost.cpu_seconds:.0f} x real time",
             "20 x")


if __name__ == "__main__":
    main()
