"""The changes that can be made to a timetable, and choosing several that save enough together."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from unhas_pipeline.study.fleets import Fleet
from unhas_pipeline.study.timetables import Timetable, Weekdays, Weeks

_MOST_CHOICES = 120
_NEARBY = 0.5
"""Strips lie near each other if they are at most this share of the way to a hub apart."""


class Amendment(NamedTuple):
    """A change to a service: some strips lose or gain weekdays, or there is another fleet."""

    strips: tuple[str, ...] = ()
    closes: Weekdays = ()
    opens: Weekdays = ()
    fleet: Fleet | None = None

    def made_to(self, timetable: Timetable) -> Timetable:
        """A timetable after it."""
        return tuple(
            (code, tuple(sorted({*days, *self.opens}.difference(self.closes))))
            if code in self.strips
            else (code, days)
            for code, days in timetable
        )

    @property
    def reverse(self) -> "Amendment":
        """What takes it back."""
        return Amendment(self.strips, self.opens, self.closes)


class Effect(NamedTuple):
    """What a change was measured to do."""

    change: Amendment
    saving: float
    harm: float
    lost: int


def neighbours_of(weeks: Weeks, hubs: Iterable[str]) -> dict[str, list[str]]:
    """Give each strip the nearest two of the strips that one flight might serve with it."""
    miles, hubs, found = weeks.days[0].distance_nm, list(hubs), {}
    for code in weeks.strips:
        reach = _NEARBY * min(miles(code, hub) for hub in hubs)
        near = sorted((miles(code, other), other) for other in weeks.strips if other != code)
        found[code] = [other for apart, other in near[:2] if apart <= reach]
    return found


def timetable_changes(
    weeks: Weeks, timetable: Timetable, near: Mapping[str, Sequence[str]]
) -> Iterator[Amendment]:
    """Give the changes to the weekdays of one strip, or of two neighbours.

    An essential strip's days can only move.
    """
    served = dict(timetable)
    pairs = sorted({tuple(sorted((code, other))) for code in near for other in near[code]})
    for strips in (*((code,) for code in served), *pairs):
        having = [day for day in weeks.weekdays if all(day in served[c] for c in strips)]
        lacking = [day for day in weeks.weekdays if not any(day in served[c] for c in strips)]
        if not any(weeks.airport[code].essential for code in strips):
            yield from (Amendment(strips, (day,)) for day in having)
            yield from (Amendment(strips, (), (day,)) for day in lacking)
            if having[1:]:
                yield Amendment(strips, tuple(having))
        yield from (Amendment(strips, (old,), (new,)) for old, new in product(having, lacking))


def least_harmful(effects: Iterable[Effect], saving: float) -> tuple[Effect, ...]:
    """Choose the effects that save so much, or all they can, with one at most for a strip
    or fleet.
    """
    choices: list[tuple[float, float, tuple[Effect, ...]]] = [(0.0, 0.0, ())]
    for effect in sorted(effects, key=lambda each: each.change.strips):
        own = set(effect.change.strips or [""])
        choices += [
            (saved + effect.saving, harm + effect.harm, (*taken, effect))
            for saved, harm, taken in choices
            if all(own.isdisjoint(other.change.strips or [""]) for other in taken)
        ]
        front: list[tuple[float, float, tuple[Effect, ...]]] = []
        for choice in sorted(choices, key=lambda choice: (choice[1], -choice[0])):
            if not front or choice[0] > front[-1][0]:
                front.append(choice)
        choices = [*front[: -1 : 1 + len(front) // _MOST_CHOICES], front[-1]]
    return next((taken for saved, _, taken in choices if saved >= saving), choices[-1][2])
