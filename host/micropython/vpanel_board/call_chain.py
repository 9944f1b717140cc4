"""The Python lines that are running. host/preload/micropython.c finds the functions."""
import ffi
import uarray
import uctypes
import uos
import usys

_program = ffi.open(None)
_walk = _program.func("q", "vpanel_walk_micropython", "p")
_object_at = _program.func("O", "labs", "l")
_words = uarray.array("L", [0] * 33)
_WORD = len(bytes(_words)) // len(_words)
_BYTECODE_FORMAT = 6  # since MicroPython 1.19
_JUMP_TO_ITSELF = b"\x42\x3E"
_kept: dict[int, object] = {}  # so that no other function gets the address of a known one
flash_folder = uos.getcwd()


def identify() -> int:
    """A number for the present chain, or 0."""
    number: int = _walk(_words)
    return number


def _word_at(address: int) -> int:
    return int.from_bytes(uctypes.bytes_at(address, _WORD), "little")


def _line_of(function: int, position: int) -> int:
    """Decodes the prelude of the bytecode, as py/bc.h describes it."""
    start = _word_at(function + 3 * _WORD)
    code = uctypes.bytearray_at(start, position - start + 1)
    arguments, at = code[0] & 3, 1
    while code[at - 1] & 0x80:
        arguments += ((code[at] & 4) << at - 1) + ((code[at] >> 3 & 1) << at - 1)
        at += 1
    info_size = cells = part = 0
    while not part or code[at - 1] & 0x80:
        cells |= (code[at] & 1) << part
        info_size |= (code[at] >> 1 & 0x3F) << 6 * part
        at, part = at + 1, part + 1
    end = at + info_size
    offset, line = position - start - end - cells, 1
    for _ in range(1 + arguments):  # the names of the function and its arguments
        while code[at] & 0x80:
            at += 1
        at += 1
    while at < end:
        is_long = code[at] >> 7
        offset -= code[at] & (0x0F if is_long else 0x1F)
        if offset < 0:
            break
        line += (code[at] << 4 & 0x700) | code[at + 1] if is_long else code[at] >> 5
        at += 1 + is_long
    return line


def _file_of(function: int) -> str:
    """The first string of the function's module names its source."""
    strings = _word_at(_word_at(function + _WORD) + 2 * _WORD)
    name = str(_object_at(int.from_bytes(uctypes.bytes_at(strings, 2), "little") << 3 | 2))
    for path in flash_folder + "/" + name.lstrip("/"), name:
        try:
            uos.stat(path)
            return str(path)
        except OSError:
            pass
    return "<frozen " + name + ">"


def describe() -> str:
    """The chain that was identified last, with a tab before each frame."""
    text, words = "", list(_words)
    for at in range(0, words.index(0), 2):
        function = _kept[words[at]] = _object_at(words[at])
        path = _file_of(words[at])
        if "/vpanel_board/" not in path and not path.endswith("/micropython/start.py"):
            text += "\t%s:%d:%s" % (path, _line_of(words[at], words[at + 1]), function.__name__)
    return text.replace("\n", " ")


def is_in_empty_loop() -> bool:
    """Whether the code that a callback has interrupted jumps to itself: `while True: pass`."""
    return bool(identify() and _words[6]) and uctypes.bytes_at(_words[7], 2) == _JUMP_TO_ITSELF


def _calibrate() -> None:
    def middle():  # type: ignore[no-untyped-def]  # a generator has its state on the heap
        yield identify()

    for at, function in enumerate((identify, middle, _calibrate)):
        _words[at] = id(function)
    if getattr(usys.implementation, "_mpy", 0) & 0xFF != _BYTECODE_FORMAT:
        _words[0] = 1  # no layout fits this, so there are no chains
    for _ in middle():  # type: ignore[no-untyped-call]
        pass


_calibrate()
