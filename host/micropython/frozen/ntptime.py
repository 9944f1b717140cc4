"""No server is in reach."""
import uerrno

from vpanel_board import clock

host, timeout = "pool.ntp.org", 1


def time() -> int:
    clock.sleep(timeout * clock.SECOND)
    raise OSError(uerrno.ETIMEDOUT)


settime = time
