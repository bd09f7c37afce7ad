"""Single values as every paper words them: figures, flights, airports and amounts."""

import math

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.plan import Flight
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.words import counted

_ROUNDING_ERROR = 1e-6


class Highlight(str):
    """A cell that the page and the workbook make stand out."""


class Exact(float):
    """A figure that is shown to the hundredth."""


def shown(value: object) -> str:
    """A value for people to read."""
    if isinstance(value, Exact):
        return f"{value:,.2f}"
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 100 or value.is_integer() else f"{value:.1f}"
    return "" if value is None else str(value)


def kilograms(weight: float | None) -> float | None:
    """A weight to the nearest ten grams."""
    return None if weight is None else round(float(weight), 2)


def whole_minutes(fuel: float | None) -> int | None:
    """Rounded down, so as never to promise more fuel than there is."""
    return None if fuel is None else math.floor(fuel + _ROUNDING_ERROR)


def flight_name(flight: Flight) -> str:
    """Its number, or its aircraft and leg if it has none."""
    return flight.number or f"{flight.aircraft} leg {flight.leg}"


def airport_name(problem: Problem, code: str) -> str:
    """A code with its name, if it has one."""
    airport = problem.network.airport.get(code)
    return f"{airport.name} ({code})" if airport and airport.name not in ("", code) else code


def amount(request: Request, passengers: int, pieces: int) -> str:
    """A part of a request in words."""
    cargo = f"{shown(float(pieces * request.piece_kg))} kg in {counted(pieces, 'piece')}"
    parts = ((counted(passengers, "passenger"), passengers), (cargo, pieces))
    return " and ".join(text for text, count in parts if count)


def progress(problem: Problem, flight: Flight) -> str:
    """How far a leg was when its day was planned again. Empty if it had not left."""
    if problem.past is None or flight.leg > len(problem.past.of(flight.aircraft)):
        return ""
    if not problem.past.binding:
        return ""
    if flight.arrival > problem.past.until:
        return "in the air"
    return "turned back" if flight.origin == flight.destination else "flown"


def overweight(flight: Flight) -> str:
    """By how much a leg's load is above its payload, if it is."""
    if flight.load_kg is None or flight.payload_kg is None:
        return ""
    excess = math.ceil(flight.load_kg - flight.payload_kg - _ROUNDING_ERROR)
    return Highlight(f"{excess:,} kg overweight") if excess > 0 else ""
