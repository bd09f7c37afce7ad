"""Turning any text into lines that the PDF's font can show."""

import re
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

from anyascii import anyascii
from bidi import get_display
from reportlab.lib.abag import ABag
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont, shapeFragWord

RESPELT = "\N{DAGGER}"
"""Follows a word that is given in Latin letters, because the font lacks its own."""
_ENTRY = re.compile(r"[^;,:\n]+")
_WORD = re.compile(r"\S+")
_LETTERS = (
    "\u0620-\u065f\u066e-\u06ef\u06fa-\u06ff\u0750-\u077f\u08a0-\u08ff\ufb50-\ufdff\ufe70-\ufefc"
)
_ARABIC = re.compile(f"([{_LETTERS}][{_LETTERS}\u200c\u200d]*)")
_NO_BREAK = "\N{NO-BREAK SPACE}"
_BREAK = re.compile(rf"[^\S{_NO_BREAK}]+")
_LEFT_TO_RIGHT = "\N{LEFT-TO-RIGHT MARK}"
_UNSEEN = ("Cc", "Cf")
_JOINERS = "\N{ZERO WIDTH NON-JOINER}\N{ZERO WIDTH JOINER}"


def font(bold: bool) -> TTFont:
    """DejaVu Sans, which has Latin with its African letters, Greek, Cyrillic and Hebrew."""
    return _loaded(f"DejaVuSansCondensed{'-Bold' if bold else ''}")


def _arabic() -> TTFont:
    """Load the Arabic font, with the letters that Persian, Urdu, Pashto and others add."""
    return _loaded("NotoSansArabic-Regular")


@cache
def _loaded(name: str) -> TTFont:
    loaded = TTFont(name, str(Path(__file__).with_name("fonts") / f"{name}.ttf"))
    registerFont(loaded)
    return loaded


def printable(text: str, bold: bool) -> str:
    """The text in letters that the fonts have. A name is respelt as a whole, or not at all."""
    shown = (
        letter
        for letter in unicodedata.normalize("NFC", text)
        if letter.isspace() or letter in _JOINERS or unicodedata.category(letter) not in _UNSEEN
    )
    return _ENTRY.sub(lambda entry: _spelt(entry[0], bold), "".join(shown))


def unbroken(entries: str) -> str:
    """A list whose lines are to break only after its semicolons."""
    return re.sub("(?<!;) ", _NO_BREAK, entries)


def in_latin(text: str) -> str:
    """The text in Latin letters if its script is one that the font lacks, or else nothing."""
    return anyascii(text) if RESPELT in printable(text, bold=False) else ""


def lines(text: str, bold: bool, size: float, width: float) -> list[str]:
    """Printable text broken to a width."""
    found = []
    for paragraph in text.split("\n"):
        line = ""
        for word in _BREAK.split(paragraph.strip()):
            if line and width_of(f"{line} {word}", bold, size) > width:
                found.append(line)
                line = ""
            line = f"{line} {word}".lstrip()
            while width_of(line, bold, size) > width and len(line) > 1:
                cut = _fitting(line, bold, size, width)
                found.append(line[:cut])
                line = line[cut:]
        found.append(line)
    return [line.replace(_NO_BREAK, " ") for line in found]


def runs(line: str, bold: bool) -> list[tuple[TTFont, str]]:
    """A line as it is drawn from the left, each part with its font, and Arabic letters joined."""
    if line.isascii():
        return [(font(bold), line)]
    # The marks keep each entry of a list in its place, whichever way its own letters run.
    ordered = get_display(line.replace(";", f"{_LEFT_TO_RIGHT};"), base_dir="L")
    parts = _ARABIC.split(str(ordered).replace(_LEFT_TO_RIGHT, ""))
    return [
        (_arabic(), _joined(part[::-1])) if n % 2 else (font(bold), part)
        for n, part in enumerate(parts)
        if part
    ]


def _joined(word: str) -> str:
    """Join a word's letters, without the ornamental ligatures that add vowel signs to
    common names.
    """
    style = ABag(fontName=_arabic().fontName, fontSize=10)
    joined: str = shapeFragWord([0, (style, word)], features={})[1][1]
    return joined


@lru_cache(4096)
def width_of(line: str, bold: bool, size: float) -> float:
    """Measure a line of text, in points."""
    return sum(float(face.stringWidth(text, size)) for face, text in runs(line, bold))


def _fitting(word: str, bold: bool, size: float, width: float) -> int:
    count = 1
    while width_of(word[: count + 1], bold, size) <= width:
        count += 1
    return count


def _spelt(entry: str, bold: bool) -> str:
    parts = enumerate(_ARABIC.split(entry))
    if entry.isascii() or all(_has(_arabic() if n % 2 else font(bold), text) for n, text in parts):
        return entry
    return _WORD.sub(lambda word: _respelt(word[0]), entry)


def _has(face: TTFont, text: str) -> bool:
    return all(letter.isspace() or ord(letter) in face.face.charToGlyph for letter in text)


def _respelt(word: str) -> str:
    if word.isascii():
        return word
    return (anyascii(word) or " ".join(f"U+{ord(letter):04X}" for letter in word)) + RESPELT
