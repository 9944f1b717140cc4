"""Traffic from real drivers gives the picture in their frame buffers, and the answers they need."""
import pytest

from harness import levels, read_json, shared_paths, vpanel


@pytest.mark.parametrize("case", shared_paths("corpus/*-*"))
def test_the_picture_is_exact_and_every_read_is_answered_as_listed(case):
    vpanel("replay", case / "traffic.bus", "--panel", read_json(case / "case.json")["panel"],
           "--look", "levels", "--png", "glass.png")
    assert levels("glass.png") == levels(case / "expected.png")


@pytest.mark.parametrize("case", shared_paths("corpus/ssd7317-*-touch-boot"))
def test_one_wrong_byte_of_firmware_fails_the_checksum(case):
    lines = (case / "traffic.bus").read_text().splitlines()
    block = next(at for at, line in enumerate(lines) if line.startswith("i2c") and len(line) > 1000)
    words = lines[block].split()
    words[100] = f"{int(words[100], 16) ^ 1:02X}"
    lines[block] = " ".join(words)
    vpanel("replay", "-", "--panel", "ssd7317-96x128", stdin="\n".join(lines), status=1)


@pytest.mark.parametrize("case", shared_paths("relatives/*-*") + shared_paths("working/*-*"))
def test_drivers_for_relatives_and_unusual_drivers_give_the_exact_picture(case):
    about = read_json(case / "case.json")
    vpanel("replay", case / "traffic.bus", "--panel", about["panel"], *about.get("options", []),
           "--look", "levels", "--png", "glass.png")
    assert levels("glass.png") == levels(case / "expected.png")
