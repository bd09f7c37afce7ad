"""Running `unhas study` for the desk, in a process of its own, as that gives way to all others."""

import subprocess
import sys
import tempfile
from contextlib import suppress
from datetime import date
from pathlib import Path

from unhas_pipeline.desk.office import Office
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.progress import Progress
from unhas_pipeline.study.output import folder_name

_LOOK_SECONDS = 0.3
_REFUSAL = "Error: "


def run_study(
    office: Office, first: date, last: date, budget: float | None, weekly: bool, progress: Progress
) -> None:
    """One that is stopped goes on from there when it is asked for again."""
    out = office.site.studies / folder_name(first, last, budget, weekly)
    command = [sys.executable, "-m", "unhas_pipeline", "study", str(first), str(last)]
    command += ["--out", str(out), "--data", str(office.data)]
    command += [] if budget is None else [f"--budget={budget}"]
    command += ["--weekly"] * weekly
    with tempfile.TemporaryDirectory(prefix="unhas-") as folder:
        log = Path(folder) / "log"
        with log.open("wb") as file:
            process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=file)
        try:
            while process.poll() is None:
                lines = log.read_text(errors="replace").splitlines()
                progress(lines[-1] if lines else "Reading the bookings", None)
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
