"""How many fit on a leg. The search compiles these functions, so they are plain arithmetic."""

MANY = 30_000
_SLACK_KG = 1e-7


def payload_kg(most_kg: float, lift_kg: float, fuel_kg: float) -> float:
    """What a leg may carry, given the fuel that it needs to its next refuelling."""
    return min(most_kg, lift_kg - fuel_kg)


def how_many_fit(
    free_seats: int, free_kg: float, each_kg: float, is_cargo: bool, weighed: bool
) -> int:
    """The pieces or passengers that a leg can still take.

    Passengers are `weighed` under the field rules, and under any rules on a leg with cargo.
    """
    by_weight = int(min(max(free_kg + _SLACK_KG, 0.0) / each_kg, MANY))
    if is_cargo:
        return by_weight
    return min(free_seats, by_weight) if weighed else free_seats
