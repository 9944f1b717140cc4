"""`vpanel cc FOLDER` on projects as their tools lay them out, and what it says when it fails.

Most tests read the commands that it would run. Expected values follow each tool's manual."""
import shlex
from pathlib import Path

import pytest

from firmware import numbers, run
from harness import vpanel
from test_standins_cc import BROKEN, write

SKETCH = "void setup() {}\nvoid loop() {}\n"
KERNEL = "/*\n * FreeRTOS Kernel V10.3.1\n */\n" + BROKEN


def cc(*words, **more):
    return vpanel("cc", "-o", "program", *words, HOME=str(Path("home").resolve()), **more)


class Plan:
    """The sources, flags and include folders of a build, relative to the project."""

    def __init__(self, files, *words, folder="app"):
        write({f"app/{name}": text for name, text in files.items()})
        result = cc(folder, "--print-command", "--build-dir", "work", *words)
        inside = f"{Path('app').resolve()}/"
        commands = [shlex.split(line.replace(inside, "")) for line in result.stdout.splitlines()]
        self.sources = sorted(each[each.index("-c") + 1] for each in commands if "-c" in each)
        self.flags, self.said = set(commands[0]), result.stderr


INI = """\
; a comment
[platformio]
default_envs = small, large
src_dir = code
[common]
flags = -D COMMON=1   ; not -DCOMMENT
[env]
framework = arduino
[base]
platform = espressif8266
build_src_filter = +<*> -<old/> +<old/kept.c>
[env:large]
platform = atmelavr
board = megaatmega2560
[env:small]
extends = base
board = d1_mini
build_flags =
    ${common.flags} -DGONE
# -DOFF
    '-DNAME="a b"' -DPATH=\\"x\\" -I more -mlongcalls -DENV=${this.__env__}
    !python version.py -DNOT_RUN
build_unflags = -DGONE
"""
PLATFORMIO = {"platformio.ini": INI, "code/main.cpp": "", "code/old/kept.c": "", "code/old/x.c": "",
              "more/a.h": "", "include/b.h": "", "test/test.cpp": ""}


@pytest.mark.parametrize("saved", [INI.encode(), INI.replace("\n", "\r\n").encode("utf-8-sig"),
                                   INI.encode("utf-16")], ids=["plain", "windows", "utf-16"])
def test_platformio(saved):
    plan = Plan({**PLATFORMIO, "platformio.ini": saved})
    assert plan.sources == ["code/main.cpp", "code/old/kept.c"]
    assert {"-DCOMMON=1", '-DNAME="a b"', '-DPATH="x"', "-DENV=small", "-Imore", "-Iinclude",
            "-DESP8266"} <= plan.flags
    assert not {"-DGONE", "-DOFF", "-DCOMMENT", "-DNOT_RUN", "-mlongcalls"} & plan.flags


def test_another_platformio_environment():
    plan = Plan(PLATFORMIO, "--target", "large")
    assert "--board mega" in plan.said and "code/old/x.c" in plan.sources


@pytest.mark.parametrize("text, advice", [
    ("[env:a]\nframework = zephyr", "vpanel firmware .pio/build/a/firmware.elf"),
    ("[env:a]\nwhat is this", "platformio.ini:2:"), ("[platformio]", "describes no program"),
    ("[env:a]\nbuild_flags = ${env:a.build_flags}", "without end"),
    ("[env:a]\nextends = env:a", "without end"),
    ("[platformio]\ndefault_envs = b\n[env:a]", "no [env:] section")])
def test_a_bad_platformio_ini(text, advice):
    write({"app/platformio.ini": text})
    assert advice in cc("app", status=2).stderr


