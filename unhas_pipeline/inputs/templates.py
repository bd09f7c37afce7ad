"""Writing a new data folder."""

import re
import shutil
from collections.abc import Mapping
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Any

from unhas_pipeline import bundled
from unhas_pipeline.domain.clock import now
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.options import SolverChoice
from unhas_pipeline.inputs.bookings.columns import request_columns
from unhas_pipeline.inputs.cells.words import Names
from unhas_pipeline.inputs.events import weekly_schedule
from unhas_pipeline.inputs.files import EXAMPLE_DAY, beginning, listed, named
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.network.airports_fleet import AIRPORT_COLUMNS, fleet_columns
from unhas_pipeline.inputs.settings_file import read_settings, settings_template
from unhas_pipeline.inputs.tables.examples import is_example

_NO_AIRPORTS = Names("airport", ())
_HEADERS = {
    "airports.csv": [column.name for column in AIRPORT_COLUMNS],
    "fleet.csv": [column.name for column in fleet_columns(_NO_AIRPORTS)],
    "offers.csv": [column.name for column in fleet_columns(_NO_AIRPORTS)],
    "request_template.csv": [
        *(c.name for c in request_columns(_NO_AIRPORTS, dated=False) if c.name != "date"),
        *("booked_at", "names"),
    ],
    "outages.csv": ["aircraft", "first_day", "last_day"],
    "closures.csv": ["airport", "first_day", "last_day", "type"],
    "closed_legs.csv": ["origin", "destination", "first_day", "last_day"],
    "strip_limits.csv": ["airport", "max_payload_kg", "type", "first_day", "last_day"],
    "actual_hours.csv": ["day", "aircraft", "hours"],
    "maintenance.csv": ["aircraft", "day", "hours_left", "due_day"],
    "weekly_schedule.csv": [*weekly_schedule.HEADER],
    "cancellations.csv": ["day", "request", "passengers", "reason"],
    "movements.csv": ["day", "aircraft", "leg", "departure", "arrival", "destination", "cancelled"],
}
_EXAMPLES = {
    "airports.csv": (
        "EXAMPLE1,Example hub,4.87,31.6,3000,yes,,yes,,,,40",
        "EXAMPLE2,Example town,6.2,31.6,1200,no,30,no,08:00,17:00,,",
        "EXAMPLE3,Example strip,6.5,30.5,1000,no,,no,,,Mon/Thu,",
    ),
    "fleet.csv": (
        "Example aircraft,Cessna 208B,180,10,10,1070,1000,EXAMPLE1,60,,,,,10,30,1200,1400,160",
    ),
    "offers.csv": (),
    "weekly_schedule.csv": (),
    "request_template.csv": (
        "EXAMPLE1,EXAMPLE2,6,BK-1,Example agency,normal,08:00,12:00,,,,60,3,,,",
        "EXAMPLE2,EXAMPLE1,4,BK-2,Example agency,high,,,,16:00,,,,yes,,Ann; Ben; Cyrus; Dora",
    ),
    "outages.csv": ("Example aircraft,{past} 11:00,{past}",),
    "closures.csv": ("EXAMPLE3,{past},{past},Cessna 208B",),
    "closed_legs.csv": ("EXAMPLE2,EXAMPLE3,{past},{past}",),
    "strip_limits.csv": ("EXAMPLE3,800,Cessna 208B,{past},{past}",),
    "actual_hours.csv": ("{past},Example aircraft,3.5",),
    "maintenance.csv": ("Example aircraft,{past},100,",),
    "cancellations.csv": ("{past},EXAMPLE1-EXAMPLE2,2,no-show",),
    "movements.csv": ("{past},Example aircraft,1,08:05,08:50,,",),
}
"""Every row names only what `examples.is_example` knows, so none can touch real data."""
_OVERRIDES = """\
# Copy this to overrides/YYYY-MM-DD.toml, and remove the # before what you need.
# Name a request by its route (JUB-WAU), its booking reference or its id.

# select = "spill=4"                  # another point of the front
# must_fly = ["JUB-WAU"]              # never spill these
# transfer_airports = ["JUB", "RUM"]  # allow transfers only here

# [routes]                            # pin routes; "" keeps an aircraft where it is
# "Fokker 50" = "JUB WAU RUM JUB"
# "Dash 8_1" = "JUB 08:00 WAU JUB"    # a time fixes the take-off from the airport before it

# [departures]                        # hold a flight of the day's plan to a time
# UN104 = "09:30"

# [[seats]]                           # put passengers on an aircraft; repeat as needed
# request = "JUB-WAU"
# aircraft = "Fokker 50"              # or on one flight: flight = "UN104"
# passengers = 5                      # leave it out for all of them
"""
_OF_A_NEW_FOLDER = {
    "rules": "field",
    "mgh": "contract",
    "hour_price": 25,
    "transfer_price": 25,
    "time_step_minutes": 5,
    "notice_minutes": 30,
}
_SAMPLE_FIRES_IN = timedelta(minutes=4)


