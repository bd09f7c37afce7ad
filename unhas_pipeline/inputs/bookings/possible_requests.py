"""The requests that a day may have, as far as that can be told without planning the days before."""

from collections.abc import Sequence
from datetime import date

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.inputs.bookings.request_names import RequestNames
from unhas_pipeline.inputs.events.overrides import request_words
from unhas_pipeline.inputs.folder import DataFolder


def possible_on(folder: DataFolder, day: date, requests: Sequence[Request]) -> list[Request]:
    """Its own and all earlier ones, and after a disruption the parts that its files speak of."""
    known = [request for request in requests if request.requested_day <= day]
    if not _follows_disruption(folder, day):
        return known
    words = [word for path in folder.override_files.get(day, ()) for word in request_words(path)]
    words += [row["request"] for row in folder.cancellation_file.on(day).values()]
    names = RequestNames(known, folder.airport_names)
    parts = {part.request_id: part for word in words for part in names.possible_parts(word, day)}
    return [*known, *parts.values()]


def _follows_disruption(folder: DataFolder, day: date) -> bool:
    periods = [period for _, period in (*folder.outages, *folder.closed_legs)]
    periods += [closure.period for closure in folder.closures]
    return any(first < day for first in (*(p.first for p in periods), *folder.movement_file.days))
