"""Writing a new data folder."""

import shutil
from collections.abc import Mapping
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from unhas_pipeline import bundled
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.inputs.files import beginning, listed
from unhas_pipeline.inputs.network import AIRPORT_COLUMNS, fleet_columns
from unhas_pipeline.inputs.requests import request_columns
from unhas_pipeline.inputs.settings import Settings
from unhas_pipeline.inputs.settings_file import settings_template
from unhas_pipeline.inputs.tables.cells import Names

_NO_AIRPORTS = Names("airport", ())
_HEADERS = {
    "airports.csv": [column.name for column in AIRPORT_COLUMNS],
    "fleet.csv": [column.name for column in fleet_columns(_NO_AIRPORTS)],
    "request_template.csv": [
        c.name for c in request_columns(_NO_AIRPORTS, False) if c.name != "date"
    ],
    "outages.csv": ["aircraft", "first_day", "last_day"],
    "closures.csv": ["airport", "first_day", "last_day"],
    "closed_legs.csv": ["origin", "destination", "first_day", "last_day"],
    "actual_hours.csv": ["day", "aircraft", "hours"],
}
_OVERRIDES = """\
# Copy this to overrides/YYYY-MM-DD.toml, and remove the # before what you need.
# Name a request by its route (JUB-WAU), its booking reference or its id.

# select = "spill=4"                  # another point of the front
# must_fly = ["JUB-WAU"]              # never spill these
# transfer_airports = ["JUB", "RUM"]  # allow transfers only here

# [routes]                            # pin routes; "" keeps an aircraft at its hub
# "Fokker 50" = "JUB WAU RUM JUB"

# [[seats]]                           # put passengers on an aircraft; repeat as needed
# request = "JUB-WAU"
# aircraft = "Fokker 50"
# passengers = 5                      # leave it out for all of them
"""
_SAMPLE_FIRES_IN = timedelta(minutes=4)


def write_templates(folder: Path, settings: Mapping[str, Any] | None = None) -> None:
    """Make a data folder with a header in each file."""
    if listed(folder):
        raise UnhasError(f"{folder} is not empty; nothing was changed.")
    for name in ("requests", "overrides"):
        (folder / name).mkdir(parents=True)
    for name, header in _HEADERS.items():
        (folder / name).write_text(",".join(header) + "\n", encoding="utf-8")
    (folder / "override_template.toml").write_text(_OVERRIDES, encoding="utf-8")
    (folder / "settings.toml").write_text(settings_template(settings or {}), encoding="utf-8")


def is_blank_template(path: Path) -> bool:
    """Whether a file is one of the two that are there to be copied, and holds no input."""
    if path.name not in ("request_template.csv", "override_template.toml"):
        return False
    lines = [line for line in beginning(path).splitlines() if line.strip(",; \t")]
    return all(line.startswith("#") for line in lines[path.suffix == ".csv" :])


def write_sample(folder: Path) -> datetime:
    """Make a data folder of the sample on the coming days, and return when its schedule fires."""
    sample, fires = bundled("data"), datetime.now(ZoneInfo(Settings().timezone)) + _SAMPLE_FIRES_IN
    files = listed(sample / "requests")
    days = [fires.date() + timedelta(days=offset + 1) for offset in range(len(files))]
    write_templates(folder, {"last_day": days[-1], "plan_at": fires.time()})
    for name in ("airports.csv", "fleet.csv"):
        shutil.copyfile(sample / name, folder / name)
    for source, day in zip(files, days, strict=True):
        shutil.copyfile(source, folder / "requests" / f"{day}.csv")
    return fires
