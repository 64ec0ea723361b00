"""Whether this computer runs on its battery."""

import time
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from hearch.settings import Settings

_SUPPLIES = Path("/sys/class/power_supply")
_FRESH_SECONDS = 5


def spares_battery(settings: Settings) -> bool:
    return settings.spare_battery and _is_on_battery(time.monotonic() // _FRESH_SECONDS)


@lru_cache(maxsize=1)
def _is_on_battery(_period: float) -> bool:
    """False where the system does not say."""
    import psutil

    with suppress(Exception):  # Odd drivers make psutil fail in many ways, and some systems lack the call.
        battery = psutil.sensors_battery()
        return battery is not None and battery.power_plugged is False and not _only_devices_have_one()
    return False


def _only_devices_have_one() -> bool:
    """On a Linux desktop, psutil takes the battery of a wireless mouse for the computer's."""
    scopes = [supply / "scope" for supply in _SUPPLIES.glob("*") if "bat" in supply.name.lower()]
    return bool(scopes) and all(scope.exists() and scope.read_text().strip() == "Device" for scope in scopes)
