"""Giving an export's headings our names, by the setting `columns` or a form's preset."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from unhas_pipeline.inputs.faults import refuse
from unhas_pipeline.inputs.formats.grids import Grid
from unhas_pipeline.inputs.tables.heading import Heading
from unhas_pipeline.inputs.tables.remarks import RowRemark
from unhas_pipeline.inputs.tables.table import Table

_SUBMITTED = "booked_at (UTC)"
_OF_THE_DEVICE = "start|end|today|username|deviceid|phonenumber|simserial|subscriberid|audit.*"
_NO_PASSENGER = re.compile("focal|submit|contact|request[eo]r|approv|supervis|emergency|kin", re.I)
"""A group of questions about such a person keeps its name, so that theirs is no passenger's."""
_LINKS = {"_parent_index", "parent_key"}
_OWN_IDS = ("_uuid", "meta/instanceid", "key", "meta-instanceid", "instanceid", "_id", "id")
_SUBMITTER = "_submitted_by|submitter.*|username|email.*|name|nom.*|adresse.*"
_REPEAT = (
    "the sheet {!r} is a repeat group, whose rows cannot be joined to those of the other sheet. "
    "Ask for the trip and the number of passengers outside the repeat; a calculate question "
    "passengers with count(${{group}}) does that. Or put a row for each passenger on one sheet"
)


class Preset(NamedTuple):
    """How a tool heads its exports. Headings are in lower case."""

    sign: str
    """Matches the whole header, joined by bars."""
    columns: Mapping[str, str]
    own: str
    """Matches the headings of what else the tool adds."""
    separator: str = ""
    """Stands after a group's name. The tools that have one put their own columns last."""


_PRESETS = {
    "KoboToolbox": Preset(
        r".*\|_(submission_time|uuid|validation_status|submission__id)\|.*",
        {
            **dict.fromkeys(("_submission_time", "_submission__submission_time"), _SUBMITTED),
            **dict.fromkeys(("_validation_status", "_submission__validation_status"), "review"),
        },
        f"_.*|meta/.*|{_OF_THE_DEVICE}",
        "/",
    ),
    "ODK Central": Preset(
        r"\|submissiondate\|(.*\|)?key\|.*",
        {"submissiondate": _SUBMITTED, "reviewstate": "review"},
        "key|submitter(id|name)|attachments(present|expected)|status|edits|formversion|isvalidated"
        f"|(meta-)?instance(id|name)|meta-.*|{_OF_THE_DEVICE}",
        "-",
    ),
    "Microsoft Forms": Preset(
        r"(\|id)?\|(start time\|completion time|heure de début\|heure de fin)\|.*",
        dict.fromkeys(("completion time", "heure de fin"), "booked_at"),
        "id|start time|email|name|last modified time|language|total points|quiz feedback"
        "|heure de début|adresse de messagerie|nom|heure de la dernière modification|langue",
    ),
    "Google Forms": Preset(
        r"\|(timestamp|horodateur)\|.*",
        dict.fromkeys(("timestamp", "horodateur"), "booked_at"),
        "username|email address|score|total score|adresse e-mail|nom d.utilisateur",
    ),
}


def translated(
    headings: Sequence[str], given: Mapping[str, str], is_known: Callable[[str], bool]
) -> list[str | None]:
    """Give each heading as it is to be read, or None for one that is to be passed over."""
    plain = [_plain(heading) for heading in headings]
    preset = _preset_of(plain)
    own = {_plain(heading): ours for heading, ours in given.items()}
    taken = {_plain(ours).partition(" (")[0] for ours in (own.get(text, text) for text in plain)}
    found: list[str | None] = []
    for position, (heading, text) in enumerate(zip(headings, plain, strict=True)):
        twins = plain[position + 1 :] if preset and preset.separator else plain[:position]
        if text in own:
            found.append(own[text].replace("names", "passenger names") or None)
        elif not (preset and text):
            found.append(heading)
        elif text not in twins and (ours := preset.columns.get(text)):
            found.append(None if ours.partition(" (")[0] in taken else ours)
        elif text not in twins and re.fullmatch(preset.own, text):
            found.append(None)
        else:
            bare = _without_groups(heading, preset.separator, is_known)
            found.append(own.get(_plain(bare), bare) or None)
    return found


class FormColumns(NamedTuple):
    """Where a form's export has what tells one submission from another."""

    own_id: int | None
    typed: list[int]
    """The answers, and who gave them."""


def form_columns(headings: Sequence[str]) -> FormColumns | None:
    """Find the special columns of a form's export. None if the table is no such export."""
    plain = [_plain(heading) for heading in headings]
    if (preset := _preset_of(plain)) is None or _LINKS.intersection(plain):
        return None
    added = {text for text in plain if text in preset.columns or re.fullmatch(preset.own, text)}
    typed = [
        position
        for position, text in enumerate(plain)
        if text not in added or plain.count(text) > 1 or re.fullmatch(_SUBMITTER, text)
    ]
    ids = (plain.index(text) for text in _OWN_IDS if text in added and plain.count(text) == 1)
    return FormColumns(next(ids, None), typed)


def _preset_of(plain: Sequence[str]) -> Preset | None:
    joined = f"|{'|'.join(plain)}|"
    return next((p for p in _PRESETS.values() if re.fullmatch(p.sign, joined, re.DOTALL)), None)


def _plain(heading: str) -> str:
    return " ".join(heading.casefold().split())


def _without_groups(heading: str, separator: str, is_known: Callable[[str], bool]) -> str:
    """The longest end of it that is a known heading, as in `return/date`; or else the last part."""
    parts = re.split(rf"{separator}(?![^(\[]*[)\]])", heading) if separator else [heading]
    if any(map(_NO_PASSENGER.search, parts[:-1])) and not is_known(parts[-1]):
        return heading
    ends = [" ".join(parts[start:]) for start in range(len(parts))]
    return next(filter(is_known, ends), parts[-1])


def refuse_repeats(path: Path, grids: Sequence[Grid], heading: Heading) -> None:
    """Refuse a workbook whose bookings are spread over a form's sheet and its repeat group's."""
    for grid in (grid for grid in grids if grid.sheet and grid.top and len(grids) > 1):
        is_repeat = not _LINKS.isdisjoint(_plain(str(cell)) for cell in grid.top[0].cells)
        is_whole = "passengers" in heading.fit.header.places and not heading.fit.missing
        if is_repeat and len(grid.top) > 1 and not is_whole:
            raise refuse(path, None, _REPEAT.format(grid.sheet))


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
