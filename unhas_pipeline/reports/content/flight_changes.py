"""What a crew has to know of the changes since the version before."""

from collections import Counter
from collections.abc import Iterator

from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.plan import Flight, Plan
from unhas_pipeline.domain.words import counted


def change_of(flight: Flight, plan: Plan, before: Plan) -> str:
    """How a flight differs from the one that had its number. Empty if it is the same."""
    if (old := _numbered(before, flight.number)) is None:
        return "NEW flight"
    marks = [f"TAKEN OVER from {old.aircraft}"] * (old.aircraft != flight.aircraft)
    marks += [f"MOVED from {clock(old.departure)}"] * (old.departure != flight.departure)
    if (old.origin, old.destination) != (flight.origin, flight.destination):
        marks.append(f"NEW ROUTE, was {old.origin} to {old.destination}")
    is_cargo_new = round(old.cargo_kg - flight.cargo_kg, 2)
    if _people(before, old) != _people(plan, flight) or is_cargo_new:
        cargo = f" and {old.cargo_kg:,.0f} kg" * bool(is_cargo_new)
        marks.append(f"NEW LOAD, was {counted(old.passengers, 'passenger')}{cargo}")
    return "; ".join(marks)


def lost_flights(aircraft: str, plan: Plan, before: Plan) -> Iterator[str]:
    """A sentence on each flight that an aircraft no longer has, and on where its passengers are."""
    for old in (flight for flight in before.flights if flight.aircraft == aircraft):
        if (new := _numbered(plan, old.number)) is None:
            yield f"{old.number} is withdrawn.{_whereabouts(_people(before, old), plan)}"
        elif new.aircraft != aircraft:
            yield f"{old.number} is now flown by {new.aircraft}."


def _whereabouts(people: Counter[str], plan: Plan) -> str:
    legs = (leg for party in plan.people_aboard if party.request_id in people for leg in party.legs)
    numbers = ", ".join(dict.fromkeys(plan.flight[leg].number for leg in legs))
    fates = [f"are on {numbers}"] * bool(numbers) + ["wait"] * bool(people & plan.waiting)
    return f" Its passengers {' or '.join(fates or ['do not fly'])}." * bool(people)


def _numbered(plan: Plan, number: str) -> Flight | None:
    return next((flight for flight in plan.flights if flight.number == number), None)


def _people(plan: Plan, flight: Flight) -> Counter[str]:
    found = Counter[str]()
    for party in plan.people_aboard:
        found[party.request_id] += party.passengers * ((flight.aircraft, flight.leg) in party.legs)
    return +found
