"""Telling a heading's name from the unit or time zone that it gives."""

import re
from collections.abc import Iterator

from unhas_pipeline.inputs.formats.text import folded

CURRENCY = "usd|eur|gbp|chf|ssp|sdg|kes|ugx|etb|cdf|xaf|xof|ngn|mga|afn|yer|htg"
_SYMBOLS = {"$": " usd ", "€": " eur ", "£": " gbp "}
MEASURE = re.compile(
    rf"({CURRENCY}|dollars?|euros?|cents?|thousands?|k|per|par|in|en|"
    r"m|met(er|re)s?|cm|kms?|kilomet(er|re)s?|ft|feet|foot|pieds?|yds?|yards?|"
    r"nmi?|mn|sm|mi|mill?es?|nautical|statute|kts?|kn|knots?|noeuds?|kmh|kph|mph|mps|mach|"
    r"s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|hourly|heures?|horaire|block|flight|"
    r"days?|daily|weeks?|weekly|months?|monthly|mois|years?|yearly|"
    r"deg|degrees?|degres|decimal|dd|ddm|dms|rad|radians?|wgs84|n|e|w|north|south|east|west)"
)
WEIGHT = re.compile(
    r"kgs?|kilos?|kilogram(me)?s?|g|grams?|lbs?|pounds?|livres?|t|mt|tons?|tonnes?|pph|"
    r"l|lit(er|re)s?|gal|gallons?|gph|lph|m3|cbm|per|par|in|en|h|hrs?|hours?|heures?|mins?|minutes?"
)
"""Units of weight, and of volume and time too, so that those are not read as kilograms."""
ZONE = re.compile(
    r"(utc|gmt)((plus|minus)?\d+)?|\d\d|z|zulu|tu|[cew]at|[a-z]{1,2}[sde]t|lt|locale?|time|heure"
)


def unit_of(text: str) -> str:
    """A unit folded, with the signs that folding would lose spelt out."""
    return "".join(_words(text))


def sign_in(heading: str) -> str:
    """The unit that a heading gives by a sign alone, as in "Runway (')" or "Cost $"."""
    return "ft" if re.search(r"[(\[]['\u2032\u2019][)\]]", heading) else currency_sign(heading)


def currency_sign(text: str) -> str:
    """The currency whose sign is in a text, or nothing."""
    return next((code.strip() for sign, code in _SYMBOLS.items() if sign in text), "")


def _words(text: str) -> list[str]:
    text = re.sub(r"^[(\[ ]*(?=[-+\u2212] ?\d)", "utc", text)
    text = re.sub(r"(?i)(utc|gmt) ?\+ ?", r"\1plus", text)
    text = re.sub(r"(?i)(utc|gmt) ?[-\u2212\u2013] ?(?=\d)", r"\1minus", text)
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text.replace("œ", "oe"))
    spelt = text.translate(str.maketrans(_SYMBOLS))
    return [word for part in re.split(r"[\W_]+", spelt) if (word := folded(part))]


def bracketed(heading: str) -> tuple[str, str]:
    """A heading without its brackets, and the unit in them."""
    brackets = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
    return brackets.sub(" ", heading), unit_of(" ".join(brackets.findall(heading)))


def split(heading: str, pattern: re.Pattern[str]) -> tuple[str, str]:
    """Split a heading into a name, and all its words that may be a measure, a weight or a zone."""
    outside, in_brackets = bracketed(heading)
    words = _words(outside)
    unit = [word for word in words if pattern.fullmatch(word)]
    return "".join(word for word in words if word not in unit), "".join(unit) + in_brackets


def affixed(heading: str, pattern: re.Pattern[str]) -> Iterator[tuple[str, str]]:
    """Give each way to read a heading as a name with a unit or a zone before or after it."""
    words = _words(heading)
    cuts = range(len(words) - 1, 0, -1)
    ways = [(words[:n], words[n:]) for n in cuts] + [(words[-n:], words[:-n]) for n in cuts]
    for name, unit in ways:
        if all(map(pattern.fullmatch, unit)):
            yield "".join(name), "".join(w for w in unit if w not in ("in", "en") or len(unit) == 1)
