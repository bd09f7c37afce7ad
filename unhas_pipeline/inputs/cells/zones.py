"""The time zones that a heading or a cell may name."""

import re
from collections.abc import Callable
from datetime import UTC, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from unhas_pipeline.inputs.cells.units import unit_of
from unhas_pipeline.inputs.formats.text import folded

_HOURS_AHEAD = {
    name: hours
    for hours, names in enumerate(
        (
            "z zulu tu ut universal coordinateduniversal greenwichmean",
            "wat westafrica westafricastandard",
            "cat centralafrica",
            "eat eastafrica eafricastandard",
        )
    )
    for name in names.split()
}
_OF_THE_FORM = re.compile(r"hh?mm(ss)?|24h(ours?|rs?)?|time|heure|optional|^opt$")
_LOCAL = re.compile(r"|lt?|local.*")
_OFFSET = re.compile(r"(?:utc|gmt)(?:(plus|minus)(0?\d|1[0-4])([0-5]\d)?)?")
_LIKE_A_ZONE = re.compile(r".*(utc|gmt|zulu).*|[a-z]{2,3}t|msk|\d{1,4}|[ap]m|min(ute)?s?")
_SPEAKS_OF_A_ZONE = re.compile(r"time|heure|zone|fuseau|afri[cq]")
_PART = re.compile(
    r"(?P<offset>(?:(?:utc|gmt) ?[-+\u2212\u2013]|\+) ?\d\d?(?::?\d\d)?(?!\d))"
    r"|\([^()]*\)|\[[^][]*]|(?<![\w/])[a-z]+(?:/[a-z][\w+-]*)+|(?P<word>[^\W\d_]+)"
)


def split_zone(text: str, is_of_the_moment: Callable[[str], bool]) -> tuple[str, tuple[str, ...]]:
    """Part a cell in small letters into its date and time, and all else, which must be its zone."""
    parts = []

    def take(part: re.Match[str]) -> str:
        if part["word"] and is_of_the_moment(part["word"]):
            return part[0]
        parts.append(part[0])
        return " "

    return " ".join(_PART.sub(take, text).split()), tuple(parts)


@cache
def zone_in(parts: tuple[str, ...]) -> tzinfo | None:
    """The zone that the parts of a cell name, or None if they say that it is local time.

    Beside an offset, as in GMT+0300 (heure de Moscou), a name need not be known.
    """
    units = [unit_of(part) for part in parts]
    offsets = [unit for unit in units if re.match("(utc|gmt)(plus|minus)", unit)]
    if not offsets and (zone := known_zone("".join(units))):
        return zone
    fixed = {zone for unit in units if isinstance(zone := known_zone(unit), timezone)}
    if len(fixed) > 1:
        raise ValueError("names two time zones that differ")
    if fixed and all(map(known_zone, offsets or units)):
        return fixed.pop()
    if _LOCAL.fullmatch(word := _OF_THE_FORM.sub("", "".join(offsets or units))):
        return None
    raise _unknown(word)


@cache
def zone_of(unit: str) -> tzinfo | None:
    """The zone in a heading's unit, or None for local time and for words that name no zone."""
    word = _OF_THE_FORM.sub("", unit)
    if (zone := known_zone(word)) or _LOCAL.fullmatch(word) or not _LIKE_A_ZONE.fullmatch(word):
        return zone
    raise _unknown(word)


def may_be_unknown_zone(unit: str) -> bool:
    """Whether a heading's unit, such as "Kenya time", seems to name a zone that is not known."""
    word = _OF_THE_FORM.sub("", unit)
    return bool(_SPEAKS_OF_A_ZONE.search(unit)) and not (known_zone(word) or _LOCAL.fullmatch(word))


def _unknown(word: str) -> ValueError:
    return ValueError(f"is given in {word!r}, which is no known time zone; use local or UTC+3")


def known_zone(unit: str) -> tzinfo | None:
    """The zone that a unit names, if it is a known one."""
    word = _OF_THE_FORM.sub("", unit)
    if word in _HOURS_AHEAD:
        return timezone(timedelta(hours=_HOURS_AHEAD[word]))
    if offset := _OFFSET.fullmatch(word):
        ahead = timedelta(hours=int(offset[2] or 0), minutes=int(offset[3] or 0))
        return timezone(-ahead if offset[1] == "minus" else ahead) if ahead else UTC
    if _LOCAL.fullmatch(word) or _LIKE_A_ZONE.fullmatch(word):
        return None
    return ZoneInfo(_places()[word]) if word in _places() else None


@cache
def _places() -> dict[str, str]:
    """Zones such as Africa/Nairobi, by that name and by the town's."""
    keys = sorted(key for key in available_timezones() if "/" in key)
    return {folded(name): key for key in keys for name in (key, key.rpartition("/")[2])}
