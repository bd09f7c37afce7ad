"""Reading a request or bookings file as a table, and questioning its rows."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from functools import partial
from operator import itemgetter
from pathlib import Path

from unhas_pipeline.domain.clock import today
from unhas_pipeline.domain.garbage import making_rows
from unhas_pipeline.inputs.bookings.cargo import settle_cargo
from unhas_pipeline.inputs.bookings.columns import BOOKING_COLUMNS, RULES, WINDOWS, request_columns
from unhas_pipeline.inputs.bookings.exports import drop_repeated_submissions, refuse_repeats
from unhas_pipeline.inputs.bookings.headers import (
    NAME,
    SERIAL,
    SURELY_SERIAL,
    counts_adults,
    fit_requests,
    is_numbering,
)
from unhas_pipeline.inputs.bookings.merging import settle_together
from unhas_pipeline.inputs.bookings.names import name_positions, settle_names
from unhas_pipeline.inputs.bookings.references import may_hold_name
from unhas_pipeline.inputs.cells.words import Names
from unhas_pipeline.inputs.faults import Fault
from unhas_pipeline.inputs.formats.grids import Cell
from unhas_pipeline.inputs.tables.body import Body
from unhas_pipeline.inputs.tables.columns import Column
from unhas_pipeline.inputs.tables.concealed import unused_columns
from unhas_pipeline.inputs.tables.remarks import RowRemark, gathered
from unhas_pipeline.inputs.tables.table import Form, Table, TableReader

LONGEST_GAP = timedelta(731)
"""A few bookings farther than this from all others are mistyped, and so is so long a stay."""
_ODD_GAP = timedelta(180)
_FEW_DAYS = 20
YEARS_AHEAD = 50
PERSONAL = re.compile(
    rf"{NAME.pattern}|{SERIAL.pattern}|\b(seat|si[eè]ge|age|âge|gender|sexe?|nationalit[yé]|id"
    r"|passe?port|(tele|télé)?phone|tel|mobile|e-?mail|contact|birth|dob|title)\b",
    re.IGNORECASE,
)
_WEIGHT = re.compile(r"(\b|_)(kg|lbs?|weight|poids|baggage|luggage|bags?)(\b|_)", re.IGNORECASE)
_FLIGHT = re.compile(r"\b(flight|vol)\b", re.IGNORECASE)
_PEOPLE = re.compile(
    r"(\b|_)(adulte?s|children|kids|minors|infants|babies|(wo)?men|(fe)?males|boys|girls|people"
    r"|persons|staff|enfants|b[ée]b[ée]s|hommes|femmes)(\b|_)(?!.?(id|no|number|#))",
    re.IGNORECASE,
)
_NUMBERED = re.compile(r"(#|\b(n[or°º]|number)\.?)$", re.IGNORECASE)
_UNHEADED = re.compile(r"column [A-Z]+|index|unnamed: 0", re.IGNORECASE)
_SMALL_NUMBER = re.compile(r"\d{1,3}(\.0+)?")
_TELLING = re.compile(
    r"\b(cancel+ed|annul[ée]e?|wait.?list(ed)?|no.show|postponed|(med|cas)?evac(uation)?|urgent)\b",
    re.IGNORECASE,
)


def _lists_people(body: Body) -> bool:
    """Whether a table has personal details, or other columns but no count."""
    names = name_positions(body)
    if body.header.ignored or any(any(body.cells(position)) for position in names):
        return True
    unused = [text for position, text in unused_columns(body).items() if position not in names]
    counted = "passengers" in body.header.places
    return bool(unused) and (not counted or any(map(PERSONAL.search, unused)))


_DAY_COLUMNS = ("date", "return_date")


@making_rows()
def read_table(
    reader: TableReader, path: Path, airports: Names, day: date | None, more: Sequence[Column] = ()
) -> Table:
    """Read one day's request file, or the bookings file if no day is given."""
    columns = (*request_columns(airports, dated=day is None), *BOOKING_COLUMNS, *more)
    fitter = partial(fit_requests, reader.own_headings)
    form = Form(
        fitter, _DAY_COLUMNS, WINDOWS, PERSONAL, _lists_people, name_positions, refuse_repeats
    )
    table = reader.read(path, columns, RULES, day, form)
    unused, remarks = unused_columns(table.body), list[RowRemark]()
    on_any_day: list[RowRemark] = []
    causes = list(_other_days(table, day) if day else _far_days(table, on_any_day))
    reader.notes.extend(gathered(path, on_any_day, lambda _: [None]))
    headed = (position for position, heading in unused.items() if NAME.search(heading))
    names = sorted({*headed, *name_positions(table.body)})
    if "cargo_kg" in table.body.header.places:
        causes += settle_cargo(table, names, remarks)
    if "return_date" in table.body.header.places:
        causes += _wrong_returns(table, day, remarks, is_upload=path in reader.contents)
    count = table.body.header.places.get("passengers")
    if not table.body.header.faults and (not count or counts_adults(count.heading)):
        causes += _possible_counts(table, unused)
    if not table.body.header.faults and not count:
        reader.notes.extend(_one_each(path, table, bool(names)))
    remarks += _telling_words(table, unused)
    table.faults.extend(Fault(path, row, cause) for row, cause in causes)
    remarks += settle_names(table)
    telling = table.body.header.places.keys() & {"passengers", "booking_reference", "cargo_kg"}
    remarks += drop_repeated_submissions(table, rows_can_repeat=not (names or telling))
    if names or telling:
        remarks += _repeats(table, unused)
    if "together" in table.body.header.places:
        remarks += settle_together(path, day, table)
    reader.notes.extend(gathered(path, remarks, lambda row: table.days_of(row, _DAY_COLUMNS)))
    return table


