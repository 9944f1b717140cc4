"""The script's folder as the root of the file system."""
import uos
import usys

from . import call_chain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def exists(path: str) -> bool:
    try:
        uos.stat(path)
        return True
    except OSError:
        return False


class _Flash:
    """Paths that start with one of `outside` stay those of the computer, for its libraries."""

    def __init__(self, root: str, outside: list[str]) -> None:
        self._host, self._root, self._outside = uos.VfsPosix(), root.rstrip("/"), outside

    def _real(self, path: str) -> str:
        stays = path[:1] != "/" or any((path + "/").startswith(top + "/") for top in self._outside)
        return (path or ".") if stays else self._root + path

    def mount(self, *_: object) -> None:
        """The folder is ready."""

    def getcwd(self) -> str:
        return str(self._host.getcwd()[len(self._root):] or "/")

    def rename(self, old: str, new: str) -> None:
        self._host.rename(self._real(old), self._real(new))

    def __getattr__(self, name: str) -> "Any":
        call = getattr(self._host, name)
        return lambda path, *more: call(self._real(path), *more)


def mount(home: str) -> None:
    root = call_chain.flash_folder = uos.getcwd()
    libraries = [path for path in usys.path if path.startswith("/") and not path.startswith(home)]
    usys.path[:] = ["", ".frozen", "/lib"] + libraries + [home + "/frozen"]
    outside = libraries + [home, "/dev", uos.getenv("VPANEL_FAILURE_FILE")]
    uos.umount("/")
    uos.mount(_Flash(root, outside + [root] * (root.count("/") > 1)), "/")


def module_file(name: str) -> str:
    for folder in usys.path:
        for ending in ".py", "/__main__.py":
            path = (folder or ".") + "/" + name.replace(".", "/") + ending
            if exists(path):
                return str(path)
    raise ImportError("no module named '%s'" % name)