KCONFIG = """\
menu "Display"
    choice BUS
        prompt "Bus"
        default USE_I2C
        help
            config NOT_AN_OPTION
                bool "x"
        config USE_SPI
            bool "SPI"
        config USE_I2C
            bool "I2C if you like"
            select NEEDS_PULL_UPS
    endchoice
    config NEEDS_PULL_UPS
        bool
    config PIN
        int "Pin"
        default 8 if IDF_TARGET_ESP32S3 && (USE_I2C || \\
            USE_SPI)
        default 21 # otherwise
    config HIDDEN
        int
        default 1 if PIN >= 10
        default PIN
    if !USE_I2C
        config CLOCK
            int "Clock"
            default 5
    endif
    config ADDRESS
        hex "Address"
        default 3C
    rsource "Kconfig.more"
endmenu
"""
ESP_IDF = {
    "CMakeLists.txt": "set(EXTRA_COMPONENT_DIRS ../shelf)\n"
                      "include($ENV{IDF_PATH}/tools/cmake/project.cmake)\nproject(app)",
    "main/CMakeLists.txt": "idf_component_register(SRC_DIRS . EXCLUDE_SRCS old.c "
                           "EMBED_TXTFILES word.txt)\nspiffs_create_partition_image(a b)\n"
                           "target_compile_definitions(${COMPONENT_LIB} PRIVATE EXTRA=4)",
    "main/Kconfig.projbuild": KCONFIG, "main/old.c": BROKEN, "main/word.txt": "77",
    "main/Kconfig.more": 'config TEXT\n\tstring "Text"\n\tdefault "6 #"\n',
    "main/main.c": """#include <stdio.h>
        #include <stdlib.h>
        #include "sdkconfig.h"
        #include "oled.h"
        #ifndef CONFIG_CLOCK
        #define CONFIG_CLOCK -CONFIG_NEEDS_PULL_UPS
        #endif
        extern const char word[] asm("_binary_word_txt_start");
        void app_main(void) {
            printf("%d %d %d %d %d %s %d %s\\n", bus(), CONFIG_PIN, CONFIG_HIDDEN, CONFIG_CLOCK,
                   CONFIG_ADDRESS, word, EXTRA, CONFIG_TEXT);
            exit(0);
        }""",
    "../shelf/oled/CMakeLists.txt": "if(CONFIG_USE_SPI)\nset(file spi.c)\n"
                                    "elseif(IDF_VERSION_MAJOR GREATER 4)\nset(file i2c.c)\n"
                                    "endif()\nidf_component_register("
                                    "SRCS ${file} INCLUDE_DIRS inc)",
    "../shelf/oled/inc/oled.h": "int bus(void);", "../shelf/oled/spi.c": "int bus() { return 1; }",
    "../shelf/oled/i2c.c": "int bus() { return 2; }", "../shelf/unused/unused.h": "",
    "../shelf/unused/CMakeLists.txt": "idf_component_register(SRCS unused.c)",
    "../shelf/unused/unused.c": BROKEN}


@pytest.mark.parametrize("saved, expected", [
    ({}, [2, 21, 1, -1]),
    ({"sdkconfig.defaults": 'CONFIG_IDF_TARGET="esp32s3"\nCONFIG_USE_SPI=y\nCONFIG_CLOCK=6\n',
      "sdkconfig": "CONFIG_CLOCK=7\r\nCONFIG_HIDDEN=99\r\n# CONFIG_USE_I2C is not set\r\n"},
     [1, 8, 8, 7])], ids=["defaults", "saved"])
def test_esp_idf(saved, expected):
    write({"app/README": ""})
    write({f"app/{name}": text for name, text in {**ESP_IDF, **saved}.items()})
    cc("app")
    assert numbers(run()) == expected + [0x3C, 77, 4, 6]


def test_a_pico_project_below_the_top_of_its_repository():
    plan = Plan({"sw/CMakeLists.txt": """include(pico_sdk_import.cmake)
        project(demo C CXX ASM)
        pico_sdk_init()
        add_subdirectory(oled)
        add_executable(first first.c)
        add_executable(second second.c)
        pico_enable_stdio_usb(second 1)
        target_link_libraries(second pico_stdlib oled)""",
                 "sw/pico_sdk_import.cmake": "message(FATAL_ERROR none)", "sw/first.c": "",
                 "sw/oled/CMakeLists.txt": """add_library(oled INTERFACE)
        file(GLOB files *.c)
        target_sources(oled INTERFACE ${files})
        target_compile_definitions(oled INTERFACE ROWS=32)
        target_include_directories(oled INTERFACE ${CMAKE_CURRENT_LIST_DIR})""",
                 "sw/second.c": "", "sw/oled/oled.c": ""}, "--target", "second")
    assert plan.sources == ["sw/oled/oled.c", "sw/second.c"]
    assert {"-DROWS=32", "-Isw/oled", "-DPICO_BUILD=1"} <= plan.flags


def test_an_inline_function_without_an_external_definition():
    write({"app/main.c": '#include "pico/stdlib.h"\n#include <stdio.h>\n'
                         "inline int twice(int x) { return 2 * x; }\n"
                         "int (*volatile call)(int) = twice;\n"
                         'int main(void) { printf("%d\\n", call(4)); }'})
    cc("app")
    assert numbers(run()) == [8]


