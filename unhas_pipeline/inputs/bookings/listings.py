"""A day's rows as a file or an upload lists them, and how the register keeps an upload's."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from unhas_pipeline.domain.demand import Priority, organisation_key
from unhas_pipeline.inputs.bookings.columns import WINDOWS
from unhas_pipeline.inputs.faults import Fault
from unhas_pipeline.inputs.tables.table import Rows, Table
from unhas_pipeline.register.things import Value

Row = dict[str, Any]
_FIELDS = (
    *("origin", "destination", "passengers", "booking_reference", "organisation", "priority"),
    *("status", "confirmed", "names", "together", "cargo_kg", "pieces", *WINDOWS, "return_date"),
    *("spill_penalty", "booked_at", "party", "booking"),
)
_BLANK: Row = dict.fromkeys(_FIELDS) | {"names": ()}
_READERS: dict[str, Any] = {
    "priority": Priority,
    "return_date": date.fromisoformat,
    "booked_at": datetime.fromisoformat,
}


def booking_key(reference: str) -> str:
    """What a booking is known by in the register. A reference could hold a name; this cannot."""
    return hashlib.sha256(reference.casefold().encode()).hexdigest()[:16]


def booking_of(day: date, row: Row) -> str:
    """The key of a row's booking. Without a reference, its day, route and organisation make one."""
    if known := row.get("booking"):
        return str(known)
    trip = f"{day}/{row['origin']}-{row['destination']}/"
    return booking_key(
        row["booking_reference"] or trip + organisation_key(row["organisation"] or "")
    )


@dataclass(frozen=True, eq=False)
class Listing:
    """The rows that ask for a day, with their faults and the remarks on them."""

    file: Path
    rows: Rows
    faults: Sequence[Fault] = ()
    notes: Sequence[Fault] = ()
    is_upload: bool = False
    standby: Rows = field(default_factory=dict)

    @cached_property
    def digest(self) -> str:
        """A digest of what the rows say. Their order and the form of the file do not count."""
        rows = ({**stored_row(row), "party": None} for row in self.rows.values())
        lines = [*sorted(map(repr, rows)), *sorted(f.cause for f in self.faults if not self.rows)]
        return hashlib.sha256("\n".join(lines).encode()).hexdigest()[:16]


def standby_rows(table: Table, day: date) -> Rows:
    """A day's rows on standby, as far as they say who wants to go where."""
    return {
        number: row
        for number, row in table.standby.items()
        if (row["date"] or day) == day and row["passengers"] != 0
        if row["origin"] and row["destination"]
    }


def stored_row(row: Row) -> Value:
    """A row as JSON, without its empty cells."""
    given = {name: row[name] for name in _FIELDS if row.get(name) not in (None, (), [])}
    given |= {name: str(given[name]) for name in _READERS if name in given}
    given |= {"names": list(given["names"])} if "names" in given else {}
    return given | {"party": given["party"][1]} if "party" in given else given


def upload_listing(day: date, upload: Value) -> Listing:
    """An upload's rows as they were read."""
    file, rows, standby = Path(f"the upload {upload['file']}"), Rows(), Rows()
    for own, part in ((rows, "rows"), (standby, "standby")):
        for number, stored in upload.get(part, {}).items():
            row = own[int(number)] = _BLANK | stored
            row |= {name: read(row[name]) for name, read in _READERS.items() if row[name]}
            row |= {"date": day, "party": row["party"] and (file, row["party"])}
    return Listing(file, rows, is_upload=True, standby=standby)
