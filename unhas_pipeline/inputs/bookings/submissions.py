"""Counting a submission once when a form's export has it twice."""

from collections.abc import Iterator
from typing import Any

from unhas_pipeline.inputs.bookings.exports import form_columns
from unhas_pipeline.inputs.tables.remarks import RowRemark
from unhas_pipeline.inputs.tables.table import Table


def drop_repeated_submissions(table: Table, rows_can_repeat: bool) -> Iterator[RowRemark]:
    """Leave out each row that has the id of another, or all that was typed in another.

    `rows_can_repeat` says that a row has no count, name or reference to tell it from others.
    """
    if (form := form_columns(table.body.header.headings)) is None:
        return
    faulty = {fault.row for fault in table.faults}
    by_id, by_text = dict[object, int](), dict[object, int]()
    for number, cells in table.body.data:
        if number not in table.rows or number in faulty:
            continue
        row, own_id = table.rows[number], form.own_id is not None and cells[form.own_id]
        typed = tuple(str(cells[position]).casefold() for position in form.typed)
        first = by_id.setdefault(own_id, number) if own_id else number
        if first != number and not _name_other_people(table.rows[first], row):
            table.rows[first] = row | {"booked_at": table.rows[first]["booked_at"]}
            cause = f"is the same submission as row {first}, so only this later one counts"
        elif not rows_can_repeat and (first := by_text.setdefault(typed, number)) != number:
            cause = f"repeats all that was typed in row {first}, so it counts once"
        else:
            continue
        by_id[own_id] = first
        table.left_out[number] = table.rows.pop(number)
        yield RowRemark(number, cause, cause.partition(" row ")[0])


def _name_other_people(one: dict[str, Any], other: dict[str, Any]) -> bool:
    """Whether two rows name different people.

    Some exports give each passenger a row, under one id.
    """
    names = set(one.get("names", ())), set(other.get("names", ()))
    return all(names) and names[0].isdisjoint(names[1])
