"""The pictures of the sample traces. Each is 8-bit grey, where 255 is a fully driven pixel."""
import itertools
import math
import random

from PIL import Image, ImageDraw, ImageFont

Point = tuple[float, float]
Vector = tuple[float, ...]


def canvas(width: int, height: int, smooth: bool = False) -> tuple[Image.Image,
                                                                   ImageDraw.ImageDraw]:
    image = Image.new("L", (width, height))
    draw = ImageDraw.Draw(image)
    draw.fontmode = "L" if smooth else "1"
    return image, draw


def write(draw: ImageDraw.ImageDraw, at: Point, text: str, size: int, anchor: str = "ls",
          face: str = "Sans-Bold", ink: int = 255) -> None:
    font = ImageFont.truetype(f"DejaVu{face}.ttf", size, layout_engine=ImageFont.Layout.BASIC)
    draw.text(at, text, fill=ink, font=font, anchor=anchor)


def disc(centre: Point, radius: float) -> tuple[float, float, float, float]:
    return centre[0] - radius, centre[1] - radius, centre[0] + radius, centre[1] + radius


def polar(centre: Point, radius: float, degrees: float) -> Point:
    angle = math.radians(degrees)
    return round(centre[0] + radius * math.cos(angle)), round(centre[1] + radius * math.sin(angle))


def eased(share: float) -> float:
    return share * share * (3 - 2 * share)


def icosahedron_faces(turn: float) -> list[tuple[Vector, ...]]:
    """The faces that look at the viewer, with their corners on the unit sphere."""
    ring = [(2 * math.cos(turn + i * math.pi / 5), (-1) ** i, 2 * math.sin(turn + i * math.pi / 5))
            for i in range(10)]
    size = math.sqrt(5)
    corners = []
    for x, y, z in [(0, size, 0), (0, -size, 0), *ring]:
        y, z = y * math.cos(0.4) - z * math.sin(0.4), y * math.sin(0.4) + z * math.cos(0.4)
        x, y = x * math.cos(0.3) - y * math.sin(0.3), x * math.sin(0.3) + y * math.cos(0.3)
        corners.append((x / size, y / size, z / size))
    return [face for face in itertools.combinations(corners, 3)
            if all(math.dist(a, b) < 1.1 for a, b in itertools.combinations(face, 2))
            and sum(corner[2] for corner in face) > 0]


