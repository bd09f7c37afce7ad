"""Light cargo in request files: its columns, and what a row with cargo asks for."""

from collections.abc import Iterator
from typing import Any

from unhas_pipeline.domain.rules import MAX_PIECES
from unhas_pipeline.inputs.cells.numbers import KILOGRAMS, Number, factors
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.remarks import RowRemark
from unhas_pipeline.inputs.tables.table import Table
from unhas_pipeline.inputs.tables.values import is_blank

CARGO = Column(
    "cargo_kg",
    "cargo weight,freight weight",
    Number(units=KILOGRAMS),
    required=False,
    blank_allowed=True,
    span=(0, 1e6),
    totalled=True,
    fallbacks="poids du fret,poids fret",
    unit="kilograms",
    vague="cargo,light cargo,freight,fret",
)
PIECES = Column(
    "pieces",
    "cargo pieces,number of pieces,no of pieces",
    Number((0, MAX_PIECES), factors({"pieces piece pcs pc colis": 1}), whole=True),
    required=False,
    blank_allowed=True,
    span=(0, MAX_PIECES),
    totalled=True,
    fallbacks="pcs,packages,parcels,nombre de colis,colis",
)
"""Read only beside a column of cargo. Without one, pieces are a manifest's bags."""
_HEAVY_PIECE_KG = 500


def settle_cargo(
    table: Table, names: list[int], remarks: list[RowRemark]
) -> Iterator[tuple[int, str]]:
    """Fill in the counts that rows with cargo leave out, and find their faults.

    `names` holds the positions of the columns that name people.
    """
    places, faulty = table.body.header.places, {fault.row for fault in table.faults}
    count = places.get("passengers")
    for number, cells in table.body.data:
        if (row := table.rows.get(number)) is None or number in faulty:
            continue
        is_cargo = row["cargo_kg"] or (number, places["cargo_kg"].position) in table.body.shared
        if is_cargo and row["passengers"] is None:
            row["passengers"] = 0
            if not all(is_blank(cells[position]) for position in names):
                cause = "names somebody but has cargo and no count, so no passenger is booked"
                remarks.append(RowRemark(number, f"{cause}; give the number under passengers"))
        elif count and row["passengers"] is None:
            yield number, "passengers is empty, and there is no cargo"
        if row["cargo_kg"]:
            remarks.extend(RowRemark(number, cause) for cause in _unlikely(row))
            row["pieces"] = 1 if row["pieces"] is None else row["pieces"]
            row["return_date"] = row["return_date"] if row["passengers"] else None
        if bool(row["cargo_kg"]) != bool(row["pieces"]):
            yield number, "has pieces but no cargo_kg" if row["pieces"] else "has cargo in 0 pieces"


def _unlikely(row: dict[str, Any]) -> Iterator[str]:
    if row["pieces"] is None and row["cargo_kg"] > _HEAVY_PIECE_KG:
        yield f"has over {_HEAVY_PIECE_KG} kg in one piece; give pieces if it can be split"
    if row["return_date"]:
        yield "has a return date, but its cargo goes one way; give cargo that returns its own row"
