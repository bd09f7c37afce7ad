"""The numbers that steer the study for a budget. Money is in shares of the month's bill."""

from dataclasses import dataclass


@dataclass(frozen=True)
class BudgetTuning:
    """Harm is counted in days that a passenger is moved."""

    effort: float = 0.02
    full_effort: float = 0.05
    """The effort for changes that are played together, as the next step starts from those plans."""
    days: int = 14
    """The calendar days, from the first, that the search plays."""
    fleet_steps: int = 3
    steps: int = 24
    adjustments: int = 4
    """The least number of steps that are left for moving fewer, once the budget is reached."""
    steps_unconfirmed: int = 3
    """Near the budget. Far above it, twice as many."""
    doubt: float = 0.4
    """How far one confirmation is doubted, as the whole planner's own bills scatter."""
    cut: float = 0.03
    least_cut: float = 0.02
    """The least that a step aims to save. Less is lost in the scatter of the short search."""
    deeper_cut: float = 0.08
    """What one more step beyond the budget aims to save, for the curve."""
    drops: tuple[float, ...] = (0.03, 0.06, 0.09, 0.12, 0.18)
    """After that, whole strips go that are guessed to save each of these in turn."""
    changes: int = 22
    """How many changes of the timetable a step measures."""
    fleets: int = 2
    """How many changes of the fleet it measures. A step of fleets alone measures four
    times as many.
    """
    grave_harm: float = 1000
    """The harm of a passenger who is lost, or finds no seat, beyond the allowance."""
    money_harm: float = 3
    """The harm for each passenger that the whole budget stands for, to price a small gap to it."""
    allowance: float = 0.6
    """The share of what `target_share` lets wait that a choice may use. Other months vary."""
    few: int = 20
    """The number of passengers who are always within the allowance."""
    seat_reserve: float = 0.5
    """The search plays so many standard deviations of a route's count more than was booked."""
    last_variations: tuple[int, ...] = (101, 102)
    """The varied copies of the days on which the best service is played once more."""
    noise: float = 0.0007
    """What a change seems to save only as its days were searched once more."""
    unfound: float = 0.15
    """The share of a guessed saving, missed by the short search, that a longer one would find."""
    stalls: int = 4
    """The steps in a row that must save nothing gently before one may lose passengers."""
    foresight: float = 0.3
    """The most that a guarantee counts beyond what it adds to the bill now."""
    substitution: float = 0.4
    """How much of one type's unused guarantee the planner turns against another's extra hours."""
    reserve_errors: float = 0.5
    """The reserve in standard errors. It comes on top of the bill of varied weeks."""
    most_reserve: float = 0.025
    near: float = 0.012
    """How far above the budget an estimate is still worth pursuing."""
    landing: float = 0.08
    """An answer that loses too many should leave no more than this of the budget unused."""
    hope: float = 0.01
    """The unit of what an untried change of the fleet is taken to save."""


BUDGET = BudgetTuning()
