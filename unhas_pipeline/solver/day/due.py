"""Finding the legs that an aircraft has to fly in a route that may have more.

`tabu/kernel/due.py` does the same for the search.
"""

from collections.abc import Sequence

from unhas_pipeline.domain.plan import Route
from unhas_pipeline.domain.weekly import DueLeg


def due_route(due: Sequence[DueLeg]) -> Route:
    """The route that has those legs alone."""
    return (due[0].origin, *(leg.destination for leg in due)) if due else ()


def due_positions(due: Sequence[DueLeg], route: Route) -> list[int] | None:
    """The leg from 0 with which each begins, or None if one is missing. Each may gain one stop."""
    found: list[int] = []
    for position, code in enumerate(route[:-1]):
        leg = due[len(found)] if len(found) < len(due) else None
        if leg and leg.origin == code and leg.destination in route[position + 1 : position + 3]:
            found.append(position)
    return found if len(found) == len(due) else None


def due_take_offs(due: Sequence[DueLeg], route: Route) -> dict[int, int]:
    """The take-offs that are fixed, by leg from 0."""
    fixed, has_slipped = {}, False
    for leg, position in zip(due, due_positions(due, route) or (), strict=False):
        has_slipped &= not leg.is_firm
        if not has_slipped:
            fixed[position] = leg.minute
        has_slipped |= route[position + 1] != leg.destination
    return fixed
