"""Comparing the traffic that `vpanel decode` finds with what was sent."""
from pathlib import Path

from capture_files import as_bytes, i2c_transfers
from harness import vpanel


def transfers(script):
    """The lines of a bus script that carry bytes, as (verb, words)."""
    found = []
    for line in script.splitlines():
        verb, *words = line.split("#")[0].split() or [""]
        if verb.startswith("i2c-read"):
            del words[1:3]  # the count and "="
        if verb.endswith("-more"):
            found[-1][1].extend(words[1:])
        elif verb in ("cmd", "data", "spi", "i2c", "i2c-read"):
            found.append((verb, words))
    return found


def stream(found):
    """The same without the borders of SPI transfers, which not every format keeps."""
    return [(verb, word) for verb, words in found
            for word in ([" ".join(words)] if verb.startswith("i2c") else words)]


def hex_words(content):
    return content.hex(" ").upper().split()


def sent_over(bus, runs):
    if bus == "i2c":
        return stream(("i2c", ["3C"] + hex_words(transfer)) for transfer in i2c_transfers(runs))
    return stream(("data" if is_data else "cmd", hex_words(run)) for is_data, run in runs)


def decode(path, *options, **more):
    return vpanel("decode", path, "--format", "bus", *options, **more)


def saved(content, name="capture"):
    Path(name).write_bytes(as_bytes(content))
    return name


def decoded(content, *options):
    return stream(transfers(decode(saved(content), *options).stdout))


def refusal(content, *options):
    """The one message with which a replay turns the file down."""
    result = vpanel("replay", saved(content), "--png", "glass.png", *options, status=2)
    assert not Path("glass.png").exists()
    message = result.stderr.splitlines()[-1]
    assert "capture: " in message
    return message
