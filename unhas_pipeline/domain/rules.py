"""The rules that every plan obeys, and the sizes that the planner accepts."""

import math
from dataclasses import dataclass, field
from typing import Literal

from unhas_pipeline.domain import words

RuleSet = Literal["thesis", "field"]

MAX_AIRCRAFT = 250
MAX_AIRPORTS = 500
MAX_PASSENGERS = 10_000
"""New and carried-over passengers of one day."""
MAX_REQUEST_GROUPS = 1_500
"""Requests of one day that differ in route, time windows, urgency or spill penalty."""
MAX_PIECES = 10_000
"""New and carried-over pieces of cargo of one day."""
MAX_BLACKOUTS = 1024
MAX_LEGS = 10
MAX_TRANSFERS = 2
MAX_HORIZON_DAYS = 6
"""Flying days after today that `lookahead` may plan along with it."""
MAX_DAYS_AHEAD = 19
"""Flying days after today that are searched to learn what an aircraft's hours are needed for."""
DIRECT_KT = 180
"""The speed of the direct flight against which a journey's detour is measured."""


def direct_minutes(miles: float) -> int:
    """How long that flight takes, rounded up, but not for an error in the last digits."""
    return math.ceil(60 * miles / DIRECT_KT - 1e-9)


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
    rules: RuleSet = "thesis"
    """The field rules add block time, daylight, fuel, payload, crew, journey time and transfers."""
    timezone: str = "Africa/Juba"
    daylight: bool = True
    """No setting: it is lifted only to learn what daylight costs."""
    sunset_margin_minutes: int = 60
    passenger_kg: float = 100.0
    max_block_hours: float = 8.0
    max_duty_hours: float = 12.0
    max_week_hours: float = 34.0
    max_month_hours: float = 120.0
    """The limits on a week and on a calendar month are for each of an aircraft's crews."""
    max_detour_minutes: int = 240
    """How much longer than the great circle at `DIRECT_KT` a passenger's journey may take."""
    evacuation_slack_minutes: int = 30
    max_seats_per_organisation: int | None = None
    """On a route that is short of seats, an organisation's passengers beyond this come last."""
    time_step_minutes: int = 1
    """Planned take-offs fall on its multiples."""
    hour_price: float = 0.0
    transfer_price: float = 0.0
    """The prices of a passenger's hour on the way and of a change of aircraft only steer
    the search.
    """
    currency: str = field(default="", compare=False)
    """It is only shown, so it makes no plan wrong."""

    def money(self, amount: float, *, signed: bool = False) -> str:
        """An amount with its currency."""
        return words.money(amount, self.currency, signed=signed)

    @property
    def in_the_field(self) -> bool:
        """Whether the field rules bind."""
        return self.rules == "field"

    @property
    def prices_service(self) -> bool:
        """Whether passengers' time or transfers have a price."""
        return self.hour_price > 0 or self.transfer_price > 0
