"""The rules as the brute force reads them: legs, journeys, and gaps between departures.

A gap is (one, other, least minutes from one to other), where each is a leg or midnight.
"""

import math
from itertools import combinations, pairwise
from typing import NamedTuple

import highspy

from unhas_pipeline.checker.geometry import miles
from unhas_pipeline.checker.legs import legs_of, payloads
from unhas_pipeline.domain.demand import Priority, Request
from unhas_pipeline.domain.rules import DIRECT_KT
from unhas_pipeline.domain.sun import sun_times

MIDNIGHT = "midnight"


class Leg(NamedTuple):
    aircraft: str
    number: int
    origin: str
    destination: str
    minutes: int
    payload_kg: float
    strip_kg: float


class Item(NamedTuple):
    """One passenger of a request, or one piece of its cargo."""

    booking: Request
    is_cargo: bool

    @property
    def is_normal_cargo(self):
        return self.is_cargo and self.booking.priority == Priority.NORMAL

    @property
    def at_once(self):
        """How many like it must take the same flights."""
        return self.booking.passengers if self.booking.together and not self.is_cargo else 1


def lay_out(day, routes):
    legs = []
    for name, route in routes.items():
        plane = day.network.aircraft[name]
        overhead = plane.overhead_minutes if day.rules.in_the_field else 0
        flown = legs_of(day, plane, route)
        for number, (leg, payload) in enumerate(zip(flown, payloads(plane, flown), strict=True), 1):
            minutes = math.ceil(60 * leg.miles / plane.speed_kt) + overhead
            legs.append(
                Leg(name, number, leg.origin, leg.destination, minutes, payload, leg.strip_kg)
            )
    return legs


def journeys(day, legs, booking, so_far=()):
    """Every chain of legs from a request's origin to its destination, whatever the times."""
    here = so_far[-1].destination if so_far else booking.origin
    changes = [after for before, after in pairwise(so_far) if not stays_on(before, after)]
    if len(changes) > day.rules.max_transfers:
        return
    if not all(_may_transfer(day, leg.origin) for leg in changes):
        return
    if here == booking.destination:
        yield so_far
        return
    for leg in legs:
        if leg.origin == here and leg.destination != booking.origin and leg not in so_far:
            yield from journeys(day, legs, booking, (*so_far, leg))


def fits(day, seated):
    """Whether the last of these (item, journey) pairs finds room on all its legs."""
    for leg in seated[-1][1]:
        on_board = [item for item, journey in seated if leg in journey]
        people = sum(not item.is_cargo for item in on_board)
        cargo_kg = sum(item.booking.piece_kg for item in on_board if item.is_cargo)
        if people > day.network.aircraft[leg.aircraft].seats:
            return False
        if people * day.rules.passenger_kg + cargo_kg > leg.strip_kg + 1e-6:
            return False
        too_heavy = people * day.rules.passenger_kg + cargo_kg > leg.payload_kg + 1e-6
        if too_heavy and (cargo_kg or day.rules.in_the_field):
            return False
    return True


def journey_gaps(day, item, journey):
    """What a journey asks of the departures."""
    booking, first, last = item.booking, journey[0], journey[-1]
    yield MIDNIGHT, first, booking.pickup.earliest
    yield first, MIDNIGHT, -booking.pickup.latest
    yield MIDNIGHT, last, booking.delivery.earliest - last.minutes
    yield last, MIDNIGHT, last.minutes - booking.delivery.latest
    for before, after in pairwise(journey):
        if not stays_on(before, after):
            yield before, after, before.minutes + day.rules.transfer_minutes
    if day.rules.in_the_field and not item.is_cargo:
        direct = math.ceil(60 * miles(day, booking.origin, booking.destination) / DIRECT_KT)
        yield last, first, last.minutes - direct - day.rules.max_detour_minutes


def route_gaps(day, legs):
    """What the routes ask of the departures, whoever is on board."""
    for leg in legs:
        for code, lag in ((leg.origin, 0), (leg.destination, leg.minutes)):
            opens, closes = _hours(day, code)
            yield MIDNIGHT, leg, opens - lag
            yield leg, MIDNIGHT, lag - closes
    for before, after in pairwise(legs):
        if stays_on(before, after):
            yield before, after, before.minutes + day.turnaround(after.origin)
            if (longest := day.network.airport[after.origin].max_ground_minutes) is not None:
                yield after, before, -before.minutes - longest
    for plane in day.network.fleet:
        if own := [leg for leg in legs if leg.aircraft == plane.name]:
            yield from _crew_gaps(day, day.start(plane), own[0], own[-1])


