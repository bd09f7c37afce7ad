"""The aircraft that could be leased, for the fleet study."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from unhas_pipeline.domain.rules import MAX_AIRCRAFT
from unhas_pipeline.inputs.cells.words import Names
from unhas_pipeline.inputs.faults import Fault
from unhas_pipeline.inputs.formats.text import folded
from unhas_pipeline.inputs.network.airports_fleet import (
    LEASE_RULES,
    Lease,
    fleet_columns,
    leases_of,
    mixed_currencies,
)
from unhas_pipeline.inputs.tables.table import TableReader


def read_offers(
    reader: TableReader, path: Path, airports: Names, fleet: Sequence[Lease]
) -> tuple[Lease, ...]:
    """A file like the fleet's, in which an aircraft's hub may be left empty."""
    columns = [
        replace(c, required=False) if c.name == "hub" else c for c in fleet_columns(airports)
    ]
    table = reader.read(path, columns, LEASE_RULES)
    currency = next((lease.currency for lease in fleet if lease.currency), "")
    table.faults.extend(mixed_currencies(path, table, currency))
    taken = {folded(lease.aircraft.name) for lease in fleet}
    for number, row in table.rows.items():
        if row["aircraft"] and folded(row["aircraft"]) in taken:
            cause = f"{row['aircraft']} is in the fleet already; give the offer a name of its own"
            table.faults.append(Fault(path, number, cause))
    if (count := len(fleet) + len(table.rows)) > MAX_AIRCRAFT:
        cause = f"makes {count:,} aircraft with the fleet's; the limit is {MAX_AIRCRAFT}"
        table.faults.append(Fault(path, None, cause))
    return leases_of(table)
