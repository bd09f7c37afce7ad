"""Turning a file's bytes into text."""

import codecs
import math
import re
import unicodedata
from pathlib import Path

import charset_normalizer

from unhas_pipeline.inputs.faults import Fault, refuse

MAX_FILE_BYTES = 250_000_000
_UNICODE = ("utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "utf_32_le", "utf_32_be")
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ufffe\uffff]")
_CONTROL = re.compile(r"[\x00-\x1f\x7f]")
_NUMBER_MARKS = str.maketrans("\u066b\u066c", ".,")


def read_bytes(path: Path) -> bytes:
    """A file's content, if it is there and not too large."""
    try:
        if (size := path.stat().st_size) > MAX_FILE_BYTES:
            cause = f"is {size / 1e6:.1f} MB; the limit is {MAX_FILE_BYTES / 1e6:.0f} MB"
            raise refuse(path, None, cause)
        return path.read_bytes()
    except FileNotFoundError:
        raise refuse(path, None, "the file is missing") from None
    except OSError as error:
        raise refuse(path, None, f"cannot be read ({error.strerror})") from None


def decode(path: Path, content: bytes, legacy_encoding: str, notes: list[Fault]) -> str:
    """Decode Unicode in any of its forms, and anything else as the legacy encoding, with a note."""
    readings = charset_normalizer.from_bytes(
        content,
        cp_isolation=[*_UNICODE, codecs.lookup(legacy_encoding).name],
        threshold=math.inf,  # a table of codes and signs looks like noise, but is not
        preemptive_behaviour=False,
    )
    # The library ranks by likeness to prose, and so puts one short UTF-8 table in a hundred second.
    best = min(readings, key=lambda r: r.encoding != "utf_8" or "\0" in str(r), default=None)
    if best is None or (b"\n" in content and "\n" not in str(best)):  # most bytes pass for UTF-16
        cause = f"is neither UTF-8 nor {legacy_encoding}; save it as UTF-8 or set `encoding`"
        raise refuse(path, None, cause)
    if best.encoding not in _UNICODE:
        notes.append(Fault(path, None, f"is not UTF-8, so it was read as {legacy_encoding}"))
    text = re.sub(r"\r\r*\n|\r", "\n", _INVISIBLE.sub("", str(best))).rstrip("\x1a")
    if (hole := text.find("\0")) >= 0:
        cause = "has NUL bytes, as a half-written file does; copy or save it again"
        raise refuse(path, text.count("\n", 0, hole) + 1, cause)
    return text


def tidy(text: str) -> str:
    """Text in one Unicode form, with single spaces and nothing invisible."""
    if not (text.isascii() and text.isprintable()):
        text = _CONTROL.sub(" ", unicodedata.normalize("NFC", _INVISIBLE.sub("", text)))
    return " ".join(text.split())


def western_digits(text: str) -> str:
    """Text with the digits of any script as 0 to 9."""
    if text.isascii():
        return text
    return re.sub(r"\d", lambda digit: str(int(digit[0])), text).translate(_NUMBER_MARKS)


def folded(text: str) -> str:
    """Keep only the letters and digits, without case or accents, for matching names."""
    plain = western_digits(unicodedata.normalize("NFKD", text).casefold())
    return "".join(filter(str.isalnum, plain))
