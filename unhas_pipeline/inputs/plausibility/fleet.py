"""What is unlikely in the fleet: its figures, its hubs, and whether it suits the requests."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from unhas_pipeline.domain.demand import Request
from unhas_pipeline.domain.network import Aircraft, Airport
from unhas_pipeline.domain.rules import Rules
from unhas_pipeline.inputs import files
from unhas_pipeline.inputs.cells.prices import USUAL_PER_HOUR, USUAL_PER_MILE
from unhas_pipeline.inputs.faults import Fault
from unhas_pipeline.inputs.folder import DataFolder
from unhas_pipeline.inputs.network.airports_fleet import USUAL_KNOTS, USUAL_MILES, Lease
from unhas_pipeline.inputs.network.field_columns import (
    USUAL_FLOW,
    USUAL_LOAD,
    USUAL_OVERHEAD,
    USUAL_RESERVE,
)
from unhas_pipeline.inputs.plausibility.airports import odd_runway
from unhas_pipeline.inputs.tables.examples import is_example

_LONGEST_TAKE_OFF_M = 4000
_HARD_CURRENCIES = ("", "usd", "eur", "gbp", "chf")
_MOST_KG_A_SEAT, _FEWEST_SEATS = 250, 9
"""A payload in pounds often exceeds this. An aircraft with fewer seats may be a freighter."""


def of_fleet(folder: DataFolder, day: date | None = None) -> list[Fault]:
    """Unlikely figures and unfit hubs, of the aircraft of one day or else of all."""
    leases = [lease for lease in folder.leases if day is None or day in lease.period]
    found = _of_leases(folder, files.named(folder.path, "fleet"), leases)
    path, airports = files.named(folder.path, "airports"), {a.code: a for a in folder.airports}
    for code in sorted({lease.aircraft.hub for lease in leases}):
        if not airports[code].refuel:
            cause = "is not marked refuel, but a hub counts as having fuel for its own aircraft"
            found.append(Fault(path, folder.airport_rows[code], f"{code} {cause}"))
    return found


def of_offers(folder: DataFolder, path: Path | None = None) -> list[Fault]:
    """Warn of unlikely values in the offers.

    One without a hub is judged at the present hub that suits it best.
    """
    hubs = {lease.aircraft.hub for lease in folder.leases}
    longest = max((a for a in folder.airports if a.code in hubs), key=lambda a: a.runway_m).code
    leases = [
        replace(lease, aircraft=replace(lease.aircraft, hub=lease.aircraft.hub or longest))
        for lease in folder.offers(path)
    ]
    return _of_leases(folder, path or files.named(folder.path, "offers"), leases)


def _of_leases(folder: DataFolder, path: Path, leases: Sequence[Lease]) -> list[Fault]:
    airports = {airport.code: airport for airport in folder.airports}
    return [
        Fault(path, lease.period.row, f"{lease.aircraft.name} {cause}")
        for lease in leases
        for cause in (
            *_odd_figures(lease, airports[lease.aircraft.hub]),
            *_odd_limits(lease.aircraft, folder.settings.rules),
        )
    ]


def _odd_figures(lease: Lease, hub: Airport) -> Iterator[str]:
    plane = lease.aircraft
    if is_example(plane.name) and not is_example(hub.code):
        yield "has the example's name, but is planned with; rename it, or list your own aircraft"
    if hub.runway_m < plane.runway_m:
        yield (
            f"cannot fly at all: it needs a runway of {plane.runway_m:,.0f} m, "
            f"and its hub {hub.code} has {hub.runway_m:,.0f} m"
        )
    if cause := odd_runway(plane.runway_m, _LONGEST_TAKE_OFF_M):
        yield f"needs a runway of {cause}"
    figures: list[tuple[str, float, tuple[float, float], str]] = [
        ("speed_kt", plane.speed_kt, USUAL_KNOTS, "knots"),
        ("range_nm", plane.range_nm, USUAL_MILES, "nautical miles"),
        ("overhead_minutes", plane.overhead_minutes, USUAL_OVERHEAD, "minutes"),
        ("reserve_minutes", plane.reserve_minutes, USUAL_RESERVE, "minutes"),
        ("payload_kg", plane.payload_kg or 0, USUAL_LOAD, "kilograms"),
        ("useful_load_kg", plane.useful_load_kg or 0, USUAL_LOAD, "kilograms"),
        ("fuel_kg_per_hour", plane.fuel_kg_per_hour or 0, USUAL_FLOW, "kilograms an hour"),
    ]
    if lease.currency in _HARD_CURRENCIES:
        figures += [
            ("cost_per_nm", plane.cost_per_nm, USUAL_PER_MILE, "money for a nautical mile"),
            ("extra_hour_rate", plane.extra_hour_rate or 0, USUAL_PER_HOUR, "money an hour"),
            ("fuel_cost_per_hour", plane.fuel_cost_per_hour, USUAL_PER_HOUR, "money an hour"),
        ]
    for name, value, (least, most), unit in figures:
        if value and not least <= value <= most:
            yield (
                f"has {name} {value:,g}, outside the usual {least:,} to {most:,}; "
                f"if it is not in {unit}, give its unit in the heading"
            )


def _odd_limits(plane: Aircraft, rules: Rules) -> Iterator[str]:
    """Figures of the field rules that do not go well together."""
    payload, useful = plane.payload_kg, plane.useful_load_kg
    if payload and useful and payload > useful:
        yield "has payload_kg above useful_load_kg, which is payload and fuel; are they swapped?"
    if payload and payload > _MOST_KG_A_SEAT * plane.seats and plane.seats >= _FEWEST_SEATS:
        yield f"has {payload / plane.seats:,.0f} kg of payload for each seat; is it in kilograms?"
    if not rules.in_the_field:
        return
    if plane.fuel_kg_per_hour and not useful:
        yield "has fuel_kg_per_hour, which limits nothing without useful_load_kg"
    endurance = 60 * plane.range_nm / plane.speed_kt
    if plane.reserve_minutes + plane.overhead_minutes >= endurance:
        yield (
            f"cannot fly at all: its range lasts {endurance:.0f} minutes, "
            "which reserve_minutes and overhead_minutes use up"
        )


def of_payloads(
    folder: DataFolder, requests: Sequence[Request], day: date | None = None
) -> list[Fault]:
    """Where weight counts, a note on the aircraft that have no limit to it."""
    if not (folder.settings.rules.in_the_field or any(request.pieces for request in requests)):
        return []
    fleet = (lease.aircraft for lease in folder.leases if day is None or day in lease.period)
    names = [a.name for a in fleet if a.payload_kg is None and a.useful_load_kg is None]
    cause = f"without payload_kg or useful_load_kg, any weight may go on {', '.join(names)}"
    return [Fault(files.named(folder.path, "fleet"), None, cause, harmless=True)] if names else []
