"""Pictures as rows of levels, and their bytes as the datasheets and converters lay them out."""
import random

from PIL import Image

from harness import levels, vpanel


def noise(width, height, choices=(0, 15), seed=1):
    source = random.Random(seed)
    return [[source.choice(choices) for _ in range(width)] for _ in range(height)]


def transposed(rows):
    return [list(column) for column in zip(*rows)]


def image_of(rows):
    image = Image.new("L", (len(rows[0]), len(rows)))
    image.putdata([17 * level for row in rows for level in row])
    return image


def bits(pixels, weight=8, high_first=False):
    return sum(bool(level & weight) << (7 - at if high_first else at)
               for at, level in enumerate(pixels))


def as_rows(rows, high_first=False):
    return bytes(bits(row[x:x + 8], 8, high_first) for row in rows for x in range(0, len(row), 8))


def as_pages(rows, high_first=False, weights=(8,)):
    return bytes(bits(column, weight, high_first) for top in range(0, len(rows), 8)
                 for column in zip(*rows[top:top + 8]) for weight in weights)


def as_planes(rows):
    return as_pages(rows, weights=(8, 4, 2, 1))


def as_nibbles(rows, high_first=True):
    return bytes(left << 4 | right if high_first else right << 4 | left
                 for row in rows for left, right in zip(row[::2], row[1::2]))


def glass(panel, script, *options):
    """The levels that a bus script leaves on a panel."""
    vpanel("replay", "-", "--panel", panel, "--look", "levels", "--png", "glass.png", *options,
           stdin=script)
    return levels("glass.png")
