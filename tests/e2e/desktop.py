"""A screen of the tests' own, and vpanel's window on it as a user sees and works it."""
import contextlib
import ctypes
import os
import subprocess
import time
from pathlib import Path

from PIL import ImageChops, ImageGrab

from harness import VPANEL, environment

PATIENCE = 30


@contextlib.contextmanager
def virtual_screen():
    """Gives the name of a display that nobody else has."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1400x940x24", "-nolisten", "tcp",
               "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


def on(display):
    """The variables of a program on that screen, which keep it off the desktop's own services."""
    return {"DISPLAY": display, "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "DBUS_SYSTEM_BUS_ADDRESS": "disabled:", "GDK_SCALE": "1",
            "LSAN_OPTIONS": f"suppressions={Path(__file__).with_suffix('.supp')}"}


def eventually(look, describe=lambda: ""):
    """The first true thing that `look` returns."""
    deadline = time.monotonic() + PATIENCE
    while not (found := look()):
        assert time.monotonic() < deadline, describe()
        time.sleep(0.03)
    return found


def where_is(image, colour, leeway=0):
    """The box around all pixels of a colour, or None."""
    near = [band.point(lambda value, wanted=wanted: 255 * (abs(value - wanted) <= leeway))
            for band, wanted in zip(image.split(), colour)]
    return ImageChops.darker(ImageChops.darker(near[0], near[1]), near[2]).getbbox()


class Window:
    def __init__(self, process, display):
        self.process, self.display = process, display
        self.id = eventually(lambda: self.xdotool("search", "--name", " - vpanel$"))
        self.xdotool("windowmove", self.id, 0, 0, "mousemove", 2, 2)
        self.xdotool("windowfocus", "--sync", self.id)

    def xdotool(self, *words):
        assert self.process.poll() is None, self.process.stderr.read()
        return subprocess.run(["xdotool", *map(str, words)], env=environment(DISPLAY=self.display),
                              capture_output=True, text=True, timeout=PATIENCE).stdout.strip()

    def press(self, *keys):
        self.xdotool("key", *keys)

    def click(self, x, y, button=1):
        self.xdotool("mousemove", x, y, "click", button)

    def title(self):
        return self.xdotool("getwindowname", self.id)

    def says(self, text):
        eventually(lambda: text in self.title(), self.title)

    def picture(self):
        return ImageGrab.grab(xdisplay=self.display)

    def find(self, colour, leeway=0):
        return eventually(lambda: where_is(self.picture(), colour, leeway), lambda: colour)

    def wakings(self):
        """How often its threads have been given the processor."""
        threads = Path(f"/proc/{self.process.pid}/task").glob("*/status")
        return sum(int(line.split()[1]) for status in threads
                   for line in status.read_text().splitlines() if "ctxt_switches" in line)

    def ends(self, status=0):
        said = self.process.communicate(timeout=PATIENCE)[1]
        assert self.process.returncode == status, said
        return said

    def quit(self):
        self.press("ctrl+q")
        return self.ends()


@contextlib.contextmanager
def window_of(display, *arguments, **variables):
    with subprocess.Popen([VPANEL, *map(str, arguments)], stdout=subprocess.PIPE, text=True,
                          stderr=subprocess.PIPE, errors="replace",
                          env=environment(**on(display), **variables)) as process:
        try:
            yield Window(process, display)
        finally:
            process.kill()


def drop(window, path):
    """Does what a file manager does, by the XDND protocol."""
    long, x11 = ctypes.c_long, ctypes.CDLL("libX11.so.6")
    x11.XOpenDisplay.restype = ctypes.c_void_p
    display = ctypes.c_void_p(x11.XOpenDisplay(window.display.encode()))
    target = int(window.id)
    source = x11.XCreateSimpleWindow(display, long(x11.XDefaultRootWindow(display)), 0, 0, 1, 1, 0,
                                     long(0), long(0))

    def atom(name):
        return x11.XInternAtom(display, name.encode(), 0)

    def send(kind, *fields):
        """On a 64-bit system each field of these events takes a long."""
        x11.XSendEvent(display, long(target), 0, long(0), (long * 24)(kind, 0, 0, 0, *fields))

    client_message, selection_request, selection_notify = 33, 30, 31
    uri_list, selection = atom("text/uri-list"), atom("XdndSelection")
    x11.XSetSelectionOwner(display, long(selection), long(source), long(0))
    send(client_message, target, atom("XdndEnter"), 32, source, 5 << 24, uri_list)
    send(client_message, target, atom("XdndDrop"), 32, source)
    request = (long * 24)()
    eventually(lambda: x11.XCheckTypedEvent(display, selection_request, request))
    uri = os.fsencode(Path(path).resolve().as_uri()) + b"\r\n"
    x11.XChangeProperty(display, long(target), long(request[8]), long(uri_list), 8, 0, uri,
                        len(uri))
    send(selection_notify, target, selection, uri_list, request[8])
    eventually(lambda: x11.XCheckTypedEvent(display, client_message, request))  # XdndFinished
    x11.XCloseDisplay(display)
