"""`vpanel serve`, through the examples and as its clients come, go and misbehave."""
import os
import socket
import subprocess
import time
from pathlib import Path

import pytest
from harness import BUILD, ROOT, SANITIZED, lit
from live import (GLASS, OLED, PYTHON, RECORD, SETUP, STRIPE_BYTES, STRIPES, TOUCH_PANEL,
                  assert_recording_replays, recorded, serving)

EXAMPLES = ROOT / "examples/socket"
C_EXAMPLE = BUILD / "host/client/example-stripes"


def status_field(server, name):
    lines = Path(f"/proc/{server.process.pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(name))


@pytest.mark.parametrize("example", [[PYTHON, EXAMPLES / "stripes.py"], [EXAMPLES / "stripes.sh"],
                                     [C_EXAMPLE]], ids=["python", "nc", "c"])
def test_each_example_draws_and_its_recording_replays(example):
    with serving("--once", *OLED, *GLASS, *RECORD, "--fail-on", "error") as server:
        subprocess.run([*example, server.port], check=True, timeout=30)
        server.finish()
    assert lit("glass.png") == STRIPES
    assert_recording_replays(*OLED)


def test_the_c_client_builds_alone_as_strict_c99_and_says_what_went_wrong():
    client = ROOT / "host/client"
    subprocess.run(["cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", f"-I{client}",
                    "-o", "stripes", EXAMPLES / "stripes.c", client / "vpanel_client.c"],
                   check=True)
    with serving(*OLED, "--address", "3D", listen="unix:panel") as server:
        for address, complaint in [(server.address, "no display answers"),
                                   ("unix:absent", "absent: No such file")]:
            result = subprocess.run(["./stripes", address], capture_output=True, text=True)
            assert result.returncode == 1 and complaint in result.stderr


@pytest.mark.parametrize("listen", ["0", "unix:panel"])
def test_the_glass_outlasts_its_clients_and_ctrl_c_writes_it(listen):
    with serving(*OLED, *GLASS, listen=listen) as server:
        for line in [f"cmd {SETUP}", f"data {STRIPE_BYTES}", "wait 200ms"]:
            client = server.connect()
            assert client.ask(f"{line}\nsync") == "ok"
            client.close()
        assert server.connect().lit() == STRIPES
        server.interrupt()
    assert lit("glass.png") == STRIPES
    assert not Path("panel").exists()


def test_reads_and_acknowledges_come_back():
    with serving(*OLED) as server:
        client = server.connect()
        assert [client.ask(f"probe {address}") for address in ("3C", "20")] == ["ack", "nack"]
        assert client.ask("i2c-read 20 1") == "nack"
        # Bit 6 of the status is set while the display is off.
        assert int(client.ask("read-status").split()[1], 16) & 0x40
        assert not int(client.ask("cmd AF\nread-status").split()[1], 16) & 0x40


def test_a_watcher_hears_fr_and_the_irq_of_another_clients_touch():
    with serving(*TOUCH_PANEL) as server:
        watcher, toucher = server.connect(), server.connect()
        toucher.ask("cmd AF\nsync")
        heard = {watcher.ask("watch"), watcher.read()}
        assert "pin IRQ 1" in heard
        toucher.send("touch tap 2")
        for _ in range(2000):
            heard.add(watcher.read())
            if len(heard) == 4:
                break
        assert heard == {"pin FR 0", "pin FR 1", "pin IRQ 0", "pin IRQ 1"}


@pytest.mark.parametrize("line, complaint", [
    (b"GET / HTTP/1.1\r", "unknown word"), (b"screenshot stolen.png", "names a file"),
    (b"data \0\xff", "zero byte"), (b"data" + b" 00" * 400_000, "limit")],
    ids=["http", "file", "binary", "long"])
def test_a_bad_line_drops_only_its_client(line, complaint):
    with serving(*OLED) as server:
        good, bad = server.connect(), server.connect()
        good.ask(f"cmd {SETUP}\ndata {STRIPE_BYTES}\nwait 200ms\nsync")
        bad.socket.sendall(line + b"\ncmd AE\n")
        answer = bad.read()
        assert answer.startswith("error") and complaint in answer
        assert bad.read() == ""
        assert good.lit() == STRIPES
    assert os.listdir() == []


def test_silent_slow_and_deaf_clients_stall_nobody_and_take_little_memory():
    with serving(*OLED, listen="unix:panel") as server:
        silent = [server.connect() for _ in range(200)]
        slow, deaf, good = server.connect(), server.connect(), server.connect()
        before = status_field(server, "VmRSS")
        slow.socket.sendall(b"cmd 8D 1")
        deaf.socket.settimeout(0.3)
        with pytest.raises(socket.timeout):
            deaf.socket.sendall(b"picture\n" * 1_000_000)  # 8 GB of answers
        assert good.ask(f"cmd {SETUP}\ndata {STRIPE_BYTES}\nwait 200ms\nsync") == "ok"
        assert slow.ask("4\nsync") == "ok"
        assert good.lit() == STRIPES
        assert SANITIZED or status_field(server, "VmRSS") - before < 16_000
        assert silent[0].read() == ""  # it made room for the others


def test_an_idle_server_never_wakes():
    with serving(*OLED) as server:
        client = server.connect()
        client.ask(f"cmd {SETUP}\nwait 200ms\nsync")
        time.sleep(0.2)
        before = status_field(server, "voluntary_ctxt_switches")
        time.sleep(0.5)
        assert status_field(server, "voluntary_ctxt_switches") - before <= 1


def test_the_serial_port_takes_the_vendors_messages():
    with serving("--serial", *RECORD) as server:
        port = os.open(server.announcement(), os.O_WRONLY | os.O_NOCTTY)
        for message in ["7E 63 81 7E", "7E 64 0A 0D FF", "7E 65 01"]:
            os.write(port, bytes.fromhex(message))
            time.sleep(0.3)
        assert "ignored the serial message 7E 65 01" in server.interrupt()
    assert recorded("cmd", "data")[-2:] == ["cmd 81 7E", "data 0A 0D FF"]
