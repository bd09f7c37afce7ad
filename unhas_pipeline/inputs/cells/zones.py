"""The time zones that a heading or a cell may name."""

import re
from datetime import UTC, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from unhas_pipeline.inputs.formats.text import folded

_HOURS_AHEAD = {"z": 0, "zulu": 0, "tu": 0, "wat": 1, "cat": 2, "eat": 3}
_OF_THE_FORM = re.compile(r"hh?mm(ss)?|24h(ours?|rs?)?|time|heure|optional|^opt$")
_OFFSET = re.compile(r"(?:utc|gmt)(?:(plus|minus)(0?\d|1[0-4])([0-5]\d)?)?")
_LIKE_A_ZONE = re.compile(r".*(utc|gmt|zulu).*|[a-z]{2,3}t|msk|\d{1,4}|[ap]m|min(ute)?s?")


@cache
def zone_of(unit: str) -> tzinfo | None:
    """The zone in a unit, or None for local time and for words that name no zone."""
    word = _OF_THE_FORM.sub("", unit)
    if not word or word.startswith("local"):
        return None
    if word in _HOURS_AHEAD:
        return timezone(timedelta(hours=_HOURS_AHEAD[word]))
    if offset := _OFFSET.fullmatch(word):
        ahead = timedelta(hours=int(offset[2] or 0), minutes=int(offset[3] or 0))
        return timezone(-ahead if offset[1] == "minus" else ahead) if ahead else UTC
    if _LIKE_A_ZONE.fullmatch(word):
        raise ValueError(f"is given in {word!r}, which is no known time zone; use local or UTC+3")
    return ZoneInfo(_places()[word]) if word in _places() else None


@cache
def _places() -> dict[str, str]:
    """Zones such as Africa/Nairobi, by that name and by the town's."""
    keys = sorted(key for key in available_timezones() if "/" in key)
    return {folded(name): key for key in keys for name in (key, key.rpartition("/")[2])}
