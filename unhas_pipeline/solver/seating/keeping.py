"""The aim of staying close to a published plan's seats and times."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.plan import LegId, Plan
from unhas_pipeline.solver.day.standing import counterparts, sizes_of, sound_legs
from unhas_pipeline.solver.day.trips import Rank
from unhas_pipeline.solver.milp.model import each, total
from unhas_pipeline.solver.seating.aims import is_spare
from unhas_pipeline.solver.seating.formulation import Formulation

LEAST_MOVE = 5
"""A flight keeps its time, or moves by at least these minutes."""
_MINUTES_PER_PASSENGER = 100
"""Moving a passenger to other flights counts like moving theirs by this much."""
_UNTOUCHED = 100
"""A passenger whose flights the edit leaves possible counts this many times as much as others."""


class Keeping:
    """A kept plan in the terms of a model. `values` are those of a solution so far."""

    def __init__(self, form: Formulation, kept: Plan, values: list[float]) -> None:
        self._form, self._kept = form, kept
        times = {leg: values[variable] for leg, variable in form.departure.items()}
        self._now = counterparts(kept, form.legs, times)

    def closeness(self, values: list[float], loose: Collection[LegId]) -> list[tuple[int, float]]:
        """Passengers moved, and the minutes of all legs but the loose. Extends `values`."""
        form, kept, aim = self._form, self._kept, list[tuple[int, float]]()
        model, sound, weights = form.model, sound_legs(form.problem, kept), Counter[LegId]()

        def weight(legs: tuple[LegId, ...]) -> int:
            return _UNTOUCHED if sound.keys() >= set(legs) else 1

        for party in kept.parties:
            weights.update(dict.fromkeys(party.legs, party.passengers * weight(party.legs)))
        for unmoved, legs in self._unmoved(values, spare=False):
            aim.append((unmoved, -_MINUTES_PER_PASSENGER * weight(legs)))
        for was, now in self._now.items():
            if now not in loose:
                departure, time = form.departure[now], kept.flight[was].departure
                moved = model.variable(0, MINUTES_PER_DAY, integer=False)
                model.require([(moved, 1), (departure, -1)], lower=-time)
                model.require([(moved, 1), (departure, 1)], lower=time)
                values.append(abs(values[departure] - time))
                aim.append((moved, 1 + weights[was]))
        return aim

    def cargo_moved(self, values: list[float]) -> list[tuple[int, float]]:
        """The pieces of normal cargo that change flights, less a constant. Extends `values`."""
        return [(unmoved, -1) for unmoved, _ in self._unmoved(values, spare=True)]

    def has_nudges(self, values: list[float]) -> bool:
        """Whether a flight moves by too little to be worth telling anyone."""
        return any(0 < round(abs(values[v] - time)) < LEAST_MOVE for v, time in self._open_times())

    def forbid_nudges(self) -> None:
        """Make each flight keep its time, or leave much later, or much earlier."""
        model = self._form.model
        for departure, time in self._open_times():
            later, earlier = model.variable(), model.variable()
            model.require_if(later, [(departure, 1)], time + LEAST_MOVE)
            model.require_if(later, [(departure, -1)], -time, on=False)
            model.require_if(earlier, [(departure, -1)], LEAST_MOVE - time)
            model.require_if(earlier, [(departure, 1)], time, on=False)

    def with_moves(self, values: list[float]) -> list[float]:
        """The values, and those of the variables that `forbid_nudges` has added."""
        moves = (round(values[v]) - time for v, time in self._open_times())
        return [*values, *(float(way) for move in moves for way in (move > 0, move < 0))]

    def _open_times(self) -> Iterator[tuple[int, int]]:
        """The departure variables that no override fixes, with their published times.

        A flight that has lost its aircraft may hand its number to any new leg of its sector.
        """
        form, taken = self._form, set(self._now.values())
        heirs = [
            (was, now)
            for was, flight in self._kept.flight.items()
            if was not in self._now
            for now, leg in form.legs.items()
            if now not in taken
            and (leg.origin, leg.destination) == (flight.origin, flight.destination)
        ]
        for was, now in (*self._now.items(), *heirs):
            if form.model.lower[variable := form.departure[now]] < form.model.upper[variable]:
                yield variable, self._kept.flight[was].departure

    def _unmoved(self, values: list[float], spare: bool) -> Iterator[tuple[int, tuple[LegId, ...]]]:
        """Give a variable and the legs for each kept journey that can still be made.

        They are those of normal cargo, or all others. Extends `values`.
        """
        form = self._form
        groups_of: dict[tuple[str, bool], tuple[int, ...]] = defaultdict(tuple)
        for number, group in enumerate(form.groups):
            trip = group.trip
            if trip.rank != Rank.FLEXIBLE and not trip.aircraft and is_spare(form, number) == spare:
                for request_id in group.requests:
                    groups_of[request_id, trip.is_cargo] += (number,)
        published: Counter[tuple[tuple[int, ...], tuple[LegId, ...]]] = Counter()
        for (request_id, legs, is_cargo), count in sizes_of(self._kept.travellers).items():
            published[groups_of[request_id, is_cargo], legs] += count
        variables: dict[tuple[object, ...], list[int]] = {}
        for journey, variable in form.seated.items():
            variables.setdefault((journey.group, journey.legs), []).append(variable)
        for (groups, legs), count in published.items():
            now = tuple(map(self._now.get, legs))
            if found := [each for group in groups for each in variables.get((group, now), ())]:
                unmoved = form.model.variable(0, count)
                form.model.require([*each(found), (unmoved, -1)], lower=0)
                values.append(min(count, total(each(found), values)))
                yield unmoved, legs