def on_marks(day, gaps):
    """Every event is on a mark, midnight too, so every gap rounds up."""
    step = day.rules.time_step_minutes
    return [(one, other, step * math.ceil(least / step)) for one, other, least in gaps]


def briefest_times(gaps, ways):
    """The departures that keep the gaps with the least time on these journeys, or None."""
    if (times := earliest_times(gaps)) is None or all(len(way) == 1 for way in ways):
        return times
    programme = highspy.Highs()
    programme.silent()
    at = {event: programme.addVariable(0, 1440 * (event != MIDNIGHT)) for event in times}
    for one, other, least in (gap for gap in gaps if gap[0] != gap[1]):
        programme.addConstr(at[other] - at[one] >= least)
    programme.minimize(sum(at[way[-1]] - at[way[0]] for way in ways if len(way) > 1))
    return {event: round(programme.val(variable)) for event, variable in at.items()}


def earliest_times(gaps):
    """The earliest departures that keep the gaps, or None."""
    times = {MIDNIGHT: 0} | {event: 0 for gap in gaps for event in gap[:2]}
    for _ in range(len(times) + 1):
        broken = False
        for one, other, least in gaps:
            if times[other] < times[one] + least:
                times[other], broken = times[one] + least, True
        if times[MIDNIGHT]:
            break
        if not broken:
            return times
    return None


def timetables(day, legs, gaps, best_times=earliest_times):
    """The best departures for each order of the movements that would come too close."""
    if (times := best_times(on_marks(day, gaps))) is None:
        return
    for leg in legs:
        for last_before, first_after in _downtimes(day, leg):
            if last_before < times[leg] < first_after:
                for side in ((MIDNIGHT, leg, first_after), (leg, MIDNIGHT, -last_before)):
                    yield from timetables(day, legs, [*gaps, side], best_times)
                return
    apart = day.rules.separation_minutes
    for one, other in combinations(legs, 2):
        for same_place, lag in (
            (one.origin == other.origin, 0),
            (one.destination == other.destination, one.minutes - other.minutes),
        ):
            if same_place and abs(times[one] + lag - times[other]) < apart:
                for order in ((one, other, apart + lag), (other, one, apart - lag)):
                    yield from timetables(day, legs, [*gaps, order], best_times)
                return
    yield times


def _downtimes(day, leg):
    """The last take-off before each outage or closure in a leg's way, and the first after."""
    for outage in day.network.outages:
        if outage.aircraft == leg.aircraft:
            yield outage.begins - leg.minutes, outage.ends
    for closed in day.network.shutdowns:
        if closed.types is None or day.network.aircraft[leg.aircraft].type in closed.types:
            for code, lag in ((leg.origin, 0), (leg.destination, leg.minutes)):
                if code == closed.airport:
                    yield closed.begins - 1 - lag, closed.ends - lag


def stays_on(before, after):
    return (before.aircraft, before.number + 1) == (after.aircraft, after.number)


def _may_transfer(day, code):
    place, allowed = day.network.airport[code], day.overrides.transfer_airports
    if allowed is not None and code not in allowed:
        return False
    usual = place.refuel or code in {plane.hub for plane in day.network.fleet}
    return not day.rules.in_the_field or (usual if place.transfers is None else place.transfers)


def _hours(day, code):
    place, rules = day.network.airport[code], day.rules
    opens, closes = max(rules.day_opens, place.opens), min(rules.day_closes, place.closes)
    if not (rules.in_the_field and rules.daylight):
        return opens, closes
    sunrise, sunset = sun_times(place, day.day, rules.timezone)
    last_light = math.floor(sunset) - rules.sunset_margin_minutes
    return max(opens, math.ceil(sunrise)), min(closes, last_light)


def _crew_gaps(day, start, first, last):
    yield MIDNIGHT, first, start.ready
    if day.rules.in_the_field:
        duty = math.floor(60 * day.rules.max_duty_hours + 1e-6)
        if start.duty_from is None:
            yield last, first, last.minutes - duty
        else:
            yield last, MIDNIGHT, last.minutes - duty - start.duty_from
