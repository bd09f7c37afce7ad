"""What an aircraft's block time, reserve and weights come to under a day's rules."""

import math
from dataclasses import replace
from typing import NamedTuple

from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.rules import Rules

_SLACK_NM = 1e-9


class PayloadTerms(NamedTuple):
    """The terms of `capacity.payload_kg`. Fuel weighs the same under any rules."""

    most_kg: float
    lift_kg: float
    """The useful load less the reserve's fuel."""
    kg_per_nm: float
    kg_per_leg: float


def weights_of(aircraft: Aircraft) -> PayloadTerms:
    """Give an aircraft's weights. A limit that it lacks is infinite."""
    most, useful = (
        math.inf if kg is None else kg for kg in (aircraft.payload_kg, aircraft.useful_load_kg)
    )
    per_hour = aircraft.fuel_kg_per_hour or 0.0
    return PayloadTerms(
        most_kg=most,
        lift_kg=useful - per_hour * aircraft.reserve_minutes / 60,
        kg_per_nm=per_hour / aircraft.speed_kt,
        kg_per_leg=per_hour * aircraft.overhead_minutes / 60,
    )


def overhead_minutes(rules: Rules, aircraft: Aircraft) -> int:
    """What each leg takes beyond its cruise."""
    return aircraft.overhead_minutes if rules.in_the_field else 0


def reach_nm(rules: Rules, aircraft: Aircraft) -> float:
    """The block miles between refuellings that the tanks hold and the empty aircraft lifts."""
    if not rules.in_the_field:
        return aircraft.range_nm
    weights = weights_of(aircraft)
    lifted = weights.lift_kg / weights.kg_per_nm if weights.kg_per_nm else math.inf
    reserve = aircraft.reserve_minutes * aircraft.speed_kt / 60
    return min(aircraft.range_nm - reserve, lifted) + _SLACK_NM


def unliftable_nm(rules: Rules, aircraft: Aircraft) -> float:
    """The block miles of fuel that its tanks hold, but that it cannot lift even when empty."""
    in_tanks = reach_nm(rules, replace(aircraft, useful_load_kg=None))
    return in_tanks - reach_nm(rules, aircraft)