def _one_each(path: Path, table: Table, named: bool) -> Iterator[Fault]:
    """The note on a file without a count, unless it has only cargo."""
    has_cargo = "cargo_kg" in table.body.header.places
    if not has_cargo or any(row["passengers"] is None for row in table.rows.values()):
        rows = "each row without cargo" if has_cargo else "each row"
        cause = f"there is no passengers column, so {rows} counts as one passenger"
        yield Fault(path, table.body.header_row, cause, harmless=named)


def _other_days(table: Table, day: date) -> Iterator[tuple[int, str]]:
    for number, row in table.rows.items():
        if row["date"] not in (None, day):
            yield number, f"is dated {row['date']}, but the file is for {day}"


def _far_days(table: Table, remarks: list[RowRemark]) -> Iterator[tuple[int, str]]:
    """Dates far from the others. One that cannot be meant is taken out of its row."""
    counts = Counter(row["date"] for row in table.rows.values() if row["date"])
    last_year = today().year + YEARS_AHEAD
    likely = sorted(day for day in counts if 1970 <= day.year <= last_year)
    main, near = (_main_days(likely, counts, gap) for gap in (LONGEST_GAP, _ODD_GAP))
    for number, row in table.rows.items() if counts.keys() - near else ():
        if (day := row["date"]) and day not in near:
            cause = f"date {day} is far from {'the other bookings' if main else 'today'}"
            if day in main:
                remarks.append(RowRemark(number, f"{cause}; is the year right?", "far"))
            else:
                row["date"] = None
                yield number, f"{cause}; is the year mistyped?"
    if main:
        earliest, latest = min(main) - _ODD_GAP, max(main) + _ODD_GAP
        for row in table.left_out.values():
            if row["date"] and not earliest < row["date"] < latest:
                row["date"] = None


def _main_days(days: list[date], counts: Counter[date], gap: timedelta) -> set[date]:
    """Split at long gaps, the run of days with the most rows, and any other run that is long."""
    runs: list[list[date]] = []
    for day in days:
        if not runs or day - runs[-1][-1] > gap:
            runs.append([])
        runs[-1].append(day)
    busiest = max(
        runs,
        key=lambda run: (sum(map(counts.__getitem__, run)), -abs(run[0] - today())),
        default=[],
    )
    return {day for run in runs if run is busiest or len(run) >= _FEW_DAYS for day in run}


