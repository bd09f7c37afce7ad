"""Values that can be read and planned with, but are unlikely to be what was meant."""

from unhas_pipeline.inputs.plausibility.airports import of_airports, of_clock
from unhas_pipeline.inputs.plausibility.bookings import of_bookings
from unhas_pipeline.inputs.plausibility.days import of_dates, of_days
from unhas_pipeline.inputs.plausibility.fleet import of_fleet, of_offers, of_payloads

__all__ = [
    "of_airports",
    "of_bookings",
    "of_clock",
    "of_dates",
    "of_days",
    "of_fleet",
    "of_offers",
    "of_payloads",
]
