"""The ESP32 and ESP8266 cores, and the faults that the Arduino cores have on the board."""
import subprocess
from pathlib import Path

import pytest

from firmware import numbers, run, traffic
from harness import read_json, vpanel


def sketch(board, text):
    Path("main.ino").write_text(f"#include <Wire.h>\n#include <SPI.h>\n#define P Serial.println\n"
                                f"{text}\nvoid loop() {{ exit(0); }}")
    vpanel("cc", "--platform", "esp32" if board == "esp32" else "arduino", "--board", board,
           "-o", "program", "main.ino")


def messages():
    return " ".join(each["message"] for each in read_json("report.json")["findings"])


SEND = "Wire.beginTransmission(0x3C); Wire.write(0); Wire.write(%d); P(Wire.endTransmission(%s));"


def test_the_esp32s_buses_send_nothing_until_they_are_started():
    sketch("esp32", "void setup() { SPI.transfer(0xAF);" + SEND % (0xA5, "") +
           "Wire.begin(0x3C);" + SEND % (0xA7, "") + "Wire.end(); Wire.begin();" +
           SEND % (0xA1, "false") + SEND % (0xAF, "") + "}")
    assert numbers(run("--report", "report.json", status=None)) == [4, 4, 0, 0]
    assert traffic("i2c", "cmd", "data") == ["i2c 3C 00 AF"]
    for cause in "before SPI.begin", "before Wire.begin", "a slave", "endTransmission(false)":
        assert cause in messages()


def test_the_unos_interrupts():
    """LOW repeats while it lasts. Pin 7 has no interrupt. Wire hangs without its own."""
    sketch("uno", """volatile int calls, others;
        void setup() { Wire.begin();
            attachInterrupt(0, [] { calls++; }, LOW);
            attachInterrupt(digitalPinToInterrupt(7), [] { others++; }, CHANGE);
            delay(2); P(calls); delay(8); int seen = calls; P(seen > 20);
            delay(5); P(calls - seen); P(others); noInterrupts();""" + SEND % (0xAF, "") + "}")
    result = run("--report", "report.json", status=3,
                 script="wait 5ms\ngpio 2 0\ngpio 7 0\nwait 1ms\ngpio 2 1\nwait 1s\n")
    assert numbers(result) == [0, 1, 0, 0] and "interrupts were off" in result.stderr
    assert "pin 7 has no interrupt" in messages()


@pytest.mark.parametrize("board, headers, mounts", [
    ("esp32", "WiFi HTTPClient WebServer ESPmDNS BLEDevice BluetoothSerial", 0),
    ("esp8266", "ESP8266WiFi ESP8266HTTPClient ESP8266WebServer ESP8266mDNS", 1)])
def test_no_network_and_empty_flash(board, headers, mounts):
    names = f"{headers} LittleFS EEPROM Ticker WiFiManager ESPAsyncWebServer WebSocketsClient SD"
    sketch(board, "".join(f"#include <{name}.h>\n" for name in names.split()) + f"""
        #if !defined({board.upper()}) || !defined(ARDUINO_ARCH_{board.upper()})
        #error
        #endif
        Ticker ticker; int ticks;
        void setup() {{
            ticker.attach_ms(1000, [] {{ ticks++; }});
            WiFi.begin("a", "b"); delay(3500); P(WiFi.status()); P(ticks);
            HTTPClient http; http.begin("http://example.invalid"); P(http.GET());
            P(SD.begin()); P(LittleFS.begin()); LittleFS.format(); LittleFS.begin();
            P(LittleFS.exists("/a")); LittleFS.open("/a", "w").print(4);
            LittleFS.open("/a", "a").print(2); P(LittleFS.open("/a", "r").parseInt());
            EEPROM.begin(16); P(EEPROM.read(3)); P(time(nullptr));
        }}""")
    result = run(status=None)
    assert numbers(result) == [1, 3, -1, 0, mounts, 0, 42, 255 * mounts, 3]
    assert "no Wi-Fi network is in reach" in result.stderr
    assert numbers(run(status=None, VPANEL_WIFI="1"))[0] == 3


def test_the_esp32s_tasks_timers_and_preferences():
    sketch("esp32", """#include <Preferences.h>
        volatile int alarms, edges;
        void setup() {
            P(xPortGetCoreID()); P(portTICK_PERIOD_MS);
            hw_timer_t *timer = timerBegin(0, 80, true);
            timerAttachInterrupt(timer, [] { alarms++; }, true);
            timerAlarmWrite(timer, 10000, true); timerAlarmEnable(timer);
            pinMode(4, INPUT_PULLUP); attachInterrupt(4, [] { edges++; }, FALLING);
            delay(105); P(alarms); P(edges); P(digitalRead(4));
            Preferences saved; P(saved.begin("a", true)); saved.begin("a");
            P(saved.getInt("n", 7)); saved.putInt("n", 256); P(saved.getInt("n", 7));
        }""")
    result = run(script="wait 50ms\ngpio 4 0\nwait 1s\n", status=None)
    assert numbers(result) == [1, 1, 10, 1, 0, 0, 7, 256]


def test_the_esp8266s_watchdog():
    sketch("esp8266", "void setup() { delay(5000); while (millis() < 9000) yield();"
                      "while (millis() < 13000) {} }")
    for until, warnings in ("12100ms", 0), ("12300ms", 1):
        run("--report", "report.json", "--until", until, status=None)
        assert messages().count("watchdog") == warnings


@pytest.mark.parametrize("board", ["esp8266", "esp32"])
def test_a_sketch_sets_its_own_clock_and_not_the_pcs(board):
    sketch(board, """void setup() {
        timeval given = {1000}; settimeofday(&given, nullptr); delay(2500); P(time(nullptr));
        timespec exact = {50}; clock_settime(CLOCK_REALTIME, &exact); P(time(nullptr)); }""")
    # Checked first, because the C library's functions would set the clock if the tests ran as root.
    imported = subprocess.check_output(["nm", "-D", "--undefined-only", "program"], text=True)
    assert "settime" not in imported
    assert numbers(run(status=None)) == [1002, 50]
