"""The ESP-IDF stand-in. Results and bytes are those of ESP-IDF 5.3's manual and drivers."""
from pathlib import Path

import pytest

from firmware import numbers, printed, sent
from harness import vpanel
from rtos_cases import SOURCES, case, finding, i2c_writes

OK, FAIL, INVALID_ARG, INVALID_STATE, NOT_FOUND, TIMEOUT = 0, -1, 0x102, 0x103, 0x105, 0x107
SPI = "--map", "dc=16,cs=5"


def results(name, *options, **more):
    """The numbers that a case shows, without the log."""
    lines = printed(case("idf", name, *options, status=None, **more))
    return [int(line) for line in lines if "(" not in line]


def test_a_command_link_reads_its_buffer_when_it_is_sent():
    assert results("link") == [OK, FAIL, OK]
    assert i2c_writes()[0].startswith("40 00 07")


def test_only_a_recent_version_cuts_a_command_link_short():
    assert results("link", flags=['-DCONFIG_IDF_INIT_VERSION="5.3.0"']) == [OK, FAIL, TIMEOUT]
    assert len(i2c_writes()[-1].split()) == pytest.approx(10e-3 * 100e3 / 9, abs=3)


@pytest.mark.parametrize("name, fix", [("not_installed", "i2c_driver_install"),
                                       ("not_configured", "i2c_param_config")])
def test_a_port_that_is_not_set_up_sends_nothing_and_the_finding_names_the_line(name, fix):
    assert OK not in results(name) and not i2c_writes()
    found = finding("peripheral-setup")
    line = (SOURCES / "idf.c").read_text().splitlines()[found["source"]["line"] - 1]
    assert fix in found["fix"] and "i2c_master_cmd_begin" in line


def test_the_newer_driver_counts_its_time_out_in_whole_ticks():
    assert results("master") == [OK, NOT_FOUND, INVALID_ARG, OK, INVALID_STATE]


def test_the_two_i2c_drivers_exclude_each_other():
    assert "both driver/i2c.h and" in case("idf", "both_drivers", status=3).stderr


def test_the_ssd1306_panel_of_esp_lcd():
    results("lcd")
    assert i2c_writes() == ["00 A8 1F", "00 DA 02", "00 AE", "00 20 00", "00 8D 14", "00 A0",
                            "00 C0", "00 21 02 03", "00 22 01 01", "40 01 02"]


def test_a_queued_transaction_reads_its_buffer_late_and_calls_back_in_an_interrupt():
    assert results("spi", *SPI) == [False, OK, TIMEOUT, True, OK]
    assert sent("cmd") == b"\xAF" and sent("data") == b"\x40" + bytes(198) + b"\x09"


def test_without_dma_a_transaction_has_at_most_64_bytes():
    assert results("no_dma", *SPI) == [False, INVALID_ARG, TIMEOUT, TIMEOUT]
    assert not sent("data") and "64 bytes" in finding("sdk-misuse")["fix"]


def test_timers_and_the_c_library_keep_virtual_time():
    assert results("timers", until="3s") == [INVALID_STATE, 4, 5, 8, 2]


def test_pins():
    script = "wait 50ms\ngpio 4 0\nwait 5ms\ngpio 4 1\nwait 5ms\n"
    assert results("pins", script=script) == [INVALID_ARG, 0, INVALID_STATE, 50]


def test_storage_starts_empty():
    assert results("storage") == [0x1101, 0x1102, 0x1102, 12, 5]


def test_there_is_no_network():
    station_start, disconnected = 2, 5
    assert results("wifi", until="3s") == [-1, station_start, disconnected]


def test_the_log_and_a_failed_check():
    result = case("idf", "log", status=3)
    assert printed(result) == ["I (20) app: shown 1"]
    assert "ESP_ERROR_CHECK failed with ESP_ERR_TIMEOUT" in result.stderr


def test_a_busy_task_starves_only_its_own_core():
    assert numbers(case("idf", "cores", until="50ms")) == [1]


def test_a_missing_call_of_the_radio_does_nothing_and_one_of_a_bus_is_a_gap():
    source = '#include "esp_wifi.h"\nvoid app_main(void) { ESP_ERROR_CHECK(%s); }'
    command = "cc", "--platform", "esp-idf", "-o", "program", "main.c"
    Path("main.c").write_text(source % "esp_wifi_set_bandwidth(WIFI_IF_AP, WIFI_BW_HT20)")
    assert "do nothing and return 0: esp_wifi_set_bandwidth" in vpanel(*command).stderr
    Path("main.c").write_text(source % "i2c_set_data_mode(0, 1, 1)")
    assert "lacks i2c_set_data_mode" in vpanel(*command, status=2).stderr
