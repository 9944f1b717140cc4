"""`vpanel cc`: what it makes of files, folders and flags."""
import os
import signal
import subprocess
from pathlib import Path

import pytest

from firmware import numbers, printed, run
from harness import vpanel

SHOW_ANSWER = '#include <stdio.h>\nint main(void) { printf("%d\\n", ANSWER); }\n'
BROKEN = "#error this must be left out\n"


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())


def cc(platform, *words, **more):
    return vpanel("cc", "--platform", platform, "-o", "program", *words, **more)


CUBE_PROJECT = {
    "app/Core/Inc/main.h": "#define LED 5\n",
    "app/Core/Inc/stm32f1xx_hal_conf.h":
        '#include "main.h"\n#define HSE_VALUE 12000000\n#include "stm32f1xx_hal_can.h"\n',
    "app/Core/Src/main.c": '#include "stm32f1xx_hal.h"\n#include "oled.h"\n'
                           'int main(void) { printf("%d %d %d\\n", LED, HSE_VALUE, oled()); }',
    "app/Core/Src/system_stm32f1xx.c": BROKEN, "app/Core/Src/syscalls.c": BROKEN,
    "app/Core/Startup/startup_stm32f103xb.s": BROKEN, "app/Debug/old.c": BROKEN,
    "app/Drivers/STM32F1xx_HAL_Driver/Src/stm32f1xx_hal.c": BROKEN,
    "app/Drivers/STM32F1xx_HAL_Driver/Inc/stm32f1xx_hal.h": BROKEN,
    "app/Drivers/oled/OLED.h": "int oled(void);",
    "app/Drivers/oled/oled.cpp": '#include "stm32f1xx.h"\n#include <string>\nvoid absent();\n'
                                 "void unused() { absent(); }\n"
                                 'extern "C" int oled() { return std::stoi("7"); }'}


@pytest.mark.parametrize("words", [
    ["app"],
    ["-I", "app/Drivers/STM32F1xx_HAL_Driver/Inc", "-mcpu=cortex-m3", "-mthumb", "-std=gnu11",
     *(name for name in CUBE_PROJECT if "Debug" not in name), "-Tflash.ld", "--specs=nano.specs",
     "app/Core/Src/../Src/main.c", "-lm"]], ids=["folder", "files"])
def test_a_generated_project_builds_as_it_is(words):
    write(CUBE_PROJECT)
    os.symlink("..", "app/Core/around")
    cc("stm32", *words)
    assert numbers(run()) == [5, 12000000, 7]


@pytest.mark.parametrize("platform, name, standard, text", [
    ("stm32", "main.c", "c99", '#include "stm32g4xx.h"\nint main(void) { SCB_EnableICache(); }'),
    ("pico", "main.c", "c11", '#include "hardware/adc.h"\nint main(void) { adc_init(); }'),
    ("arduino", "main.ino", "c++11", "#include <SPI.h>\n#include <Wire.h>\n"
                                     "void setup() { delay(min(1, 2L)); } void loop() {}")])
def test_the_headers_pass_a_strict_compiler(platform, name, standard, text):
    write({name: text})
    assert cc(platform, name, f"-std={standard}", "-Wall", "-Wextra", "-Werror").stderr == ""


def test_sketch_tabs_and_functions_used_before_they_are_defined():
    write({"demo/demo.ino": """
        // void commented() {
        #define BRACE {
        const char *text = "void quoted() {", *raw = R"x(" })x";
        void (*pointer)() = by_pointer;
        static int declared(int);
        struct Shape { int area() { return in_method(); } };
        struct Point { int x; } origin = {3};
        void setup() {
            Serial.println(late_type(origin) + with_default() + twice(2) + declared(1));
            Serial.println(Shape().area() + overloaded(1) + overloaded("") + in_tab() + branch());
            pointer();
        }
        void loop() { exit(0); }
        int late_type(const Point &point) { return point.x; }
        int with_default(int value = 10) { return value; }
        template <class T>
        T twice(T value) { return 2 * value; }
        static int declared(int value) { return 100; }
        int in_method() { return 1; }
        int overloaded(int) { return 20; }
        int /* a comment */ overloaded(const char *) { return 300; }
        void by_pointer() { Serial.println(__LINE__); }
        #ifdef UNDEFINED
        Unknown branch() { return {}; }
        #else
        int branch() { return 50000; }
        #endif""",
           "demo/a tab.ino": "int in_tab()\r\n{ return 4000; }".encode("utf-16")})
    cc("arduino", "demo/demo.ino")
    assert numbers(run()) == [117, 54321, 23]


def test_a_mistake_in_a_sketch_is_reported_at_its_line():
    write({"one.ino": "void setup() { later(); }\nvoid loop() {\n  mistake;\n}\nvoid later() {}"})
    assert "one.ino:3:" in cc("arduino", "one.ino", status=2).stderr
    assert not Path("program").exists()


