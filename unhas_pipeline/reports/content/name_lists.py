"""Which of a request's named passengers take which flights, and which wait.

A plan counts passengers. Their names go to the seats in the order of the booking file, earliest
flight first, so that those who have flown keep their flights when the rest of a day is planned.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from types import MappingProxyType

from unhas_pipeline.domain.plan import Plan
from unhas_pipeline.domain.problem import Problem

Names = tuple[str, ...]
"""Empty for a passenger without a name. More names than passengers: it is not known which."""
NameList = Mapping[str, Names]
"""By request id, for the requests that have any names."""
NO_NAMES: NameList = MappingProxyType({})


def names_aboard(problem: Problem, plan: Plan, name_list: NameList) -> list[Names]:
    """List the names in each party of `plan.people_aboard`."""
    parties, queues = plan.people_aboard, _Queues(problem, name_list)
    # Of those who share a flight, the first booked are the ones who go on.
    departures = [[*(plan.flight[leg].departure for leg in p.legs), math.inf] for p in parties]
    taken = {
        n: queues.take(parties[n].request_id, parties[n].passengers)
        for n in sorted(range(len(parties)), key=departures.__getitem__)
    }
    return [taken[n] for n in range(len(parties))]


def names_waiting(
    problem: Problem, plan: Plan, name_list: NameList
) -> dict[tuple[str, str], Names]:
    """Give the names of those who wait, by request id and airport."""
    aboard, queues = names_aboard(problem, plan, name_list), _Queues(problem, name_list)
    for party in plan.people_aboard:
        queues.take(party.request_id, party.passengers)
    left: dict[tuple[str, str], list[Names]] = {}
    for party, names in zip(plan.part_way, aboard[len(plan.parties) :], strict=False):
        place = plan.flight[party.legs[-1]].destination
        left.setdefault((party.request_id, place), []).append(names)
    waiting: Counter[tuple[str, str]] = Counter()
    for spill in plan.spillage:
        place = spill.waits_at or problem.request[spill.request_id].origin
        waiting[spill.request_id, place] += spill.passengers
    found = {}
    for (request_id, place), count in waiting.items():
        if queues.is_exact(request_id):
            names = sum(left.get((request_id, place), []), ())
            found[request_id, place] = names + queues.take(request_id, count - len(names))
        else:
            found[request_id, place] = queues.take(request_id, count)
    return found


def spelt(names: Names, passengers: int) -> str:
    """The names of so many passengers as one text."""
    known = [name for name in names if name]
    if not known:
        return ""
    unnamed: Iterable[str] = [f"{n} without a name"] if (n := len(names) - len(known)) else ()
    doubt = f"{passengers} of these: " if len(names) > passengers else ""
    return doubt + "; ".join([*known, *unnamed])


class _Queues:
    def __init__(self, problem: Problem, name_list: NameList) -> None:
        self._problem, self._name_list = problem, name_list
        self._rest: dict[str, Iterator[str]] = {
            key: iter(names) for key, names in name_list.items()
        }

    def is_exact(self, request_id: str) -> bool:
        """Whether the names are certain. They are not after a cancellation that names nobody."""
        return (
            len(self._name_list.get(request_id, ())) == self._problem.request[request_id].passengers
        )

    def take(self, request_id: str, count: int) -> Names:
        if self.is_exact(request_id):
            return tuple(islice(self._rest[request_id], count))
        return self._name_list.get(request_id, ())