CUBE = {"Core/Src/main.c": "", "Core/Src/tasks.c": '#include "FreeRTOS.h"', "Core/Src/old.c": "",
        "Core/Inc/main.h": "", "Drivers/STM32F1xx_HAL_Driver/Src/stm32f1xx_hal.c": "",
        "Core/os/tasks.c": KERNEL}
LISTED = ["Core/Src/main.c", "Core/Src/tasks.c", "Core/os/tasks.c",
          "Drivers/STM32F1xx_HAL_Driver/Src/stm32f1xx_hal.c"]
KEIL_FILES = "".join("<File><FilePath>..\\%s</FilePath></File>" % name.upper().replace("/", "\\")
                     for name in LISTED)


@pytest.mark.parametrize("name, text", [
    ("Makefile", "TOP = Core\nC_SOURCES = \\\n" + " \\ \n".join(LISTED[1:]) + "\n"
     "C_SOURCES += $(wildcard $(TOP)/Src/m*.c) # old.c\nC_DEFS = -DSTM32F103xB -DROWS=32\n"
     "C_INCLUDES = -I${TOP}/Inc\n"),
    ("MDK-ARM/app.uvprojx", f"""<?xml version="1.0"?><Project><Target><TargetName>显示</TargetName>
     <Cads><Define>STM32F103xB, ROWS=32</Define>
     <IncludePath>..\\core\\inc;C:\\x</IncludePath></Cads>
     <Aads><Define>ROWS=1</Define></Aads><Group>{KEIL_FILES}<File><FilePath>../Core/Src/old.c
     </FilePath><IncludeInBuild>0</IncludeInBuild></File></Group></Target></Project>"""
     .encode("gbk")),
    (".cproject", """<cproject><cconfiguration id="com.st.stm32cube">
     <option valueType="definedSymbols"><listOptionValue value="STM32F103xB"/>
     <listOptionValue value="ROWS=32"/></option><option valueType="includePath">
     <listOptionValue value="&quot;${workspace_loc:/${ProjName}/Core/Inc}&quot;"/></option>
     <entry excluding="Src/old.c|x" kind="sourcePath" name="Core"/>
     <entry kind="sourcePath" name="Drivers"/></cconfiguration><cconfiguration>
     <option valueType="definedSymbols"><listOptionValue value="ROWS=1"/></option>
     </cconfiguration></cproject>""")], ids=["make", "keil", "cubeide"])
def test_stm32_projects(name, text):
    plan = Plan({**CUBE, name: text, "app.ioc": ""})
    assert plan.sources == ["Core/Src/main.c", "Core/Src/tasks.c"]
    assert {"-DSTM32F103xB", "-DROWS=32", "-ICore/Inc"} <= plan.flags
    assert "-DROWS=1" not in plan.flags


@pytest.mark.parametrize("files, told", [
    ({"app.ino": SKETCH}, "arduino --board uno"),
    ({"app.ino": "#include <ESP8266WiFi.h>\n"}, "arduino --board esp8266"),
    ({"app.ino": "void setup() { Wire.begin(D2, D1); }"}, "arduino --board esp8266"),
    ({"app.ino": "void setup() { Wire.begin(21, 22); }"}, "esp32 --board esp32"),
    ({"app.ino": "// #include <WiFi.h>\n"}, "arduino --board uno"),
    ({"app.ino": SKETCH, "sketch.yaml": "default_fqbn: esp32:esp32:esp32c3"},
     "esp32 --board esp32c3"),
    ({"main.c": "", "a.ioc": ""}, "stm32"), ({"main.c": '#include "pico/stdlib.h"'}, "pico")])
def test_the_platform_is_told(files, told):
    assert f"--platform {told}," in Plan(files).said


def test_a_folder_of_several_projects_is_refused():
    write({"app/a/a.ino": SKETCH, "app/b/b.ino": SKETCH})
    assert "holds 2 projects" in cc("app", status=2).stderr


def test_sketch_files_that_are_not_named_after_their_folder():
    write({"app/a.ino": "int twice() { return 2 * value; }", "app/old/old.ino": BROKEN,
           "app/b.ino": "int value = 4; void setup() { Serial.println(twice()); exit(0); }\n"
                        "void loop() {}"})
    cc("app")
    assert numbers(run()) == [8]
    write({"app/c.ino": SKETCH})
    assert "two sketches" in cc("app", status=2).stderr


