"""What every end-to-end test needs: the program, the shared data and pictures."""
import json
import os
import subprocess
from pathlib import Path

import pytest
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("VPANEL_BUILD", ROOT / "build"))
VPANEL = BUILD / "vpanel"
SHARED = ROOT.parent / "shared"
SANITIZED = os.environ.get("VPANEL_SANITIZE") == "1"

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")


def environment(**more):
    """No display and no CI service, whatever runs the tests. Sanitizers exit with 99."""
    unwanted = ("DISPLAY", "WAYLAND_DISPLAY", "GITHUB_ACTIONS", "VPANEL_UPDATE", "BUILD_DIR")
    kept = {name: value for name, value in os.environ.items() if name not in unwanted}
    return {**kept, "ASAN_OPTIONS": "exitcode=99", "UBSAN_OPTIONS": "exitcode=99", **more}


def vpanel(*arguments, status=0, stdin=None, cwd=None, timeout=120, **variables):
    """Runs the program and checks its exit status, unless `status` is None."""
    result = subprocess.run(
        [VPANEL, *map(str, arguments)], input=stdin or "", capture_output=True, cwd=cwd,
        encoding="utf-8", errors="replace", timeout=timeout, env=environment(**variables))
    assert status is None or result.returncode == status, result.stdout[-2000:] + result.stderr
    return result


def shared_paths(pattern):
    """Parameters for a test; one that skips if the shared data is absent."""
    paths = [pytest.param(path, id=path.name) for path in sorted(SHARED.glob(pattern))]
    return paths or [pytest.param(None, marks=pytest.mark.skip(reason="../shared is absent"))]


def read_json(path):
    return json.loads(Path(path).read_text(encoding="utf-8"))


def levels(path):
    """A picture in the levels look, as rows of 0 to 15."""
    with Image.open(path) as image:
        pixels, width = image.convert("L").tobytes(), image.width
    return [[grey // 17 for grey in pixels[at:at + width]] for at in range(0, len(pixels), width)]


def lit(path):
    """The (x, y) of every pixel that is driven."""
    return {(x, y) for y, row in enumerate(levels(path)) for x, level in enumerate(row) if level}
