"""Turning a file's bytes into text."""

import codecs
import re
import unicodedata
from pathlib import Path

from unhas_pipeline.inputs.faults import Fault, refuse

MAX_FILE_BYTES = 10_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ufffe\uffff]")
_CONTROL = re.compile(r"[\x00-\x1f\x7f]")
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\xbf]{2}")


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
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and content[:200].count(0) > len(content[:200]) // 3:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        row = content[: error.start].count(b"\n") + 1
        if encoding or _UTF8_LETTER.search(content):
            raise refuse(path, row, "has a damaged character; save it again as UTF-8") from None
        try:
            text = content.decode(legacy_encoding)
        except UnicodeDecodeError:
            cause = f"is neither UTF-8 nor {legacy_encoding}; save it as UTF-8 or set `encoding`"
            raise refuse(path, row, cause) from None
        notes.append(Fault(path, row, f"is not UTF-8, so it was read as {legacy_encoding}"))
    return re.sub(r"\r+\n|\r", "\n", _INVISIBLE.sub("", text)).rstrip("\x1a")


def tidy(text: str) -> str:
    """Text in one Unicode form, with single spaces and nothing invisible."""
    text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(_CONTROL.sub(" ", text).split())


def folded(text: str) -> str:
    """Only the letters and digits, without case or accents, for matching names."""
    return "".join(c for c in unicodedata.normalize("NFKD", text).casefold() if c.isalnum())