def test_installed_libraries_are_built_only_if_the_compiler_includes_them():
    shelf = "home/Arduino/libraries"
    write({"app/app.ino": "#include <screen.h>\n#include <Font.h>\n"
                          "#ifdef NEVER\n#include <Other.h>\n#endif\n"
                          "void setup() { Serial.println(screen()); exit(0); } void loop() {}",
           "app/Font.h": BROKEN, f"{shelf}/Font/Font.h": "",
           f"{shelf}/Copy/Screen.h": BROKEN, f"{shelf}/Screen/Screen.h": "int screen();",
           f"{shelf}/Screen/Screen.cpp": "int screen() { return 5; }",
           f"{shelf}/Other/Other.h": "", f"{shelf}/Other/Other.cpp": BROKEN})
    cc("app")
    assert numbers(run()) == [5]


def test_a_sketch_with_a_template_and_the_habits_of_avr_gcc():
    write({"app/wifi_secrets.h.example": "#define PIN 3", "app/wifi.example.h": BROKEN,
           "app/app.ino": """#include "wifi_secrets.h"
               #include <Math.h>
               int select = 4, time = 5;
               int show(int value) { Serial.println(value); }
               void setup() { show(PIN); show(select); show(abs(9UL - time)); exit(0); }
               void loop() {}"""})
    assert "so wifi_secrets.h.example is used" in cc("app").stderr
    assert numbers(run()) == [3, 4, 4]


def test_a_large_library_is_compiled_only_as_far_as_the_linker_asks():
    write({f"app/libraries/Big/other{number}.c": BROKEN for number in range(50)})
    write({"app/app.ino": "#include <Big.h>\nvoid setup() { Serial.println(first()); exit(0); }\n"
                          "void loop() {}", "app/libraries/Big/Big.h": 'extern "C" int first();',
           "app/libraries/Big/a.c": "extern int table[];\nint first() { return table[1]; }",
           "app/libraries/Big/b.c": "int table[] = {1, 6};"})
    cc("app")
    assert numbers(run()) == [6]


def test_missing_libraries_are_named():
    write({"app/platformio.ini": "[env:a]\nframework = arduino\nlib_deps =\n  acme/Glass@^1.2\n"
                                 "  acme/Found Here\n  Wire",
           "app/.pio/libdeps/a/Found Here/Found.h": "",
           "app/src/main.cpp": "#include <Found.h>\n#include <Glass.h>\n#include <Font.h>\n"})
    said = cc("app", status=2).stderr
    assert "has Glass.h, Font.h." in said and "not installed: acme/Glass." in said
    assert "gap" not in said


def test_a_component_that_was_not_downloaded_is_not_our_gap():
    write({"app/CMakeLists.txt": ESP_IDF["CMakeLists.txt"],
           "app/main/CMakeLists.txt": "idf_component_register(SRCS main.c)",
           "app/main/idf_component.yml": "dependencies:\n  idf: '>=5'\n  espressif/esp_glass: '*'",
           "app/main/main.c": '#include "esp_glass.h"'})
    said = cc("app", status=2).stderr
    assert "not installed: espressif/esp_glass." in said and "gap" not in said


def failure(text, **others):
    write({"app/main.c": f'#include "stm32f4xx_hal.h"\n{text}\n', **others})
    return vpanel("cc", "--platform", "stm32", "-o", "program", "app", status=2).stderr


@pytest.mark.parametrize("text, lacking", [
    ('#include "stm32f10x_gpio.h"', "the header stm32f10x_gpio.h"),
    ("int main(void) { LL_GPIO_SetOutputPin(GPIOA, 1); }", "LL_GPIO_SetOutputPin"),
    ("int main(void) { return GPIOA->UNHEARD_OF; }", "GPIO_TypeDef::UNHEARD_OF"),
    ('int main(void) { __asm("cpsid i"); }', "the processor's assembly language")])
def test_a_gap_is_named_first_as_ours(text, lacking):
    first, *rest = failure(text).splitlines()
    assert first == f"vpanel: the stm32 stand-in lacks {lacking}."
    assert "gap is vpanel's" in rest[0] and "vpanel firmware IMAGE" in rest[1]


@pytest.mark.parametrize("text", [
    "int main(void) { HAL_Dealy(1); }", "int main(void) { return count; }",
    "int main(void) { HAL_Delay(1) }", '#include "absent.h"',
    "void SPI_Send(void);\nint main(void) { SPI_Send(); }",
    "struct { int a; } mine;\nint main(void) { return mine.b; }"])
def test_the_users_mistake_is_not_called_our_gap(text):
    said = failure(text)
    assert "gap" not in said and "lacks" not in said and "main.c" in said
