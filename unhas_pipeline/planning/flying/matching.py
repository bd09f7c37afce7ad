"""Finding the leg that each row of the movements speaks of."""

from collections import Counter
from collections.abc import Iterable

from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.domain.outcome import PlannedDay
from unhas_pipeline.domain.plan import LegId
from unhas_pipeline.domain.records import AT_THE_DESK, Movement


class MovementError(UnhasError):
    """A row that does not fit the published plan."""

    def __init__(self, row: Movement, cause: str) -> None:
        what = row.flight or f"leg {row.leg} of {row.aircraft}"
        super().__init__(f"{row.source}: {what} {cause}")


def rows_by_leg(planned: PlannedDay, movements: Iterable[Movement]) -> dict[LegId, Movement]:
    """Match records to the published plan's legs, without the rows that cancelled an
    earlier plan's.
    """
    struck, found = Counter(planned.absorbed.struck), dict[LegId, Movement]()
    for row in movements:
        if row.cancelled and struck[key := (row.flight or row.aircraft, row.leg)]:
            struck[key] -= 1
            continue
        if row.flight:
            flights = planned.outcome.plan.flight.items()
            if (leg := next((at for at, f in flights if f.number == row.flight), None)) is None:
                raise MovementError(row, f"is no flight of the plan of {planned.problem.day}")
        elif row.aircraft in planned.problem.network.aircraft:
            leg = row.aircraft, _number_now(planned, row)
        else:
            raise MovementError(row, f"is recorded, but it is not leased on {planned.problem.day}")
        if leg in found and (row.source == AT_THE_DESK) != (found[leg].source == AT_THE_DESK):
            row = row if row.source == AT_THE_DESK else found[leg]  # it corrects the file's
        elif leg in found:
            cause = f"is also in {found[leg].source}; a leg has one row in each plan that has it"
            raise MovementError(row, cause)
        found[leg] = row
    return found


def _number_now(planned: PlannedDay, row: Movement) -> int:
    """Where a number has meant two legs, a row means the one that leaves nearest its time."""
    name, flight, departure = row.aircraft, planned.outcome.plan.flight, row.departure
    now = [new for *old, new in planned.absorbed.renumbered if old == [name, row.leg]]
    if departure is None or not now:
        return row.leg
    if (name, row.leg) in flight:
        now.append(row.leg)
    return min(now, key=lambda number: abs(flight[name, number].departure - departure))
