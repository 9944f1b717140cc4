"""LEDs that keep their colours, and are not shown."""
from vpanel_board import clock


class NeoPixel:
    def __init__(self, pin: object, n: int, bpp: int = 3, timing: object = 1) -> None:
        self.pin, self.n, self.bpp = pin, n, bpp
        self.fill((0,) * bpp)

    def fill(self, colour: tuple[int, ...]) -> None:
        self._colours = [colour] * self.n

    def write(self) -> None:
        clock.spend(self.n * self.bpp * 10 * clock.US)

    def __len__(self) -> int:
        return self.n

    def __getitem__(self, index: int) -> tuple[int, ...]:
        return self._colours[index]

    def __setitem__(self, index: int, colour: tuple[int, ...]) -> None:
        self._colours[index] = colour
