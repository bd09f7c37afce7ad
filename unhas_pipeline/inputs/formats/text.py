"""Turning a file's bytes into text."""

import codecs
import re
import unicodedata
from pathlib import Path

from unhas_pipeline.inputs.faults import Fault, refuse

MAX_FILE_BYTES = 250_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ufffe\uffff]")
_CONTROL = re.compile(r"[\x00-\x1f\x7f]")
_NUMBER_MARKS = str.maketrans("\u066b\u066c", ".,")
_HALF_WRITTEN = "has NUL bytes, as a half-written file does; copy or save it again"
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
    if (hole := content.find(bytes(8))) >= 0:
        raise refuse(path, content.count(b"\n", 0, hole) + 1, _HALF_WRITTEN)
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None and content[:200].count(0) > len(content[:200]) // 3:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        row = content[: error.start].count(b"\n") + 1
        if encoding or _is_damaged_utf8(content, legacy_encoding):
            raise refuse(path, row, "has a damaged character; save it again as UTF-8") from None
        try:
            text = content.decode(legacy_encoding)
        except UnicodeDecodeError:
            cause = f"is neither UTF-8 nor {legacy_encoding}; save it as UTF-8 or set `encoding`"
            raise refuse(path, row, cause) from None
        notes.append(Fault(path, row, f"is not UTF-8, so it was read as {legacy_encoding}"))
    if not text.isascii():
        text = _INVISIBLE.sub("", text)
    text = re.sub(r"\r\r*\n|\r", "\n", text).rstrip("\x1a")
    if (hole := text.find("\0")) >= 0:
        raise refuse(path, text.count("\n", 0, hole) + 1, _HALF_WRITTEN)
    return text


def _is_damaged_utf8(content: bytes, legacy_encoding: str) -> bool:
    """In Western text one UTF-8 letter is proof. In other scripts some arise by chance."""
    if codecs.lookup(legacy_encoding).name in ("cp1252", "iso8859-1", "iso8859-15") and (
        _UTF8_LETTER.search(content)
    ):
        return True
    text = content.decode(errors="replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - broken > 2 * broken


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
    """Only the letters and digits, without case or accents, for matching names."""
    plain = western_digits(unicodedata.normalize("NFKD", text).casefold())
    return "".join(filter(str.isalnum, plain))
