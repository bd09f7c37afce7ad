"""Reading `settings.toml`, and writing its commented template."""

from collections.abc import Mapping
from datetime import time
from pathlib import Path
from typing import Any

import tomlkit
from pydantic import ValidationError

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.inputs.faults import InputError, suggestion
from unhas_pipeline.inputs.formats.toml_files import TomlFile
from unhas_pipeline.inputs.settings import Settings


def read_settings(path: Path | None, flags: Mapping[str, Any]) -> Settings:
    """The file's settings, if there is a file, with flags taking their place."""
    file = _read(path)
    try:
        return Settings(**file.values | dict(flags))
    except ValidationError as invalid:
        causes = [_cause(error) for error in invalid.errors()]
    if of_flags := [cause for key, cause in causes if key in flags]:
        raise UnhasError("\n".join(of_flags))
    raise InputError(file.fault(key, cause) for key, cause in causes)


def keys_set(path: Path | None) -> frozenset[str]:
    """The settings that the file gives."""
    return frozenset(_read(path).values)


def _read(path: Path | None) -> TomlFile:
    return TomlFile.read(path) if path and path.exists() else TomlFile(Path(), {}, [])


def _cause(error: Mapping[str, Any]) -> tuple[str, str]:
    message = error["msg"].removeprefix("Value error, ").replace("Input should", "should")
    key = str(error["loc"][0])
    if error["type"] == "extra_forbidden":
        return key, f"{key} is not a setting{suggestion(key, Settings.by_key())}"
    if key == "columns" and error["loc"][1:]:
        return str(error["loc"][1]), f"columns: {error['input']!r} {message}"
    shown = {
        "tuple_type": "should be a list in square brackets",
        "string_pattern_mismatch": "should start with http:// or https://",
    }
    return key, f"{key} {str(error['input'])!r} {shown.get(error['type'], message)}"


def settings_template(chosen: Mapping[str, Any]) -> str:
    """Every setting with its meaning, commented out unless it is chosen."""
    lines = [
        "# Remove the # before a setting to change it. Flags of `unhas plan` override this file."
    ]
    for name, field in Settings.by_key().items():
        value = chosen.get(name, (field.examples or [None])[0])
        lines += [
            "",
            f"# {field.description}",
            f"{'' if name in chosen else '# '}{name} = {as_toml(value)}",
        ]
    return "\n".join([*lines, ""])


def as_toml(value: Any) -> str:
    """A setting's value as the file spells it."""
    if isinstance(value, dict):  # on one line, or it would take in the settings below it
        table = tomlkit.inline_table()
        table.update(value)
        return table.as_string()
    return tomlkit.item(f"{value:%H:%M}" if isinstance(value, time) else value).as_string()
