"""Running `unhas study` for the desk, in a process of its own, as that gives way to all others."""

import re
import subprocess
import sys
import tempfile
from contextlib import suppress
from datetime import date
from pathlib import Path

from unhas_pipeline.desk.backend import DeskBackend
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.study.output import folder_name

_LOOK_SECONDS = 0.3
_ROUND = re.compile(r"(.*), round (\d+) of at most (\d+)(?: (\d+)%)?")
_REFUSAL = "Error: "


def _progress(line: str) -> tuple[str, float]:
    """The stage and the share that is done, from a line that the command has written."""
    if not (found := _ROUND.fullmatch(line)):
        return line, 0
    stage, number, rounds, percent = found.groups()
    return stage, (int(number) - 1 + int(percent or 0) / 100) / int(rounds)


def run_study(
    backend: DeskBackend,
    first: date,
    last: date,
    budget: float | None,
    weekly: bool,
    progress: Progress,
) -> None:
    """Run a study. If it is stopped, it goes on from there when it is asked for again."""
    out = backend.paths.studies / folder_name(first, last, budget, weekly)
    command = [sys.executable, "-m", "unhas_pipeline", "study", str(first), str(last)]
    command += ["--out", str(out), "--data", str(backend.data)]
    command += [] if budget is None else [f"--budget={budget}"]
    command += ["--weekly"] * weekly
    with tempfile.TemporaryDirectory(prefix="unhas-") as folder:
        log = Path(folder) / "log"
        with log.open("wb") as file:
            process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=file)
        try:
            while process.poll() is None:
                lines = log.read_text(errors="replace").splitlines()
                progress(*_progress(lines[-1] if lines else "Reading the bookings"))
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_LOOK_SECONDS)
        finally:
            process.kill()
            process.wait()
        said = log.read_text(errors="replace")
    if process.returncode and _REFUSAL in said:
        raise UnhasError(said.partition(_REFUSAL)[2].strip())
    if process.returncode:
        raise UnhasError("The study was cut short. Start it again, and it goes on from there.")