def title_card(step: int) -> Image.Image:
    """128 x 64, one bit: a turning solid beside the two wires of the bus."""
    image, draw = canvas(128, 64)
    write(draw, (0, 11), "vpanel", 14)
    draw.rounded_rectangle((73, 1, 127, 12), 3, fill=255)
    write(draw, (101, 10), "SSD1306", 10, "ms", "SansMono", ink=0)
    for x in range(0, 128, 2):
        draw.point((x, 15), fill=255)
    for face in icosahedron_faces(0.2 + step * math.pi / 40):
        draw.polygon([(round(23 + 23 * x), round(40 + 23 * y)) for x, y, _ in face], outline=255)

    bits = "011110000010000000101011110"  # address 3C, control 40, AF: each with its ACK
    for name, top in (("SCL", 23), ("SDA", 44)):
        write(draw, (53, top + 10), name, 10, face="SansMono")
        trace: list[Point] = []
        for x in range(75, 128):
            time = x + 3 * step - 30
            high = time % 8 in (2, 3, 4, 5) if name == "SCL" else bits[time // 8 % len(bits)] == "1"
            trace += [(x, trace[-1][1])] if trace else []
            trace.append((x, top if high else top + 12))
        draw.line(trace, fill=255)
    return image


def speedometer(share: float) -> Image.Image:
    """128 x 64, one bit: a bicycle computer that gathers speed."""
    image, draw = canvas(128, 64)
    speed, hub = 27 * eased(share), (32, 35)
    draw.arc(disc(hub, 31), 140, 400, fill=255)
    for tick in range(17):
        angle = 140 + tick * 260 / 16
        draw.line([polar(hub, 28, angle), polar(hub, 26 if tick % 4 else 22, angle)], fill=255)
    angle = 140 + speed / 40 * 260
    draw.polygon([polar(hub, 21, angle), polar(hub, 2, angle + 90), polar(hub, 2, angle - 90)],
                 fill=255)
    draw.ellipse(disc(hub, 4), fill=0, outline=255)
    write(draw, (33, 62), "km/h", 10, "ms", "SansMono")

    write(draw, (69, 8), "SH1106", 10, face="SansMono")
    draw.rectangle((112, 1, 125, 7), outline=255)
    draw.rectangle((114, 3, 121, 5), fill=255)
    draw.line((126, 3, 126, 5), fill=255)
    write(draw, (122, 41), f"{speed:.0f}", 34, "rs")
    draw.line((70, 47, 127, 47), fill=255)
    write(draw, (127, 61), f"{12.3 + share / 10:.1f} km", 12, "rs", "Sans")
    return image


def planet_sky() -> Image.Image:
    """A ringed planet at four times the size of the glass."""
    image, draw = canvas(512, 512)
    stars = random.Random(7)
    for _ in range(70):
        x, y = 4 * stars.randrange(128), 4 * stars.randrange(16, 112)
        draw.rectangle((x, y, x + 3, y + 3), fill=stars.choice((50, 70, 90, 150, 220)))
    for y, x in itertools.product(range(512), repeat=2):
        across, down = (x - 256) / 124, (y - 256) / 124
        u, v = 0.94 * across - 0.34 * down, 0.34 * across + 0.94 * down
        depth, orbit = 1 - u * u - v * v, math.hypot(u, v / 0.3)
        if depth > 0:
            light = max(0.0, -0.55 * across - 0.5 * down + 0.67 * math.sqrt(depth))
            bands = 0.88 + 0.12 * math.sin(15 * (v - 0.3 * math.sqrt(depth)))
            draw.point((x, y), fill=round(28 + 227 * light * bands))
        if (1.3 < orbit < 1.66 or 1.76 < orbit < 2.02) and (depth <= 0 or v > 0):
            draw.point((x, y), fill=round(160 + 35 * math.sin(14 * orbit) - 25 * u))
    return image


def planet(sky: Image.Image, share: float) -> Image.Image:
    """128 x 128, 16 levels: a moon passes below the planet."""
    large = sky.copy()
    x, y = 250 + 190 * share, 420 - 70 * share * share
    for shrink in range(17):
        ImageDraw.Draw(large).ellipse(disc((x - shrink / 2, y - shrink / 2), 20 - shrink),
                                      fill=50 + 12 * shrink)
    image = large.reduce(4)
    draw = ImageDraw.Draw(image)
    write(draw, (3, 13), "SSD1327", 12)
    write(draw, (125, 13), "16 greys", 10, "rs", "Sans", ink=170)
    for level in range(16):
        draw.rectangle((8 * level, 120, 8 * level + 6, 127), fill=17 * level)
    return image


def balloon(share: float) -> Image.Image:
    """160 x 100, 16 levels, dark on light: a balloon climbs over mountains."""
    large, draw = canvas(640, 400)
    for row in range(64, 260):
        draw.line((0, row, 640, row), fill=round(60 * (260 - row) / 196))
    draw.ellipse(disc((130, 150), 42), fill=0)
    for ridge, (base, ink) in enumerate(((235, 70), (275, 120), (320, 175), (368, 240))):
        peaks = [(x, base - sum(abs((x / length + 0.37 * ridge * ridge + height) % 2 - 1) * height
                                for length, height in ((130, 52.3 - 9 * ridge), (47, 17), (19, 5))))
                 for x in range(0, 644, 4)]
        draw.polygon([(0, 400), *peaks, (640, 400)], fill=ink)
    x, y = 390 + 90 * share, 190 - 68 * share
    draw.polygon([(x - 33, y + 20), (x + 33, y + 20), (x + 9, y + 54), (x - 9, y + 54)], fill=255)
    for width, ink in ((39, 255), (27, 40), (13, 255)):
        draw.ellipse((x - width, y - 39, x + width, y + 39), fill=ink)
    draw.line([(x - 8, y + 52), (x - 6, y + 68), (x + 6, y + 68), (x + 8, y + 52)], 255, 3)
    draw.rectangle((x - 9, y + 64, x + 9, y + 77), fill=255)

    image = large.reduce(4)
    draw = ImageDraw.Draw(image)
    draw.rectangle((0, 0, 159, 15), fill=255)
    write(draw, (4, 12), "ST7528", 11, ink=0)
    write(draw, (156, 12), f"▲ {1840 + round(60 * share)} m", 11, "rs", ink=0)
    return image


def settings(switches: list[float], touched: int = 0) -> Image.Image:
    """96 x 128, one bit: a switch on each of the four touch keys."""
    image, draw = canvas(96, 128)
    for key, (name, position) in enumerate(zip(("Lamp", "Music", "Fan", "Alarm"), switches), 1):
        top = 32 * (key - 1)
        ink, paper = (0, 255) if key == touched else (255, 0)
        draw.rounded_rectangle((0, top + 1, 95, top + 30), 6, fill=paper, outline=255)
        write(draw, (7, top + 20), name, 13, ink=ink)
        on = position > 0.5
        draw.rounded_rectangle((61, top + 9, 88, top + 23), 7, ink if on else paper, ink)
        draw.ellipse(disc((68 + round(13 * position), top + 16), 4), fill=paper if on else ink)
    return image
