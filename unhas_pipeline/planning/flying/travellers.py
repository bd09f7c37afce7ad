"""Following the passengers, or the pieces of cargo, through a day. Both fare alike."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from unhas_pipeline.domain.actual import Cancelled, Dropout
from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import CargoLeft, Consignment, Flight, LegId, Party, Reason, Spill
from unhas_pipeline.domain.words import counted

Left = TypeVar("Left", Spill, CargoLeft)
Traveller = TypeVar("Traveller", Party, Consignment)


@dataclass
class Cohort:
    """Some passengers or pieces of a request who share their fate."""

    size: int
    place: str
    """Where they end the day."""
    journey: tuple[LegId, ...] = ()
    """The legs that the plan has for them."""
    legs: tuple[LegId, ...] = ()
    """The legs that they really fly."""
    gone: int = 0
    """How many of those have left."""
    planned: bool = True
    """Whether they fly all of their journey, and end where the plan has them end."""
    departure: int = 0
    dropped_out: bool = False
    """Whether they had cancelled on the way when the records were last taken in."""


class Travellers:
    """The day's passengers, or its pieces of cargo. All legs go by their numbers in the plan."""

    def __init__(
        self,
        planned: PlannedDay,
        booked: Sequence[Request],
        flown: Mapping[LegId, Flight],
        left: Collection[LegId],
        unit: str,
    ) -> None:
        """`unit` is the name of the field that counts them in every class that has one."""
        self._planned, self._flown, self._unit = planned, flown, unit
        self._requests = planned.problem.request | {r.request_id: r for r in booked}
        self._cohorts: dict[str, list[Cohort]] = defaultdict(list)
        self._gave_up: dict[str, list[Cohort]] = defaultdict(list)
        self.missing: Counter[tuple[LegId, str]] = Counter()
        """By leg and request: how many of its planned load are not on board."""
        self.dropouts: list[Dropout] = []
        self.warnings: list[str] = []
        plan = planned.outcome.plan
        aboard: list[Party | Consignment] = [
            *(plan.people_aboard if unit == "passengers" else plan.cargo_aboard)
        ]
        gave_up = plan.gave_up if unit == "passengers" else plan.cargo_gave_up
        self._gave_up_before = self._count(gave_up)
        for number, each in enumerate(aboard):
            cohort = self._follow(each.request_id, getattr(each, unit), each.legs, left)
            cohort.dropped_out = number >= len(aboard) - len(gave_up)
            self._cohorts[each.request_id].append(cohort)
        for dropout in (each for each in planned.facts.dropouts if each.unit == unit):
            self._settle(dropout)

    def _follow(
        self, name: str, size: int, journey: tuple[LegId, ...], left: Collection[LegId]
    ) -> Cohort:
        """A party takes those of its legs that leave from where it is, once it is there."""
        request, taken, planned = self._requests[name], [], self._planned.outcome.plan.flight
        place, landed = request.origin, 0
        for leg in journey:
            flight = self._flown.get(leg)
            is_there = flight and flight.origin == place and flight.departure >= landed
            if flight and is_there and place != request.destination:
                taken.append(leg)
                place, landed = flight.destination, flight.arrival
            else:
                self.missing[leg, name] += size
        gone = max((number for number, leg in enumerate(taken, 1) if leg in left), default=0)
        as_planned = len(taken) == len(journey) and place == planned[journey[-1]].destination
        departure = (self._flown[taken[0]] if taken else planned[journey[0]]).departure
        return Cohort(size, place, journey, tuple(taken), gone, as_planned, departure)

    def _settle(self, dropout: Dropout) -> None:
        """Keep dropouts off a leg for good, once it has left without them."""
        name, flown = dropout.request_id, dropout.legs_flown
        for cohort in self._cohorts[name]:
            if cohort.journey == dropout.journey and cohort.gone > flown and not cohort.dropped_out:
                part = self._split(name, cohort, min(dropout.size, cohort.size), flown)
                self._cohorts[name] += [part] if flown else []
                self.dropouts.append(dropout)
                return

    def _split(self, name: str, cohort: Cohort, size: int, legs: int) -> Cohort:
        """Take some of a cohort off all but its first legs."""
        cohort.size -= size
        self.missing.update({(leg, name): size for leg in cohort.legs[legs:]})
        place = self._flown[cohort.legs[legs - 1]].destination if legs else cohort.place
        return replace(
            cohort,
            size=size,
            place=place,
            legs=cohort.legs[:legs],
            gone=min(cohort.gone, legs),
            planned=False,
            dropped_out=True,
        )

    def _count(self, parts: Sequence[Request | Party | Consignment]) -> Counter[str]:
        counts: Counter[str] = Counter()
        for part in parts:
            counts[part.request_id] += getattr(part, self._unit)
        return counts

    def _cancelled(self, cancelled: Sequence[Cancelled], *reasons: str) -> Counter[str]:
        return self._count([each.part for each in cancelled if each.reason in reasons])

    def boarded(self, *, to_the_end: bool = False) -> Counter[str]:
        """Count by request those of whom a seat has left, or all seats have. No-shows count."""
        found = self._cancelled(self._planned.cancelled, "no-show")
        for name, cohorts in self._cohorts.items():
            for c in cohorts:
                is_through = c.gone == len(c.legs) and c.place == self._requests[name].destination
                found[name] += c.size * bool(c.gone and (is_through or not to_the_end))
        return found

    def take_out(
        self,
        asking: Sequence[Request],
        cancelled: Sequence[Cancelled],
        missed: Counter[tuple[str, str]],
    ) -> None:
        """Leave just those who still ask to fly. `missed` has no-shows by request and flight."""
        missed = missed - Counter(
            {(name, at): n for name, at, n in self._planned.absorbed.no_shows}
        )
        before, reasons = self._planned.cancelled, ("cancelled", "no-show")
        then = self._count(self._planned.problem.requests) + self._gave_up_before
        now = self._count(asking)
        gone = self._cancelled(cancelled, *reasons) + self._gave_up_before
        gone -= self._cancelled(before, *reasons)
        no_shows = self._cancelled(cancelled, "no-show") - self._cancelled(before, "no-show")
        for name, request in self._requests.items():
            cohorts, everyone = self._cohorts[name], max(then[name], now[name] + gone[name])
            cohorts.append(Cohort(everyone - sum(c.size for c in cohorts), request.origin))
            absent = min(no_shows[name], everyone - now[name])
            unplaced = absent
            for number, count in ((at, n) for (key, at), n in missed.items() if key == name):
                unplaced -= self._take_off_flight(name, number, min(count, unplaced))
            self._take_no_shows(name, unplaced)
            seats, flown = self._take_others(request, everyone - now[name] - absent)
            noun = self._unit[:-1]
            if unbooked := min(seats, everyone - now[name] - gone[name]):
                self.warnings.append(
                    f"{name} has {counted(unbooked, noun)} fewer than the plan seats, without"
                    " a cancellation. They count as not booked and not on board."
                )
            if flown:
                self.warnings.append(
                    f"The cancellation of {name} takes {counted(flown, noun)} off a leg that has "
                    "left, as nobody else remains. If they did fly, remove its row."
                )

    def _take_off_flight(self, name: str, number: str, wanted: int) -> int:
        """Take passengers off a flight.

        They keep the legs of their journey that come before it. Count those who were on it.
        """
        taken = 0
        for cohort in (each for each in self._cohorts[name] if not each.dropped_out):
            numbers = [self._flown[leg].number for leg in cohort.legs]
            if number in numbers and (size := min(wanted - taken, cohort.size)):
                self._gave_up[name].append(self._split(name, cohort, size, numbers.index(number)))
                taken += size
        return taken

    def _take_no_shows(self, name: str, wanted: int) -> None:
        """Take no-shows off the plan. They are those with the first seats."""
        for cohort in sorted(
            self._cohorts[name], key=lambda c: (not c.legs, c.dropped_out, c.departure)
        ):
            size = min(wanted, cohort.size)
            cohort.size, wanted = cohort.size - size, wanted - size
            self.missing.update({(leg, name): size for leg in cohort.legs})

    def _take_others(self, request: Request, wanted: int) -> tuple[int, int]:
        """Take cancelled passengers off the plan: first those who wait, then those with
        the last seats.

        Count the seats taken, and those flown.
        """
        name, seats, flown = request.request_id, 0, 0

        def queue_key(c: Cohort) -> tuple[bool, bool, bool, bool, bool, int]:
            arrives = c.place == request.destination
            has_flown = arrives and c.gone == len(c.legs)
            return not c.dropped_out, bool(c.legs), arrives, has_flown, c.gone > 0, -c.departure

        for cohort in sorted(self._cohorts[name], key=queue_key):
            if size := min(wanted, cohort.size):
                wanted, legs = wanted - size, len(cohort.legs)
                if cohort.place == request.destination:
                    seats += size
                    flown += size * (cohort.gone == legs)
                    legs = 0 if cohort.gone == legs else cohort.gone
                elif cohort.planned:  # on the way to a night, which they need not set out for
                    legs = cohort.gone
                if cohort.gone <= legs < len(cohort.legs):
                    self.dropouts.append(Dropout(self._unit, name, cohort.journey, legs, size))
                self._gave_up[name].append(self._split(name, cohort, size, legs))
        return seats, flown

    def aboard(self, kind: type[Traveller]) -> list[tuple[Traveller, ...]]:
        """List those who arrive, those who are left on the way, and those who gave up."""
        found: list[Counter[tuple[str, tuple[LegId, ...]]]] = [Counter(), Counter(), Counter()]
        for name, cohorts in self._cohorts.items():
            fates = [(int(c.place != self._requests[name].destination), c) for c in cohorts]
            fates += [(2, c) for c in self._gave_up[name]]
            for fate, cohort in fates:
                if cohort.legs and cohort.size:
                    legs = tuple((leg[0], self._flown[leg].leg) for leg in cohort.legs)
                    found[fate][name, legs] += cohort.size
        return [tuple(kind(name, n, legs) for (name, legs), n in each.items()) for each in found]

    def left(self, kind: type[Left], planned: Sequence[Left]) -> Iterator[Left]:
        """Give those who wait. If the plan left them too, they keep its reason."""
        expected, disrupted = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
        for name, cohorts in self._cohorts.items():
            request = self._requests[name]
            for cohort in cohorts:
                if cohort.place != request.destination:
                    place = "" if cohort.place == request.origin else cohort.place
                    (expected if cohort.planned else disrupted)[name, place] += cohort.size
        for left in planned:
            key = left.request_id, left.waits_at
            if count := min(getattr(left, self._unit), expected[key]):
                expected[key] -= count
                fewer: dict[str, Any] = {self._unit: count}
                yield replace(left, **fewer)
        for reason, counts in ((Reason.DISRUPTED, +disrupted), (Reason.TOO_LATE, +expected)):
            for (name, place), count in counts.items():
                yield kind(name, count, reason, waits_at=place)
