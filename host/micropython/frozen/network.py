"""A radio with no network in reach."""
from vpanel_board import clock, link

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

STA_IF, AP_IF = 0, 1
STAT_IDLE, STAT_CONNECTING, STAT_GOT_IP = 0, 1, 3
STAT_CONNECT_FAIL, STAT_NO_AP_FOUND, STAT_WRONG_PASSWORD = -1, -2, -3
AUTH_OPEN, AUTH_WEP, AUTH_WPA_PSK, AUTH_WPA2_PSK, AUTH_WPA_WPA2_PSK = 0, 1, 2, 3, 4

_SEARCH_TIME = 3 * clock.SECOND
_interfaces: "tuple[dict[str, Any], ...]" = tuple(
    {"active": False, "mac": b"\x02\x00\x00\xC0\xFF\xEE", "ssid": "", "essid": "", "channel": 1,
     "addresses": (address, "255.255.255.0", address, "0.0.0.0")}
    for address in ("0.0.0.0", "192.168.4.1"))


def _keep(settings: "dict[str, Any]", name: str, value: object) -> "Any":
    clock.poll()
    if value is not None:
        settings[name] = value
    return settings.get(name, "")


def hostname(name: str | None = None) -> "Any":
    return _keep(_interfaces[STA_IF], "hostname", name)


def country(code: str | None = None) -> "Any":
    return _keep(_interfaces[STA_IF], "country", code)


class WLAN:
    IF_STA, IF_AP = STA_IF, AP_IF
    PM_NONE, PM_PERFORMANCE, PM_POWERSAVE = 0, 1, 2

    def __init__(self, interface: int = STA_IF) -> None:
        self._settings = _interfaces[interface]

    def active(self, is_active: object = None) -> bool:
        return bool(_keep(self._settings, "active", is_active))

    def ifconfig(self, addresses: object = None) -> "Any":
        return _keep(self._settings, "addresses", addresses)

    def config(self, name: str = "", **settings: object) -> "Any":
        self._settings.update(settings)
        return self._settings.get(name)

    def scan(self) -> list[object]:
        clock.sleep(_SEARCH_TIME)
        return []

    def connect(self, *arguments: object, **named: object) -> None:
        if "began" not in self._settings:
            link.say("the program tries to join a Wi-Fi network, and vpanel emulates none")
        self._settings["began"] = clock.now

    def disconnect(self) -> None:
        self._settings.pop("began", None)

    deinit = disconnect

    def isconnected(self) -> bool:
        clock.poll()
        return False

    def status(self, name: str = "") -> "Any":
        clock.poll()
        if name or "began" not in self._settings:
            return [] if name == "stations" else STAT_IDLE
        has_given_up = clock.now > self._settings["began"] + _SEARCH_TIME
        return STAT_NO_AP_FOUND if has_given_up else STAT_CONNECTING
