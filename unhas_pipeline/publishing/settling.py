"""Storing what a changed bookings file has made of the desk's changes.

A plan does not need this, as reading the folder works it out. But the next export is compared with
the one before, and so the register has to know that one.
"""

from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from unhas_pipeline.domain.words import sentence
from unhas_pipeline.inputs.bookings.ledger import days_in, merged
from unhas_pipeline.inputs.bookings.matching import Matcher, Settled
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.publishing.alerts import Alert, Outbox
from unhas_pipeline.register.database import Register
from unhas_pipeline.register.things import BY_THE_EXPORT, Edit, Kind, Thing, Value
from unhas_pipeline.reports.wording import readable
from unhas_pipeline.warehouse.store import WarehousePaths


class Settlement(NamedTuple):
    """The stored trips on top of a new export."""

    values: dict[Thing, Value | None]
    """The values that differ from what is stored."""
    results: dict[str, Settled]
    """By key, of those with a clash or a warning."""


def settlement(folder: DataFolder, since: date, desk_wins: Collection[str] = ()) -> Settlement:
    """Work out what a changed export does to the desk's trips, from a day on."""
    stored, first = folder.register[Kind.TRIP], str(since)
    matcher = Matcher(folder.sources, stored, desk_wins)
    keys = (key for key in sorted(stored) if max(days_in(key, stored[key])) >= first)
    results = {key: matcher.settled(key) for key in keys}
    values = merged(results.values())
    return Settlement(
        {Thing(Kind.TRIP, key): value for key, value in values.items() if value != stored.get(key)},
        {key: result for key, result in results.items() if result.clashes or result.warning},
    )


def settle(
    folder: DataFolder, paths: WarehousePaths, since: date
) -> tuple[DataFolder, list[Alert]]:
    """Store it, and raise an alert for each thing of the desk's that no longer holds."""
    if not _edit(folder, since)[0].values:
        return folder, []
    with Register(folder.path).writing() as register:
        folder = folder.under(register.contents(folder.register))
        edit, alerts = _edit(folder, since)
        if edit.values:
            register.store(edit, BY_THE_EXPORT)
        for alert in alerts:  # before the commit, as a repeated alert is better than a lost one
            Outbox(paths).add(alert)
    return folder.refreshed(), alerts


def _edit(folder: DataFolder, since: date) -> tuple[Edit, list[Alert]]:
    values, results = settlement(folder, since)
    said = [(key[:10], result.warning) for key, result in results.items() if result.warning]
    for spelt, upload in folder.register[Kind.UPLOAD].items():
        day = date.fromisoformat(spelt)
        own = folder.sources.listing(day) if day >= since else None
        if own and not (own.is_upload or own.faults):
            values[Thing(Kind.UPLOAD, spelt)] = None
            text = f"{own.file.name} has changed, and counts in place of the upload"
            said += [(spelt, text)] * bool(upload["rows"])
    alerts = [
        Alert("inputs_changed", day, readable(f"{day}: {sentence(text)}")) for day, text in said
    ]
    return Edit(None, "Took in a change of the bookings file", values), alerts