LIBRARIES = {
    "demo.ino": "#include <Screen.h>\nvoid setup() { Serial.println(screen()); exit(0); }\n"
                "void loop() {}",
    "libraries/Screen/library.properties": "", "libraries/Screen/examples/a/a.ino": BROKEN,
    "libraries/Screen/src/Screen.h": "int screen();",
    "libraries/Screen/src/deep/screen.cpp": '#include "Old.h"\nint screen() { return old() + 1; }',
    "libraries/Old/library.properties": "", "libraries/Old/fontconvert/tool.c": BROKEN,
    "libraries/Old/Old.h": 'extern "C" int old();',
    "libraries/Old/utility/old.c": '#include "arduino.h"\nint old(void) { return max(41, 2); }',
    "libraries/Unused/library.properties": "", "libraries/Unused/unused.cpp": BROKEN}


@pytest.mark.parametrize("words", [["--libraries", "libraries"], ["libraries/"],
                                   ["libraries/Screen", "libraries/Old"],
                                   ["-Ilibraries/Screen/src", "-I", "libraries/Old"]])
def test_libraries(words):
    write(LIBRARIES)
    cc("arduino", "demo.ino", *words)
    assert numbers(run()) == [42]


def test_printed_commands_build_the_program_and_odd_names_stay_names():
    name = "it's $(a) %s; b.c"
    write({name: SHOW_ANSWER})
    script = vpanel("cc", "-D", "ANSWER=6 * 7", name, "-oprogram", "--platform=pico",
                    "--print-command", "--build-dir", "objects").stdout
    assert not Path("program").exists()
    subprocess.run(["sh", "-e"], input=script, text=True, check=True)
    assert numbers(run()) == [42]


def test_a_build_folder_compiles_only_what_changed():
    write({"a b/main.c": '#include "value.h"\n' + SHOW_ANSWER, "a b/other.c": "int other;",
           "a b/value.h": "#define ANSWER 1"})

    def compiled(*flags):
        return len(printed(cc("pico", "a b", "--build-dir", "objects", "-v", *flags))) - 1

    assert [compiled(), compiled()] == [2, 0]
    write({"a b/value.h": "#define ANSWER 2"})
    os.utime("a b/value.h", (0, 0))
    assert compiled() == 1 and numbers(run()) == [2]
    assert compiled("-DOTHER") == 2


def test_objects_can_be_compiled_first_and_nothing_is_left_behind():
    write({"main.c": SHOW_ANSWER})
    Path("scratch").mkdir()
    vpanel("cc", "--platform", "pico", "-c", "main.c", "-o", "main.o", "-DANSWER=3",
           TMPDIR="scratch")
    cc("pico", "main.o", TMPDIR="scratch")
    assert numbers(run()) == [3] and not os.listdir("scratch")


@pytest.mark.parametrize("words, advice", [
    ("-o program main.c", "--platform: arduino, "),
    ("--platform esp -o program main.c", "--platform takes: arduino, "),
    ("--platform arduino --board due -o program main.c", "--board takes: uno,"),
    ("--platform pico --board uno -o program main.c", "leave out --board"),
    ("--platform pico main.c", "-o PROGRAM"), ("--platform pico main.c -o", "-o needs a value"),
    ("--platform pico -o main.c other.c", "would overwrite a source"),
    ("--platform pico -o program absent.c", "cannot read absent.c"),
    ("--platform pico -o program notes.txt", "notes.txt is not a source"),
    ("--platform pico -o program empty", "nothing to build"),
    ("--platform pico -o absent/program main.c", "absent/program"),
    ("--platform pico -o program a/a.ino", "--platform arduino"),
    ("--platform arduino -o program a b", "two sketches"),
    ("--platform arduino -o program a --libraries empty", "holds no Arduino library"),
    ("--platform pico -o program -c main.c other.c", "one source at a time")])
def test_wrong_usage_names_the_way_out(words, advice):
    write({"main.c": "kept", "other.c": "", "notes.txt": "", "empty/notes.txt": "", "a/a.ino": "",
           "b/b.ino": ""})
    error = cc_error(*words.split())
    assert advice in error and error.count("\n") == 1
    assert Path("main.c").read_text() == "kept"


def cc_error(*words, **variables):
    return vpanel("cc", *words, status=2, **variables).stderr


def test_a_missing_compiler():
    write({"main.c": ""})
    assert "set CC" in cc_error("--platform", "pico", "-o", "program", "main.c", CC="./absent")


def test_a_header_is_found_by_the_folders_in_its_name():
    write({"app/lib/include/acme/oled/answer.h": "#define ANSWER 5",
           "app/other/oled/answer.h": BROKEN,
           "app/src/main.c": "#include <acme/oled/answer.h>\n" + SHOW_ANSWER})
    cc("pico", "app")
    assert numbers(run()) == [5]


def test_an_interrupted_build_stops_and_leaves_nothing_behind():
    write({f"app/{number}.c": "" for number in range(2 * os.cpu_count())})
    write({"compiler.sh": "kill -INT $PPID"})
    Path("scratch").mkdir()
    result = cc("pico", "app", "-v", status=-signal.SIGINT, CC="sh compiler.sh", TMPDIR="scratch")
    assert len(printed(result)) <= os.cpu_count() and not os.listdir("scratch")
