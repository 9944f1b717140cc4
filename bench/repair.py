"""The longest that a mismatch takes: with no repair to find, the search uses all its work."""
import json
import tempfile
from pathlib import Path

from PIL import Image

from measure import SHARED, VPANEL, heading, median_cost, show


def with_a_blot(picture: Path, folder: Path) -> Path:
    """No setting of any chip changes just these pixels."""
    image = Image.open(picture).convert("L")
    for x in range(5, 9):
        image.putpixel((x, image.height - 3), 255 - image.getpixel((x, image.height - 3)))
    image.save(folder / "blotted.png")
    return folder / "blotted.png"


def main() -> None:
    heading("Explaining a mismatch and searching for a repair, whole process")
    cases = sorted(SHARED.glob("corpus/*-*"))
    if not cases:
        show("skipped", "../shared is absent")
        return
    costs = []
    with tempfile.TemporaryDirectory() as folder:
        for case in cases:
            panel = json.loads((case / "case.json").read_text())["panel"]
            replay = [VPANEL, "replay", case / "traffic.bus", "--panel", panel, "--expect"]
            blotted = with_a_blot(case / "expected.png", Path(folder))
            plain = median_cost([*replay, case / "expected.png"], 5).seconds
            costs.append((median_cost([*replay, blotted], 1, status=1).seconds, plain, case.name))
    seconds, plain, name = max(costs)
    show(f"slowest of {len(cases)}: {name}",
         f"{seconds:.2f} s, {seconds / plain:.0f} times a replay that matches", "under 1 s")


if __name__ == "__main__":
    main()
