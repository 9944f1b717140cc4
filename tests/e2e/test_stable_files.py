"""The same input gives the same bytes in every output, so that a repository stays clean."""
import struct
import zlib
from pathlib import Path

import pytest
from harness import ROOT, vpanel

OUTPUTS = ("--png glass.png --gif glass.gif --frames frames --record traffic.bus --report "
           "report.json --junit junit.xml --diff diff.png").split()


@pytest.mark.parametrize("trace, look", [("ssd1306.sr", "glass"), ("st7528.bus", "levels")])
def test_outputs_depend_neither_on_the_run_nor_on_old_memory(trace, look):
    vpanel("replay", ROOT / "traces" / trace, "--at", 0, "--look", "levels", "--png", "dark.png")
    runs = []
    for fill in (0, 85, 170):
        folder = Path(str(fill))
        folder.mkdir()
        vpanel("replay", ROOT / "traces" / trace, "--look", look, "--expect", "../dark.png",
               *OUTPUTS, status=1, cwd=folder, MALLOC_PERTURB_=str(fill))
        runs.append({path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.*")})
    assert len(runs[0]) >= 8 and runs[0] == runs[1] == runs[2]


def test_a_png_is_compressed_by_zlib_and_holds_nothing_but_its_pixels():
    """A compressor that differs once in a hundred runs would pass the test above."""
    vpanel("replay", ROOT / "traces/st7528.bus", "--look", "levels", "--png", "glass.png")
    rest, chunks = Path("glass.png").read_bytes()[8:], {}
    while rest:
        size, kind = struct.unpack(">I4s", rest[:8])
        chunks[kind] = chunks.get(kind, b"") + rest[8:8 + size]
        rest = rest[12 + size:]
    assert list(chunks) == [b"IHDR", b"IDAT", b"IEND"]
    again = zlib.compressobj(level=1, wbits=13, memLevel=5)
    assert again.compress(zlib.decompress(chunks[b"IDAT"])) + again.flush() == chunks[b"IDAT"]
