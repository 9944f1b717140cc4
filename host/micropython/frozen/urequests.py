"""The older name of `requests`."""
import usys


def __getattr__(name: str) -> object:
    __import__("requests")
    return getattr(usys.modules["requests"], name)
