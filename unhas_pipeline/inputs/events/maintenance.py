"""When each aircraft is due for its check: the user's file, and the checks recorded at the desk."""

from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path

from unhas_pipeline.domain.logbook import Check
from unhas_pipeline.inputs.cells import moments, numbers
from unhas_pipeline.inputs.cells.words import Names
from unhas_pipeline.inputs.events.operations import aircraft_column
from unhas_pipeline.inputs.faults import Fault, InputError
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.table import TableReader
from unhas_pipeline.register.things import Kind, Thing, Value

MOST_HOURS = 100_000
_COLUMNS = (
    Column("day", "date,as of,from", moments.day, fallbacks="jour"),
    Column(
        "hours_left",
        "hours remaining,remaining hours,hours to check,hours to inspection",
        numbers.hours,
        required=False,
        span=(0, MOST_HOURS),
        fallbacks="heures restantes,potentiel",
        unit="hours",
        vague="hours,heures",
    ),
    Column(
        "due_day",
        "due date,due,due on,check due",
        moments.day,
        required=False,
        fallbacks="échéance,date d'échéance,butée",
    ),
)


def read_maintenance(reader: TableReader, path: Path, fleet: Names) -> list[Check]:
    """Rows for one aircraft and day must not give one limit two values."""
    table = reader.read(path, (aircraft_column(fleet), *_COLUMNS))
    found: dict[tuple[str, date], tuple[int, Check]] = {}
    faults = []
    for number, row in zip(table.rows, table.checked(), strict=True):
        check = Check(**{name: row[name] for name in Check._fields})
        first, other = found.setdefault(check[:2], (number, check))
        if other != check:
            cause = (
                f"{check.aircraft} has other limits for {check.day} in row {first}; keep one row"
            )
            faults.append(Fault(path, number, cause))
    if faults:
        raise InputError(faults)
    return [check for _, check in found.values()]


def stored(check: Check) -> tuple[Thing, Value]:
    """A check as a thing for the register."""
    value = {"hours_left": check.hours_left, "due_day": check.due_day and str(check.due_day)}
    return Thing(Kind.CHECK, f"{check.day} {check.aircraft}"), value


def with_recorded(listed: Iterable[Check], recorded: Mapping[str, Value]) -> tuple[Check, ...]:
    """The desk's row for an aircraft and a day takes the place of the file's."""
    checks = {check[:2]: check for check in listed}
    for key, value in recorded.items():
        name, day, due = key[11:], date.fromisoformat(key[:10]), value["due_day"]
        checks[name, day] = Check(name, day, value["hours_left"], due and date.fromisoformat(due))
    return tuple(checks[key] for key in sorted(checks))
