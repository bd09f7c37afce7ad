"""Writing files and folders so that no kill or power cut leaves a part of one."""

import errno
import os
import shutil
import stat
import uuid
from contextlib import suppress
from pathlib import Path


def flush(path: Path) -> None:
    """Wait until a file is on the disk, so that a power cut cannot empty it after a rename."""
    with path.open("r+b") as file:
        os.fsync(file.fileno())


def copy_durably(source: Path, target: Path) -> None:
    """Copy a file and wait until it is on the disk."""
    shutil.copyfile(source, target)
    flush(target)


def create(path: Path, content: bytes, *, private: bool) -> None:
    """Write a new file to the disk. Unless it is private, the umask says who else may read it."""
    path.touch(0o600 if private else 0o666)
    path.write_bytes(content)
    flush(path)


def put(path: Path, content: bytes, *, private: bool = True) -> None:
    """Write or replace a file in one step."""
    aside = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        create(aside, content, private=private)
        aside.replace(path)
    finally:
        aside.unlink(missing_ok=True)


def close_to_others(path: Path) -> None:
    """Leave a file or folder to its owner alone."""
    with suppress(OSError):  # it is not there, or it is a mount or a file of another user's
        if (mode := stat.S_IMODE(path.stat().st_mode)) & 0o077:
            path.chmod(mode & ~0o077)


def swap_in(written: Path, target: Path) -> None:
    """Put a folder in the place of another, which is left beside where the new one was."""
    target.parent.mkdir(exist_ok=True)
    try:
        _swap(written, target)
    except OSError as error:
        # Only trying tells: a bind mount stops a rename, yet has the same device number.
        if error.errno != errno.EXDEV:
            raise
        staging = target.with_name(".staging")
        shutil.rmtree(staging, ignore_errors=True)
        staging.mkdir(0o700, exist_ok=True)
        shutil.copytree(written, staging / written.name, copy_function=_copy)
        _swap(staging / written.name, target)
        shutil.rmtree(staging, ignore_errors=True)


def remove(folder: Path) -> None:
    """Delete a folder, if it is there, without anybody ever finding a part of it."""
    aside = folder.with_name(".removed")
    shutil.rmtree(aside, ignore_errors=True)
    if folder.exists():
        shutil.rmtree(folder.rename(aside), ignore_errors=True)


def _copy(source: str, target: str) -> None:
    copy_durably(Path(source), Path(target))
    shutil.copymode(source, target)


def _swap(written: Path, target: Path) -> None:
    if target.exists():
        target.rename(written.with_name("replaced"))
    written.rename(target)
