"""Whole commands, timed as users run them: `python -m benchmarks.commands`."""

import argparse
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.measuring import DAYS, print_table

CHECKOUT = Path(__file__).resolve().parents[1]
_SMALL_DAY = ("plan", str(DAYS[0]), "--data", str(CHECKOUT / "tests" / "data" / "simple"))
_SELECTIONS = {"`--select all`": ("--select", "all"), "default": ()}
_GROUPS = ("start", "small", "sample")


class Case(NamedTuple):
    """A command, which runs in a new folder."""

    name: str
    arguments: Sequence[str]
    before: Sequence[str] = ()
    """A command that prepares the folder, and is not timed."""
    first_day: str | None = None
    """With this, the folder gets a copy of the sample whose chain starts on that day."""


class Timing(NamedTuple):
    """Seconds."""

    wall: float
    processor: float


class Program(NamedTuple):
    """A way to start `unhas`."""

    command: Sequence[str]
    environment: dict[str, str]

    def run(self, arguments: Sequence[str], folder: Path) -> Timing:
        """Stop the benchmark if the command fails."""
        started, used = time.perf_counter(), _processor_seconds()
        ended = subprocess.run(
            [*self.command, *arguments],
            cwd=folder,
            env=self.environment,
            capture_output=True,
            text=True,
        )
        if ended.returncode:
            raise SystemExit(f"{' '.join(ended.args)} failed:\n{ended.stderr}")
        return Timing(time.perf_counter() - started, _processor_seconds() - used)


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=_GROUPS, default=_GROUPS)
    parser.add_argument("--repeats", type=int, default=3, help="The median of this many counts.")
    parser.add_argument("--against", type=Path, help="Another checkout, or an `unhas` executable.")
    given = parser.parse_args()
    if given.repeats < 1 or (given.against and not given.against.exists()):
        parser.error("--repeats must be at least 1, and --against must exist")
    programs = [program_at(path) for path in (CHECKOUT, given.against) if path]
    for program in programs:  # compiles the search and the bytecode
        _time(program, Case("", (*_SMALL_DAY, "--effort", "0.01")))
    columns = ["Command", "Seconds", "Processor seconds"]
    if given.against:
        columns += ["Other's seconds", "Other's processor seconds", "Ratio of seconds"]
    cases = [case for group in given.only for case in _cases(group)]
    print_table(columns, (_row(case, programs, given.repeats) for case in cases))


def _cases(group: str) -> list[Case]:
    if group == "start":
        query = ("query", "SELECT day, cost FROM days")
        return [
            Case("`--help`", ["--help"]),
            Case("`query`", query, before=(*_SMALL_DAY, "--effort", "0.01")),
        ]
    if group == "small":
        return [
            Case(f"Five airports, {name}", (*_SMALL_DAY, *flags))
            for name, flags in _SELECTIONS.items()
        ]
    return [
        Case(f"{day.day} {day:%B}, {name}", ("plan", str(day), *flags), first_day=str(day))
        for name, flags in _SELECTIONS.items()
        for day in DAYS
    ]


def program_at(path: Path) -> Program:
    unwanted = ("UNHAS_", "DAGSTER_", "PYTHONPATH", "PYTHONDONTWRITEBYTECODE")
    environment = {k: v for k, v in os.environ.items() if not k.startswith(unwanted)}
    if not path.is_dir():
        return Program([str(path.absolute())], environment)
    if not (path / "unhas_pipeline").is_dir():
        raise SystemExit(f"{path} is not a checkout of this project.")
    environment["PYTHONPATH"] = str(path.resolve())
    return Program([sys.executable, "-m", "unhas_pipeline"], environment)


def _row(case: Case, programs: Sequence[Program], repeats: int) -> list[str]:
    """The programs take turns, so that a change in the machine's load meets both."""
    rounds = [[_time(program, case) for program in programs] for _ in range(repeats)]
    medians = [Timing(*map(median, zip(*own, strict=True))) for own in zip(*rounds, strict=True)]
    figures = [seconds for timing in medians for seconds in timing]
    figures += [medians[0].wall / other.wall for other in medians[1:]]
    return [case.name, *(f"{figure:.2f}" for figure in figures)]


def _time(program: Program, case: Case) -> Timing:
    with tempfile.TemporaryDirectory(prefix="unhas-") as name:
        folder = Path(name)
        if case.first_day:
            _copy_sample(folder / "data", case.first_day)
        if case.before:
            program.run(case.before, folder)
        return program.run(case.arguments, folder)


def _copy_sample(data: Path, first_day: str) -> None:
    """Without the earlier days, and under the thesis rules."""
    shutil.copytree(CHECKOUT / "data", data)
    (data / "settings.toml").write_text(f'rules = "thesis"\nlast_day = {DAYS[-1]}\n')
    for path in (data / "requests").iterdir():
        if path.stem < first_day:
            path.unlink()


def _processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


if __name__ == "__main__":
    main()