def _wrong_returns(
    table: Table, day: date | None, remarks: list[RowRemark], *, is_upload: bool
) -> Iterator[tuple[int, str]]:
    """Find return dates that cannot be meant, which are taken out of their rows."""
    for number, row in table.rows.items():
        out, back = day or row["date"], row["return_date"]
        if not out or not back:
            row["return_date"] = None
        elif back < out or back - out > LONGEST_GAP:
            row["return_date"] = None
            when = "before" if back < out else "more than two years after"
            yield number, f"return_date {back} is {when} the flight out on {out}"
        elif back == out:
            cause = "returns on the same day; give each way its own row and window to order them"
            remarks.append(RowRemark(number, cause))
        elif back - out > _ODD_GAP:
            remarks.append(RowRemark(number, f"returns only on {back}; is the year right?", "stay"))
        elif day and not is_upload:
            cause = f"returns on {back}; keep this file until that day is planned"
            remarks.append(RowRemark(number, cause))


def _possible_counts(table: Table, unused: dict[int, str]) -> Iterator[tuple[int, str]]:
    """Give one fault for all the unused columns that may count passengers."""
    body, named = table.body, any(map(NAME.search, unused.values()))
    counts = {p: f for p, text in unused.items() if (f := _counts(text, body.cells(p), named))}
    headings = [repr(unused[position]) for position in counts]
    if adults := body.header.places.get("passengers"):
        headings = headings and [repr(adults.heading), *headings]
    elif [*counts.values()] == [[1]] and len(body.data) == 1:
        return
    if len(headings) == 1:
        cause = (
            f"{headings[0]} looks like a count; if it is one, head it passengers, and if each row "
            "is one passenger, remove it"
        )
    elif headings:
        cause = (
            f"{', '.join(headings[:-1])} and {headings[-1]} look like counts; give all the seats "
            "that each row needs in one column headed passengers"
        )
    if headings:
        yield body.header_row, f"there is no passengers column, but {cause}"


def _counts(heading: str, cells: Sequence[Cell], named: bool) -> list[int]:
    """The small numbers of a column, unless they are no counts, or just number the rows."""
    small = [int(float(text)) for text in filter(_SMALL_NUMBER.fullmatch, map(str, cells))]
    if _WEIGHT.search(heading) or not any(small):
        return []
    if _PEOPLE.search(heading):
        return small
    if (named if SERIAL.search(heading) else PERSONAL.search(heading)) or _FLIGHT.search(heading):
        return []
    is_filled = 2 * len(small) > (len(cells) if named else len(cells) - cells.count(""))
    return small if is_filled and not _numbers_the_rows(heading, small, named) else []


def _numbers_the_rows(heading: str, figures: list[int], named: bool) -> bool:
    """A few counts often run like row numbers, so a short run needs a heading that says so."""
    is_long = len(set(figures)) >= SURELY_SERIAL
    is_from_start = len(set(figures)) == len(figures) and min(figures) <= 1
    if SERIAL.search(heading) or _UNHEADED.fullmatch(heading):
        is_likely = named or is_long or is_from_start
    else:
        is_likely = (named and bool(_NUMBERED.search(heading))) or (is_long and is_from_start)
    return is_likely and is_numbering(figures)


def _repeats(table: Table, unused: dict[int, str]) -> Iterator[RowRemark]:
    """Rows that are the same in all but their serial number."""
    places = [place.position for place in table.body.header.places.values()]
    headed = table.body.header.unknown
    content = itemgetter(*places, *(p for p in headed if not SERIAL.search(unused[p])))
    first: dict[object, int] = {}
    for number, cells in table.body.data:
        row = table.rows.get(number)
        if not row or (row["passengers"] == 0 and not row["cargo_kg"]):
            continue
        if first.setdefault(content(cells), number) != number:
            reference = row["booking_reference"]
            booking = (
                f" (booking {reference})" if reference and not may_hold_name(reference) else ""
            )
            cause = f"is identical to row {first[content(cells)]}{booking}, and both count"
            yield RowRemark(number, cause, "repeat")


def _telling_words(table: Table, unused: dict[int, str]) -> Iterator[RowRemark]:
    """Rows that say in an unused column, such as Remarks, what would change the plan."""
    for position, heading in unused.items():
        cells = [] if PERSONAL.search(heading) else table.body.cells(position)
        words = {
            cell: found[0].lower() for cell in set(cells) if (found := _TELLING.search(str(cell)))
        }
        for row, cell in zip(table.body.data, cells, strict=True) if words else ():
            if cell in words and row.number in table.rows:
                yield RowRemark(
                    row.number, f"says {words[cell]!r} under {heading!r}, which is not read"
                )
