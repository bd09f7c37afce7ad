"""What a timeline shows of each aircraft, whichever way it is laid out."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from unhas_pipeline.domain.clock import MINUTES_PER_DAY, clock
from unhas_pipeline.domain.network import Outage
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.domain.positions import NightAway
from unhas_pipeline.domain.sun import sun_times
from unhas_pipeline.reports.charts.canvas import colours

DARK, DUSK = "#c9d0d9", "#edf0f3"
_MARGIN_MINUTES = 45

Span = tuple[int, int]


@dataclass(frozen=True)
class Lane:
    """One aircraft's row of the timeline."""

    aircraft: str
    colour: str
    flights: list[Flight]
    flown: int
    """How many of its legs had left when the day was planned again."""
    hub: str
    first_place: str
    night: NightAway | None
    outages: list[Outage]
    shades: list[tuple[float, float, str]]
    """The times that are dark, or too near sunset, at its nearer airport."""

    @property
    def whereabouts(self) -> list[str]:
        """Where it begins and ends, if that is not its hub."""
        starts_away = bool(self.flights) and self.first_place != self.hub
        return [f"starts at {self.first_place}"] * starts_away + [str(self.night)] * bool(
            self.night
        )


def lanes(planned: PlannedDay, span: Span) -> list[Lane]:
    """The aircraft that fly, stand away from their hubs, or are out for part of the day."""
    problem, plan = planned.problem, planned.outcome.plan
    routes, nights, found = plan.routes, planned.nights, []
    colour = colours(routes)
    for name, aircraft in sorted(problem.network.aircraft.items()):
        route = routes.get(name, (problem.start(aircraft).place,))
        flights = [flight for flight in plan.flights if flight.aircraft == name]
        outages = [outage for outage in problem.network.outages if outage.aircraft == name]
        if flights or outages or route != (aircraft.hub,):
            lane = Lane(
                aircraft=name,
                colour=colour.get(name, DARK),
                flights=flights,
                flown=len(problem.past.of(name)) if problem.past else 0,
                hub=aircraft.hub,
                first_place=route[0],
                night=nights.get(name),
                outages=outages,
                shades=list(_shades(planned, route, flights, span)),
            )
            found.append(lane)
    return found


def span_of(planned: PlannedDay) -> Span:
    """The minutes shown: the flights, a re-plan, and the daylight within the operating day."""
    flights, rules, past = planned.outcome.plan.flights, planned.problem.rules, planned.problem.past
    rises, sets = zip(*(_sun(planned, flight.origin) for flight in flights), strict=True)
    moments = [max(min(rises), rules.day_opens), min(max(sets), rules.day_closes)]
    moments += [minute for flight in flights for minute in (flight.departure, flight.arrival)]
    moments += [past.until] if past else []
    return int(min(moments)) - _MARGIN_MINUTES, int(max(moments)) + _MARGIN_MINUTES


def outage_words(outage: Outage) -> str:
    """An outage's times, without those that are only the ends of the day."""
    since = f" from {clock(outage.begins)}" if outage.begins > 0 else ""
    until = f" until {clock(outage.ends)}" if outage.ends < MINUTES_PER_DAY else ""
    return f"out of service{since}{until}"


def _sun(planned: PlannedDay, code: str) -> tuple[float, float]:
    problem = planned.problem
    return sun_times(problem.network.airport[code], problem.day, problem.rules.timezone)


def _shades(
    planned: PlannedDay, route: tuple[str, ...], flights: list[Flight], span: Span
) -> Iterator[tuple[float, float, str]]:
    rules, (first, last) = planned.problem.rules, span
    margin = rules.sunset_margin_minutes if rules.in_the_field else 0
    halfway = [(flight.departure + flight.arrival) / 2 for flight in flights]
    for code, (since, until) in zip(route, pairwise([first, *halfway, last]), strict=True):
        rises, sets = _sun(planned, code)
        spans = ((first, rises, DARK), (max(sets - margin, rises), sets, DUSK), (sets, last, DARK))
        for start, end, shade in spans:
            if max(start, since) < min(end, until):
                yield max(start, since), min(end, until), shade
