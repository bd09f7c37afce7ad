"""What one organisation is told of a day: its own passengers, and nobody else's."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from unhas_pipeline.domain.changes import Change, changed_journeys
from unhas_pipeline.domain.demand import Request, organisation_names
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.reports.content.itineraries import Itinerary, Part, itineraries
from unhas_pipeline.reports.content.name_lists import NO_NAMES, NameList, Names
from unhas_pipeline.reports.content.name_lists import spelt as spelt_names
from unhas_pipeline.reports.wording import amount


class Notice(NamedTuple):
    """What an organisation is told, or one booking that names no organisation."""

    to: str
    itineraries: list[Itinerary]
    changes: list[Change]
    """Since the version that it was last given, or else since the one before."""
    withdrawn: dict[tuple[str, int], Request]
    """The parts that an earlier version told of and this has not, by request id and place."""


def notices(
    planned: PlannedDay,
    earlier: Sequence[PlannedDay],
    name_list: NameList,
    rows: Mapping[str, Sequence[Names]],
    last_given: Callable[[str], int],
) -> dict[str, Notice]:
    """Make the notices, keyed by addressee in small letters.

    An addressee whose bookings are all gone is told so too. A request belongs to the organisation
    that its latest version names. One with neither that nor a reference may add up the rows of
    strangers, whose names `rows` has by request. `last_given` has the version that an addressee was
    last given, or 0.
    """
    requests = {
        key: r for each in (*earlier, planned) for key, r in each.requests_as_booked.items()
    }
    found, spelt = dict[str, Notice](), organisation_names(requests.values())

    def notice(request_id: str) -> Notice:
        request = requests[request_id]
        to = spelt[request.organisation] or request.booked_id
        return found.setdefault(to.casefold(), Notice(to, [], [], {}))

    before = earlier[-1].outcome.plan if earlier else Plan()
    for itinerary in itineraries(planned, name_list, before):
        notice(itinerary.request.request_id).itineraries.append(itinerary)
    for version in earlier:
        for request, parts in itineraries(version, NO_NAMES):
            own = notice(request.request_id)
            still = sum(len(p) for r, p in own.itineraries if r.request_id == request.request_id)
            for place in range(still, len(parts)):
                own.withdrawn[request.request_id, place] = request
    apart = (each for whole in found.values() for each in _apart(whole, rows.get(whole.to, ())))
    told = dict(sorted((each.to.casefold(), each) for each in apart))
    since = cache(lambda number: _changes_since(planned, [*earlier, planned][number - 1]))
    for key, each in told.items():
        ids = {
            r.request_id for r in (*each.withdrawn.values(), *(i.request for i in each.itineraries))
        }
        changes = since(min(last_given(key), len(earlier) + 1) or len(earlier))
        labelled = (
            c._replace(subject=_label(requests[c.subject])) for c in changes if c.subject in ids
        )
        told[key] = each._replace(changes=[*labelled])
    return told


def _changes_since(planned: PlannedDay, old: PlannedDay) -> list[Change]:
    cancelled = old.cancelled, planned.cancelled
    return changed_journeys(old.outcome.plan, planned.outcome.plan, cancelled)


def _label(request: Request) -> str:
    return f"{request.booking_reference} {request.origin} to {request.destination}".strip()


def _apart(whole: Notice, rows: Sequence[Names]) -> Iterator[Notice]:
    """A notice for each row's passengers, and one without names for the rest."""
    trips = whole.itineraries
    if any(request.organisation or request.booking_reference for request, _ in trips):
        yield whole
        return
    named = dict.fromkeys(name for _, parts in trips for p in parts for name in p.people if name)
    listed = {name for row in rows for name in row}
    groups = [*rows, *((name,) for name in named if name not in listed)]
    has_rest = any(not p.people or "" in p.people for _, parts in trips for p in parts)
    if not named or (len(groups) == 1 and not has_rest):
        yield whole
        return
    for number, group in enumerate([*groups, ("",)], start=1):
        own = [Itinerary(r, [*_parts_for(r, parts, group)]) for r, parts in trips]
        if own := [each for each in own if each.parts]:
            to = f"{whole.to} ({number})" if any(group) else whole.to
            yield whole._replace(to=to, itineraries=own)


def _parts_for(request: Request, parts: Sequence[Part], group: Names) -> Iterator[Part]:
    for part in parts:
        if own := tuple(name for name in part.people if name in group):
            yield part._replace(
                amount=amount(request, len(own), 0), names=spelt_names(own, len(own)), people=own
            )
        elif not part.people and not any(group):
            yield part
