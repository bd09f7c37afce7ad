"""What one organisation is told of a day: its own passengers, and nobody else's."""

from collections.abc import Sequence
from typing import NamedTuple

from unhas_pipeline.domain.changes import Change
from unhas_pipeline.domain.demand import Request, organisation_names
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.reports.content.itineraries import Itinerary, itineraries
from unhas_pipeline.reports.content.name_lists import NO_NAMES, NameList


class Notice(NamedTuple):
    """For an organisation, or for one booking that names none."""

    to: str
    itineraries: list[Itinerary]
    changes: list[Change]
    """Since the version before."""
    withdrawn: dict[tuple[str, int], Request]
    """The parts that an earlier version told of and this has not, by request id and place."""


def notices(
    planned: PlannedDay, earlier: Sequence[PlannedDay], name_list: NameList
) -> dict[str, Notice]:
    """By whom they are to, in small letters. One whose bookings are all gone is told so too."""
    requests = (earlier[-1].requests_as_booked if earlier else {}) | planned.requests_as_booked
    found: dict[str, Notice] = {}
    ever = (r for each in (*earlier, planned) for r in each.requests_as_booked.values())
    spelt = organisation_names(ever)

    def notice(request: Request) -> Notice:
        to = spelt.get(request.organisation, request.organisation) or request.booked_id
        return found.setdefault(to.casefold(), Notice(to, [], [], {}))

    before = earlier[-1].outcome.plan if earlier else Plan()
    for itinerary in itineraries(planned, name_list, before):
        notice(itinerary.request).itineraries.append(itinerary)
    for change in planned.changes:
        if change.kind == "request" and (request := requests.get(change.subject)):
            label = f"{request.booking_reference} {request.origin} to {request.destination}"
            notice(request).changes.append(change._replace(subject=label.strip()))
    for version in earlier:
        for request, parts in itineraries(version, NO_NAMES):
            own = notice(request)
            still = sum(len(p) for r, p in own.itineraries if r.request_id == request.request_id)
            for place in range(still, len(parts)):
                own.withdrawn[request.request_id, place] = request
    return dict(sorted(found.items()))
