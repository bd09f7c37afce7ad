"""Turning any text into lines that the PDF's font can show."""

import re
import unicodedata
from functools import cache
from pathlib import Path

from anyascii import anyascii
from arabic_reshaper import ArabicReshaper
from bidi import get_display
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

RESPELT = "\N{DAGGER}"
"""Follows a word that is given in Latin letters, because the font lacks its own."""
_WORD = re.compile(r"[^\s;,]+")
_NO_BREAK = "\N{NO-BREAK SPACE}"
_BREAK = re.compile(rf"[^\S{_NO_BREAK}]+")
_LEFT_TO_RIGHT = "\N{LEFT-TO-RIGHT MARK}"
_UNSEEN = ("Cc", "Cf")
_JOINERS = "\N{ZERO WIDTH NON-JOINER}\N{ZERO WIDTH JOINER}"


@cache
def font(bold: bool) -> TTFont:
    """DejaVu Sans, which has Latin with its African letters, Greek, Cyrillic, Arabic and Hebrew."""
    name = f"DejaVuSansCondensed{'-Bold' if bold else ''}"
    loaded = TTFont(name, str(Path(__file__).with_name("fonts") / f"{name}.ttf"))
    registerFont(loaded)
    return loaded


def printable(text: str, bold: bool) -> str:
    """The text in letters that the font has, with Arabic ones joined."""
    shown = (
        letter
        for letter in unicodedata.normalize("NFC", text)
        if letter.isspace() or letter in _JOINERS or unicodedata.category(letter) not in _UNSEEN
    )
    return _WORD.sub(lambda word: _word(word[0], bold), "".join(shown))


def unbroken(entries: str) -> str:
    """A list whose lines are to break only after its semicolons."""
    return re.sub("(?<!;) ", _NO_BREAK, entries)


def in_latin(text: str) -> str:
    """The text in Latin letters if its script is one that the font lacks, or else nothing."""
    return anyascii(text) if RESPELT in printable(text, bold=False) else ""


def lines(text: str, bold: bool, size: float, width: float) -> list[str]:
    """Printable text broken to a width, each line in the order in which it is drawn."""
    found = []
    for paragraph in text.split("\n"):
        line = ""
        for word in _BREAK.split(paragraph.strip()):
            if line and font(bold).stringWidth(f"{line} {word}", size) > width:
                found.append(line)
                line = ""
            line = f"{line} {word}".lstrip()
            while font(bold).stringWidth(line, size) > width and len(line) > 1:
                cut = _fitting(line, bold, size, width)
                found.append(line[:cut])
                line = line[cut:]
        found.append(line)
    return [_from_the_left(line.replace(_NO_BREAK, " ")) for line in found]


def _fitting(word: str, bold: bool, size: float, width: float) -> int:
    count = 1
    while font(bold).stringWidth(word[: count + 1], size) <= width:
        count += 1
    return count


def _word(word: str, bold: bool) -> str:
    if word.isascii():
        return word
    joined = _reshaper().reshape(word)
    if all(ord(letter) in font(bold).face.charToGlyph for letter in joined):
        return str(joined)
    return (anyascii(word) or " ".join(f"U+{ord(letter):04X}" for letter in word)) + RESPELT


@cache
def _reshaper() -> ArabicReshaper:
    return ArabicReshaper({"ARABIC LIGATURE ALLAH": False})  # the font spells it letter by letter


def _from_the_left(line: str) -> str:
    """Each entry of a list keeps its place, whichever way its own letters run."""
    if line.isascii():
        return line
    ordered = get_display(line.replace(";", f"{_LEFT_TO_RIGHT};"), base_dir="L")
    return str(ordered).replace(_LEFT_TO_RIGHT, "")
