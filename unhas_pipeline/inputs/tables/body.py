"""What lies under a table's header, once `layout.py` has sorted its rows."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest

from unhas_pipeline.inputs.faults import Fault
from unhas_pipeline.inputs.formats.grids import Cell, Formatting, GridRow, Spot
from unhas_pipeline.inputs.tables.columns import Column, Header
from unhas_pipeline.inputs.tables.remarks import RowRemark


@dataclass
class Body:
    """A table's rows, sorted by kind. Each is at least as long as the header."""

    header: Header
    header_row: int
    separator: str | None
    columns: Sequence[Column]
    formatting: Formatting
    data: list[GridRow] = field(default_factory=list)
    totals: list[GridRow] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    remarks: list[RowRemark] = field(default_factory=list)
    shared: set[Spot] = field(default_factory=set)
    """The cells that got their value from a merged cell above them."""

    @cached_property
    def by_position(self) -> list[Sequence[Cell]]:
        """The data as columns."""
        return list(zip_longest(*(row.cells for row in self.data), fillvalue=""))

    @cached_property
    def count(self) -> Column | None:
        """The first totalled column, which a total that stands under no such column is about."""
        return next((column for column in self.columns if column.totalled), None)

    def cells(self, position: int) -> Sequence[Cell]:
        """Give the cells of one column of the data."""
        return self.by_position[position] if self.data else ()
