"""Reading a TOML file so that a fault can name its row."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from unhas_pipeline.inputs.faults import Fault, InputError, refuse
from unhas_pipeline.inputs.formats.text import decode, folded, read_bytes

_AS_TYPED = str.maketrans({"\u00a0": " ", "\u201c": '"', "\u201d": '"'})


@dataclass(frozen=True)
class TomlFile:
    """A parsed file and its lines."""

    path: Path
    values: dict[str, Any]
    lines: list[str]

    @classmethod
    def read(cls, path: Path, content: bytes | None = None) -> "TomlFile":
        """Parse a file. Its top-level keys lose their case, and hyphens become underscores."""
        content = read_bytes(path) if content is None else content
        text = decode(path, content, "windows-1252", []).translate(_AS_TYPED)
        try:
            values = tomllib.loads(text)
        except tomllib.TOMLDecodeError as error:
            line = re.search(r"at line (\d+)", str(error))
            cause = f"is not valid TOML ({error}); text needs quotation marks, decimals a point"
            raise refuse(path, int(line[1]) if line else None, cause) from None
        file = cls(path, {plain_key(key): value for key, value in values.items()}, text.split("\n"))
        keys = [plain_key(key) for key in values]
        if twice := {key for key in keys if keys.count(key) > 1}:
            raise InputError(file.fault(key, f"{key} is set twice") for key in twice)
        return file

    def fault(self, word: str, cause: str) -> Fault:
        """A fault on the first row that sets this key, or else on the first that mentions it."""
        rows = [
            (n, line) for n, line in enumerate(self.lines, 1) if not line.lstrip().startswith("#")
        ]
        setting = [n for n, line in rows if folded(line.partition("=")[0]) == folded(word)]
        mentions = [n for n, line in rows if folded(word) in folded(line)]
        return Fault(self.path, min(setting or mentions, default=None), cause)


def plain_key(key: str) -> str:
    """A key in lower case with underscores."""
    return re.sub(r"[- ]", "_", key.strip().lower())


def parse_assignment(text: str) -> tuple[str, Any]:
    """A KEY=VALUE from the command line. A value that is not TOML is taken as text."""
    key, _, value = text.partition("=")
    try:
        return plain_key(key), tomllib.loads(f"value = {value}")["value"]
    except tomllib.TOMLDecodeError:
        return plain_key(key), value.strip()
