"""What a day may be handed, as far as that can be told without planning the days before."""

from collections.abc import Mapping, Sequence
from datetime import date

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.domain.start import Start
from unhas_pipeline.inputs.bookings.request_names import RequestNames
from unhas_pipeline.inputs.events.overrides import request_words
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.register.things import Kind


def possible_on(folder: DataFolder, day: date, requests: Sequence[Request]) -> list[Request]:
    """List the requests that a day's files may speak of: its own, earlier ones, and
    stranded parts.
    """
    known = [request for request in requests if request.requested_day <= day]
    if not _follows_disruption(folder, day):
        return known
    words = [word for path in folder.override_files.get(day, ()) for word in request_words(path)]
    words += [row["request"] for row in folder.cancellation_file.on(day).values()]
    names = RequestNames(known, folder.airport_names)
    parts = {part.request_id: part for word in words for part in names.possible_parts(word, day)}
    return [*known, *parts.values()]


def possible_starts(folder: DataFolder, day: date, routes: Mapping[str, Route]) -> dict[str, Start]:
    """An aircraft may start anywhere after a disruption, and else at an earlier night stop."""
    anywhere, fleet = _follows_disruption(folder, day), folder.network(day).fleet
    firsts = {a.name: r[0] for a in fleet if (r := routes.get(a.name)) and r[0] != a.hub}
    days = {*folder.override_files, *map(date.fromisoformat, folder.register[Kind.DECISION].by_day)}
    earlier = (folder.pinned_routes(other).routes for other in days if firsts and other < day)
    nights = {(name, route[-1]) for each in earlier for name, route in each.items() if route}
    return {n: Start(place) for n, place in firsts.items() if anywhere or (n, place) in nights}


def _follows_disruption(folder: DataFolder, day: date) -> bool:
    periods = [period for _, period in (*folder.outages, *folder.closed_legs)]
    periods += [closure.period for closure in folder.closures]
    recorded = (
        *folder.movement_file.days,
        *map(date.fromisoformat, folder.register[Kind.FLIGHT].by_day),
    )
    return any(first < day for first in (*(p.first for p in periods), *recorded))
