"""--rotate turns the pictures that are written and compared."""
from pathlib import Path

import pytest
from harness import lit, vpanel
from live import GLASS, OLED, SETUP
from PIL import Image


def replay(*options, **more):
    """The glass has one pixel lit, at (2, 0)."""
    Path("dot.bus").write_text(f"cmd {SETUP}\ndata 00 00 01{' 00' * 1021}\n")
    return vpanel("replay", "dot.bus", *options, **more)


@pytest.mark.parametrize("degrees, place", [(90, (63, 2)), (180, (125, 63)), (270, (0, 125))])
def test_the_picture_is_written_and_compared_turned(degrees, place):
    replay(*OLED, "--rotate", degrees, *GLASS, "--frames", "frames")
    assert lit("glass.png") == lit(sorted(Path("frames").glob("*.png"))[-1]) == {place}
    replay("--rotate", degrees, "--expect", "glass.png")
    replay(*OLED, "--expect", "glass.png", status=1 if degrees == 180 else 2)

    Image.new("L", Image.open("glass.png").size).save("blank.png")
    compare = (*OLED, "--rotate", degrees, "--expect", "blank.png")
    replay(*compare, "--diff", "diff.png", status=1)
    replay(*compare, "--ignore", "%d,%d,1,1" % place)


def test_the_glass_look_is_turned_too():
    replay(*OLED, "--png", "upright.png")
    replay(*OLED, "--rotate", 90, "--png", "turned.png")
    turned = Image.open("upright.png").convert("RGB").rotate(-90, expand=True)
    assert turned.tobytes() == Image.open("turned.png").convert("RGB").tobytes()
