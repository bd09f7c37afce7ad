"""Naming what lies in a data folder and is not read."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from pathlib import Path

from unhas_pipeline.inputs import files, old_desk_files
from unhas_pipeline.inputs.faults import Fault
from unhas_pipeline.inputs.folder import TABLES, DataFolder
from unhas_pipeline.inputs.formats.text import folded
from unhas_pipeline.inputs.templates import is_blank_template
from unhas_pipeline.register.database import FOLDER

_ENDINGS = {
    **dict.fromkeys((*TABLES, "requests"), files.TABLE_ENDINGS),
    "settings": (".toml",),
    "overrides": (),
}
_FOLDERS = ("requests", "overrides")
_NO_INPUT = re.compile(r"readme|licen[cs]e|published|studies|dagster|workspace|pycache")
"""Documentation, and what the planner itself writes if its working folder is the data folder."""


def unread(folder: DataFolder) -> list[Fault]:
    """A remark on each entry that no reader takes."""
    return [*_remarks(folder.path), *folder.unread_day_files, *old_desk_files.unread(folder.path)]


def _remarks(folder: Path) -> Iterator[Fault]:
    entries = files.listed(folder)
    described = _described(entries)
    for path in entries:
        stem = folded(path.stem)
        if _is_read(path) or _NO_INPUT.fullmatch(stem) or ".duckdb" in path.name:
            continue
        if is_blank_template(path) or files.is_empty_folder(path):
            continue
        if folded(path.stem) in ("requesttemplate", "overridetemplate"):
            yield Fault(
                path, None, "is not read, though it has been filled in; copy it to a day's file"
            )
        elif meant := _meant(path):
            yield Fault(path, None, f"is not read; {meant}")
        elif path.name not in described:
            yield files.passed_over(path, "because no input has that name")


def _is_read(path: Path) -> bool:
    stem, ending = folded(path.stem), path.suffix.lower()
    if path.is_dir():
        return path.name == FOLDER or (stem in _FOLDERS and not ending)
    return path.exists() and any(stem == folded(s) and ending in _ENDINGS[s] for s in _ENDINGS)


def _meant(path: Path) -> str | None:
    """How a file whose name is near that of an input would be read."""
    stems = {folded(stem): stem for stem in _ENDINGS}
    word = folded(path.name.partition(".")[0])
    near = get_close_matches(word, list(stems), 1, 0.7) or [s for s in stems if s in word]
    if not path.exists():
        return "it is a link that leads nowhere"
    stem = stems[near[0]] if near else ""
    if stem in ("", *_FOLDERS) and files.day_in_name(path, day_first=True):
        return f"a day's file belongs in {'overrides' if path.suffix == '.toml' else 'requests'}/"
    if not stem:
        return None
    if path.is_dir():
        return f"only the folders {' and '.join(_FOLDERS)} are"
    if stem == "overrides":
        return "overrides belong in overrides/YYYY-MM-DD.toml"
    if path.suffix.lower() not in _ENDINGS[stem]:
        return f"save it as {stem}{_ENDINGS[stem][0]} if it should be"
    taken = [p for p in files.listed(path.parent) if folded(p.stem) == near[0] and _is_read(p)]
    if taken and taken[0].is_file():
        return f"{taken[0].name} is read instead"
    return f"did you mean to name it {stem}?"


def _described(entries: list[Path]) -> set[str]:
    """The names that the folder's README gives in backticks."""
    readmes = [p for p in entries if folded(p.stem) == "readme" and p.is_file()]
    return {name for path in readmes for name in re.findall("`([^`]+)`", files.beginning(path))}
