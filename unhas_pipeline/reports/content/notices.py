"""What one organisation is told of a day: its own passengers, and nobody else's."""

from typing import NamedTuple

from unhas_pipeline.domain.changes import Change
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.reports.content.itineraries import Itinerary, itineraries
from unhas_pipeline.reports.content.name_lists import NameList


class Notice(NamedTuple):
    """For an organisation, or for one booking that names none."""

    to: str
    itineraries: list[Itinerary]
    changes: list[Change]
    """Since the version before."""


def notices(
    planned: PlannedDay, before: PlannedDay | None, name_list: NameList
) -> dict[str, Notice]:
    """By whom they are to, in small letters. One whose bookings are all gone is told so too."""
    requests = (before.requests_as_booked if before else {}) | planned.requests_as_booked
    found: dict[str, Notice] = {}

    def notice(request: Request) -> Notice:
        to = request.organisation or request.booked_id
        return found.setdefault(to.casefold(), Notice(to, [], []))

    for itinerary in itineraries(planned, name_list):
        notice(itinerary.request).itineraries.append(itinerary)
    for change in planned.changes:
        if change.kind == "request" and (request := requests.get(change.subject)):
            label = f"{request.booking_reference} {request.origin} to {request.destination}"
            notice(request).changes.append(change._replace(subject=label.strip()))
    return dict(sorted(found.items()))
