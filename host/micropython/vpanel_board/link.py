"""The connection to vpanel; see docs/socket.md."""
import ffi
import uos
import usocket
import usys

from . import call_chain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Callable

_MOST_LINES, _MOST_SITES = 400, 65535

exit_now = ffi.open(None).func("v", "_exit", "i")
listeners: "dict[str, Callable[[str, str], None]]" = {}  # by the first word of vpanel's line
is_asking = False

_socket = usocket.socket(usocket.AF_UNIX, usocket.SOCK_STREAM)
_socket.connect(b"\1\0" + uos.getenv("VPANEL_SOCKET")[len("unix:"):].encode() + b"\0")
_lines = ["time virtual"]
_sites = {0: "from 0"}
_chain = 0
_input = b""


def flush() -> None:
    if not _lines:
        return
    _lines.append("")
    text = "\n".join(_lines)
    _lines.clear()
    try:
        _socket.write(text)
    except OSError:
        exit_now(0)


def send(line: str) -> None:
    _lines.append(line)


def send_traffic(time: int, line: str) -> None:
    global _chain
    chain = call_chain.identify()
    if chain != _chain:
        _chain = chain
        if chain not in _sites and len(_sites) <= _MOST_SITES:
            _lines.append("site %d%s" % (len(_sites), call_chain.describe()))
            _sites[chain] = "from %d" % len(_sites)
        _lines.append(_sites.get(chain, "from 0"))
    _lines.append("at %d" % time)
    _lines.append(line)
    if len(_lines) > _MOST_LINES or len(line) > 300:
        flush()


def _read_line() -> str:
    global _input
    while b"\n" not in _input:
        try:
            more = _socket.recv(1024)
        except OSError:
            more = b""
        _input += more or b"end\n"
    line, _input = _input.split(b"\n", 1)
    return line.decode()


def answer() -> list[str]:
    """The words of the answer to the last line. At the end of the run the board loses power."""
    global is_asking
    is_asking = True
    flush()
    while True:
        words = _read_line().split()
        if words[0] == "end":
            exit_now(0)
        elif words[0] == "error":
            give_up("vpanel refused a line of its own module for MicroPython: " + " ".join(words))
        elif words[0] in listeners:
            listeners[words[0]](words[1], words[2])
        elif words[0] not in ("gpio", "pin", "wire", "serial"):
            is_asking = False
            return words


def ask(line: str) -> list[str]:
    _lines.append(line)
    return answer()


def give_up(reason: str) -> None:
    """Ends the run for a gap of vpanel's own."""
    flush()
    with open(uos.getenv("VPANEL_FAILURE_FILE"), "w") as file:
        file.write(reason)
    exit_now(2)


def lacks(module: str, name: str) -> None:
    """For the __getattr__ of a module that is only emulated in part."""
    if name.startswith("__"):
        raise AttributeError(name)
    give_up("vpanel does not emulate %s.%s" % (module, name))


def say(text: str) -> None:
    print("vpanel:", text, file=usys.stderr)
