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
from unhas_pipeline.register.things import Value

EVERYDAY = (
    *("timezone", "currency", "desk_email", "rest_weekdays", "plan_at", "approval"),
    *("publish_unapproved_at", "check_in_minutes", "fare", "passenger_kg", "turnaround_minutes"),
    *("sunset_margin_minutes", "max_block_hours", "max_duty_hours", "max_week_hours"),
    *("max_month_hours", "swap_aircraft", "extra_flights"),
)
"""The settings that the desk can change. None of them guards the server."""


def read_settings(
    path: Path | None, flags: Mapping[str, Any], at_desk: Mapping[str, Value] | None = None
) -> Settings:
    """The file's settings, if there is a file, under the desk's changes and then the flags."""
    file = _read(path)
    try:
        return Settings(**_with_changes(file.values, at_desk or {}) | dict(flags))
    except ValidationError as invalid:
        causes = [_cause(error) for error in invalid.errors()]
    if of_flags := [cause for key, cause in causes if key in flags]:
        raise UnhasError("\n".join(of_flags))
    raise InputError(file.fault(key, cause) for key, cause in causes)


def read_values(path: Path | None, at_desk: Mapping[str, Value] | None = None) -> dict[str, Any]:
    """The settings that are given, as they were written."""
    return _with_changes(_read(path).values, at_desk or {})


def _with_changes(listed: Mapping[str, Any], at_desk: Mapping[str, Value]) -> dict[str, Any]:
    """A change at the desk holds until the same setting changes in the file."""
    holding = {
        key: change["value"]
        for key, change in at_desk.items()
        if key in EVERYDAY and change["_file"] == repr(listed.get(key))
    }
    return {key: value for key, value in {**listed, **holding}.items() if value is not None}


def _read(path: Path | None) -> TomlFile:
    return TomlFile.read(path) if path and path.exists() else TomlFile(Path(), {}, [])


def _cause(error: Mapping[str, Any]) -> tuple[str, str]:
    message = error["msg"].removeprefix("Value error, ").replace("Input should", "should")
    key = str(error["loc"][0])
    if error["type"] == "extra_forbidden":
        return key, f"{key} is not a setting{suggestion(key, Settings.by_key())}"
    if key == "columns" and error["loc"][1:]:
        return str(error["loc"][1]), f"columns: {error['input']!r} {message}"
    form = "be an e-mail address" if key == "desk_email" else "start with http:// or https://"
    shown = {
        "tuple_type": "should be a list in square brackets",
        "string_pattern_mismatch": f"should {form}",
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