def write_example(folder: Path, solver: SolverChoice) -> date:
    """Make a data folder with an example that can be planned at once, and return its day."""
    tomorrow = _now().date() + timedelta(days=1)
    _write_templates(folder, {**_OF_A_NEW_FOLDER, "solver": solver})
    day_file = folder / "requests" / f"{EXAMPLE_DAY}{tomorrow}.csv"
    shutil.copyfile(folder / "request_template.csv", day_file)
    return tomorrow


def write_sample(folder: Path) -> datetime:
    """Make a data folder of the sample on the coming days, and return when its schedule fires."""
    sample, fires = bundled("data"), _now() + _SAMPLE_FIRES_IN
    files = listed(sample / "requests")
    days = [fires.date() + timedelta(days=offset + 1) for offset in range(len(files))]
    own = {"select": read_settings(sample / "settings.toml", {}).select, "last_day": days[-1]}
    _write_templates(folder, {**_OF_A_NEW_FOLDER, **own, "plan_at": fires.time()})
    for name in ("airports.csv", "fleet.csv"):
        shutil.copyfile(sample / name, folder / name)
    for source, day in zip(files, days, strict=True):
        shutil.copyfile(source, folder / "requests" / f"{day}.csv")
    return fires


def write_first_settings(folder: Path) -> None:
    """Give an operation that is set up at the desk the settings of a new folder, if it has none."""
    if not (path := named(folder, "settings", (".toml",))).exists():
        path.write_text(
            settings_template({**_OF_A_NEW_FOLDER, "solver": "highs"}), encoding="utf-8"
        )


def write_scheduled(folder: Path) -> date:
    """Make a data folder of the scheduled example from next Monday on, and return that day."""
    example, today = bundled("examples") / "scheduled", _now().date()
    monday = today + timedelta(days=7 - today.weekday())
    days = {"first_day": monday, "last_day": monday + timedelta(days=11), "currency": "USD"}
    _write_templates(folder, {**_OF_A_NEW_FOLDER, "solver": "highs", **days})
    for name in _HEADERS.keys() - {"request_template.csv"}:  # no example row names these aircraft
        (folder / name).write_text(",".join(_HEADERS[name]) + "\n", encoding="utf-8")
    for name in ("airports.csv", "fleet.csv", "weekly_schedule.csv"):
        shutil.copyfile(example / name, folder / name)
    header, *rows = (example / "bookings.csv").read_text(encoding="utf-8").splitlines()
    cells = (row.partition(",") for row in rows)
    dated = (f"{monday + timedelta(days=int(day))},{rest}" for day, _, rest in cells)
    lines = [header.replace("days_from_monday", "date"), *dated, ""]
    (folder / "bookings.csv").write_text("\n".join(lines), encoding="utf-8")
    return monday


def is_blank_template(path: Path) -> bool:
    """Whether a file is one of the two that are there to be copied, and holds no input."""
    if path.name not in ("request_template.csv", "override_template.toml"):
        return False
    lines = [line for line in beginning(path).splitlines() if line.strip(",; \t")]
    return all(map(_is_no_input, lines[path.suffix == ".csv" :]))


def _is_no_input(line: str) -> bool:
    return line.startswith("#") or all(map(is_example, re.split("[,;\t]", line)[:2]))


def _now() -> datetime:
    """The examples lie where the sample does."""
    return now(DataFolder(bundled("data")).settings.timezone)


def _write_templates(folder: Path, settings: Mapping[str, Any]) -> None:
    if listed(folder):
        raise UnhasError(f"{folder} is not empty; nothing was changed.")
    for name in ("requests", "overrides"):
        (folder / name).mkdir(parents=True)
    last_month = _now().date().replace(day=1) - timedelta(days=1)
    for name, header in _HEADERS.items():
        rows = (row.format(past=last_month) for row in _EXAMPLES[name])
        (folder / name).write_text("\n".join([",".join(header), *rows, ""]), encoding="utf-8")
    (folder / "override_template.toml").write_text(_OVERRIDES, encoding="utf-8")
    (folder / "settings.toml").write_text(settings_template(settings), encoding="utf-8")
