"""Which rules for time zones are used: those of the `tzdata` package, whatever the system has."""

import logging
import re
import zoneinfo
from contextlib import suppress
from pathlib import Path

import tzdata

log = logging.getLogger(__name__)

SYSTEM_FOLDERS = zoneinfo.TZPATH


def use_packaged_rules() -> None:
    """Stops `zoneinfo` preferring the system's rules, which may be old and differ from one machine to the next."""
    zoneinfo.reset_tzpath(to=[])
    zoneinfo.ZoneInfo.clear_cache()


def warn_of_newer_rules() -> None:
    """Logs a warning if the system has newer rules than the package, which is then due for an upgrade."""
    if (newest := _system_version()) > tzdata.IANA_VERSION:
        log.warning(
            "Deadlines follow the time zone rules of %s, but this system has %s. "
            'Run "pip install --upgrade tzdata" in Kingpost\'s environment on every machine, and restart.',
            tzdata.IANA_VERSION,
            newest,
        )


def _system_version() -> str:
    for folder in SYSTEM_FOLDERS:
        for name in ("tzdata.zi", "+VERSION"):  # Linux, macOS
            with suppress(OSError), Path(folder, name).open(encoding="ascii", errors="replace") as file:
                if found := re.search(r"\d{4}[a-z]+", file.readline()):
                    return found[0]
    return ""
