"""The numbers that steer the design of a weekly schedule."""

from dataclasses import dataclass


@dataclass(frozen=True)
class WeeklyTuning:
    """Efforts are shares of the `effort` setting."""

    levels: tuple[float, ...] = (0.0, 0.15, 0.3, 0.6)
    """A draft is planned for each route's mean count, and so many standard deviations more."""
    seeds: int = 4
    """The drafts for each of those."""
    draft_effort: float = 0.15
    adding_effort: float = 0.04
    free_effort: float = 0.15
    adding_level: float = 1.0
    screening: tuple[int, ...] = (0, 1, 2)
    confirming: tuple[int, ...] = (3, 4, 5)
    judging: tuple[int, ...] = (6, 7)
    """The variations of the days that each stage plays. 0 stands for the days as booked."""
    finalists: int = 4
    """The drafts of a weekday that are confirmed."""
    rounds: int = 2
    changes: int = 6
    """The single changes that a round tries on each weekday. Small networks get more rounds."""
    most_rounds: int = 5
    fares: tuple[float, ...] = (1.0, 1.5, 2.0, 2.5, 3.0, 4.0)
    """A passenger left behind costs the first of these many fares that reaches `share`."""
    share: float = 0.965
    """The aim, as a share of those whom free planning flies. Each further point costs about 3%."""
    many: float = 0.02
    """A change that flies this share more of a day's passengers is no chance result."""
    least_gain: float = 0.003
    """The share of a day's cost that a single change must gain."""
    least_gain_of_new_day: float = 0.02
    """The least gain for giving up a weekday of the present schedule, whose times people know."""
    step_minutes: int = 5
    weeks_of_sun: int = 8
    """For how many weeks after the days studied the times stay in daylight."""


WEEKLY = WeeklyTuning()
