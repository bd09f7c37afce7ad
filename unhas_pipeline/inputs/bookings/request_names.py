"""Finding the requests that an override or a cancellation names."""

import re
from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.identity import code_of, coded, could_have_had, stand_in
from unhas_pipeline.domain.plan import Route
from unhas_pipeline.inputs.bookings.references import may_hold_name
from unhas_pipeline.inputs.cells.words import Names
from unhas_pipeline.inputs.events.routes import parse_route
from unhas_pipeline.inputs.faults import suggestion

_LONGEST_CODE = 4


class RequestNames:
    """Finds requests by id, by booking reference, or by route as in JUB-WAU."""

    def __init__(self, requests: Iterable[Request], airports: Names) -> None:
        self.requests = sorted(requests, key=lambda request: request.request_id)
        self._airports, self._by_id = airports, defaultdict[str, list[Request]](list)
        for request in self.requests:
            for name in {request.request_id, request.booked_id}:
                self._by_id[name].append(request)

    def __call__(self, word: str) -> list[Request]:
        """Find the requests that a word names, the oldest first.

        What names a booking names its parts that wait on the way as well.
        """
        if found := self._matching(word):
            return found
        known = [f"{r.origin}-{r.destination}" for r in self.requests]
        known += [r.booking_reference for r in self.requests if r.booking_reference]
        raise ValueError(f"is not a request of that day{suggestion(word.upper(), known)}")

    def about(self, word: str, error: Exception) -> str:
        """An objection to a word. One that could hold a name is given as it is stored, if it is."""
        words, code = re.findall(r"\w+", word), stand_in(word)
        stored = {text for r in self.requests for text in (r.request_id, r.booking_reference)}
        if code in stored:
            return f"{code} {error}"
        is_code = len(word.split()) == 1 and re.search(r"\d", word) and not may_hold_name(word)
        is_route = (
            len(words) == 2
            and any(map(self._airports.knows, words))
            and max(map(len, words)) <= _LONGEST_CODE
        )
        is_safe = is_code or is_route or word in stored or self._route(word)
        return f"{word!r} {error}" if is_safe else str(error)

    def possible_parts(self, word: str, day: date) -> list[Request]:
        """Find the parts that a word would name, if somebody had been left on the way."""
        if self._matching(word):
            return []
        booked, _, place = word.rpartition(" from ")
        earlier = [r for r in reversed(self.requests) if r.requested_day < day]
        if len(route := self._route(word)) == 2:
            return [r.waiting_at(route[0]) for r in earlier if r.destination == route[1]]
        known = self._airports.knows(place)
        return [r.waiting_at(place) for r in earlier if known and r.request_id == booked]

    def _matching(self, word: str) -> list[Request]:
        if word in self._by_id:
            return self._by_id[word]
        reference, route = word.casefold(), self._route(word)
        return (
            [r for r in self.requests if reference == r.booking_reference.casefold() != ""]
            or [r for r in self.requests if code_of(word) == coded(r).booking_reference]
            or [r for r in self.requests if could_have_had(r, word)]
            or [r for r in self.requests if _is_on(r, route)]
        )

    def _route(self, word: str) -> Route:
        try:
            return parse_route(word, self._airports)
        except ValueError:
            return ()


def _is_on(request: Request, route: Route) -> bool:
    """Whether it is the route that is left, or the one that was booked, which is in the id."""
    as_booked = request.part_of.startswith(f"{request.requested_day}/{'-'.join(route)}")
    return route[1:] == (request.destination,) and (as_booked or route[0] == request.origin)
