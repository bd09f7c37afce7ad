"""One file with all of a working folder, and the working folder again from that file."""

import json
import os
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO

import tomlkit

from unhas_pipeline import __version__
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.inputs import files
from unhas_pipeline.inputs.formats.toml_files import TomlFile
from unhas_pipeline.publishing.locations import close_names
from unhas_pipeline.publishing.publication import Opener
from unhas_pipeline.register.database import FILE, FOLDER, Register
from unhas_pipeline.warehouse import reading
from unhas_pipeline.warehouse.files import flush
from unhas_pipeline.warehouse.store import DEFAULT_NAME, WarehousePaths

_LABEL, _FORMAT = "unhas-backup.json", 1
_STATE = f"{DEFAULT_NAME}.state"
_SECRET = "webhook_url"


def back_up(data: Path, opener: Opener, target: Path, *, with_secrets: bool = True) -> None:
    """Write it while no change can be stored and no day published, so that its parts agree."""
    register = Register(data)
    with tempfile.TemporaryDirectory(".tmp", ".backup-", target.parent) as aside:
        (written := Path(aside) / "backup").touch(0o600)
        with (
            register.held(),
            opener() as store,
            zipfile.ZipFile(written, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive,
        ):
            archive.writestr(_LABEL, json.dumps({"format": _FORMAT, "release": __version__}))
            if reading.statuses(store.db):
                store.copy_to(copy := Path(aside) / DEFAULT_NAME)
                archive.write(copy, DEFAULT_NAME)
            if register.path.exists():
                register.copy_to(copy := Path(aside) / FILE)
                archive.write(copy, f"data/{FOLDER}/{FILE}")
            settings = files.named(data, "settings", (".toml",))
            for name, path in _contents(data, store.paths, (target, Path(aside))):
                if path == settings and not with_secrets:
                    archive.writestr(name, _without_secret(path))
                else:
                    archive.write(path, name)
        flush(written)
        written.replace(target)


def restore(backup: Path | IO[bytes], directory: Path) -> None:
    """Make a new working folder. Nothing that exists is replaced."""
    if directory.exists() and (not directory.is_dir() or any(directory.iterdir())):
        raise UnhasError(f"{directory} is not empty. Name a new folder; nothing is replaced.")
    directory.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(".tmp", ".restore-", directory.parent) as aside:
        (new := Path(aside) / "folder").mkdir()
        try:
            with zipfile.ZipFile(backup) as archive:
                if json.loads(archive.read(_LABEL))["format"] > _FORMAT:
                    raise UnhasError(
                        "A newer release has made that backup. Upgrade unhas-pipeline."
                    )
                archive.extractall(new)
        except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, EOFError):
            raise UnhasError(
                "That file is no backup of `unhas backup`, or it is damaged."
            ) from None
        (new / _LABEL).unlink()
        (new / "data").chmod(0o700)
        close_names(new / "data", WarehousePaths(new / DEFAULT_NAME))
        if directory.exists():  # it may be a mount, or somebody's working directory
            for entry in new.iterdir():
                shutil.move(entry, directory)
        else:
            new.rename(directory)


def _contents(
    data: Path, paths: WarehousePaths, own: tuple[Path, ...]
) -> Iterator[tuple[str, Path]]:
    """The files by their names in the backup. Dagster's history of runs is left out."""
    beside = {"published": paths.published, "drafts": paths.drafts, "studies": paths.studies}
    beside[f"{_STATE}/names"] = paths.state / "names"
    register = Register(data).path
    skipped = {
        *beside.values(),
        paths.state,
        paths.warehouse,
        register,
        register.with_name(f"{FILE}-journal"),
        *own,
    }
    for name, folder in {"data": data, **beside}.items():
        for path in _files_in(folder, {each.resolve() for each in skipped}):
            yield f"{name}/{path.relative_to(folder).as_posix()}", path
    if (alerts := paths.state / "alerts.json").exists():
        yield f"{_STATE}/{alerts.name}", alerts


def _files_in(folder: Path, skipped: set[Path]) -> Iterator[Path]:
    """A link to a folder is followed once. Hidden folders are passed over."""
    for parent, folders, names in os.walk(folder, followlinks=True):
        skipped.add(Path(parent).resolve())
        folders[:] = sorted(
            n for n in folders if n[0] != "." and Path(parent, n).resolve() not in skipped
        )
        found = (Path(parent, name) for name in sorted(names))
        yield from (path for path in found if path.is_file() and path.resolve() not in skipped)


def _without_secret(settings: Path) -> str:
    values = {key: value for key, value in TomlFile.read(settings).values.items() if key != _SECRET}
    return (
        f"# This copy is without {_SECRET}. Set it again if you had one.\n{tomlkit.dumps(values)}"
    )
