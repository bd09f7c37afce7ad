"""The example rows of a new folder, which count until it has its own airports or aircraft."""

import re

from unhas_pipeline.inputs.cells.words import Names
from unhas_pipeline.inputs.formats.grids import Cell
from unhas_pipeline.inputs.tables.body import Body
from unhas_pipeline.inputs.tables.remarks import RowRemark

_EXAMPLE = re.compile(r"EXAMPLE[1-3]|Example aircraft", re.IGNORECASE)


def is_example(name: Cell) -> bool:
    """Whether it is the code of an example airport, or the name of the example aircraft."""
    return bool(_EXAMPLE.fullmatch(str(name)))


def set_examples_aside(body: Body) -> None:
    """Take out the rows that speak only of examples, once real rows have taken their place."""
    places = body.header.places
    placed = [(places[c.name].position, c) for c in body.columns if c.name in places]
    names = {position: c.read for position, c in placed if isinstance(c.read, Names)}
    own_keys = [position for position, column in placed if column.unique and position not in names]
    keys = own_keys or list(names)
    examples = [row for row in body.data if keys and all(is_example(row.cells[p]) for p in keys)]
    has_others = len(examples) < len(body.data)
    outdated = {
        row.number
        for row in examples
        if (own_keys and has_others)
        or any(is_example(row.cells[p]) and not names[p].knows(row.cells[p]) for p in names)
    }
    if outdated:
        body.data = [row for row in body.data if row.number not in outdated]
    if has_others:
        cause = "is an example and is left out; delete it"
        body.remarks += [RowRemark(number, cause, harmless=not own_keys) for number in outdated]
