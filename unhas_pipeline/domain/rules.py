"""The rules that every plan obeys, and the sizes that the planner accepts."""

from dataclasses import dataclass

MAX_AIRCRAFT = 250
MAX_AIRPORTS = 500
MAX_PASSENGERS = 10_000
"""New and carried-over passengers of one day."""
MAX_REQUEST_GROUPS = 1_500
"""Requests of one day that differ in route, time windows, urgency or spill penalty."""
MAX_LEGS = 10
MAX_TRANSFERS = 2
MAX_HORIZON_DAYS = 6
"""Flying days after today that `lookahead` may plan along with it."""


@dataclass(frozen=True)
class Rules:
    """The operating rules. Times of day are minutes after local midnight."""

    day_opens: int = 6 * 60
    day_closes: int = 18 * 60
    max_legs: int = 6
    max_hub_passes: int = 1
    """Landings at its own hub between an aircraft's first take-off and its last landing."""
    max_landings: int = 2
    """Landings of one aircraft at any one airport other than its hub."""
    turnaround_minutes: int = 60
    separation_minutes: int = 6
    transfer_minutes: int = 60
    max_transfers: int = 1
    min_flown_share: float = 0.75
    earth_radius_km: float = 6371.0
    daily_budget: float | None = None
    """A ceiling on the day's real cost. It outranks the floor and recapture."""
