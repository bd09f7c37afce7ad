"""The numbers that steer the fleet study. Efforts are shares of the `effort` setting."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SearchTuning:
    """How the search spends its plays."""

    effort: float = 0.025
    rounds: int = 12
    patience: int = 4
    """Rounds without a better fleet, after which it stops."""
    batch: int = 12
    """New fleets a round, or one for each kind and hub of the best fleet, if that is more."""
    leaders: int = 3
    """The best fleets, whose neighbours are tried."""
    plays: int = 3
    """How often a leader is played, each time from its own best plans."""
    shortfall_price: float = 4
    """Each point short of the target counts as so many per cent of the present bill."""
    front_rounds: int = 2
    """The rounds of taking one more aircraft away, for the cheap end of the front."""


@dataclass(frozen=True)
class Hopes:
    """What an untried move is expected to add to a fleet's score, as shares of the present bill."""

    drop: float = -0.015
    add: float = -0.003
    move: float = -0.003
    unlikeness: float = 0.01
    """The hope that is lost for each way in which an aircraft differs from the one that
    it replaces.
    """
    gap: float = 0.01
    """The most that an aircraft is missed if another takes its place."""
    worst: float = 0.05
    """The most that is held against a move, as it may do better in another fleet."""


@dataclass(frozen=True)
class TrialTuning:
    """How the best fleets are confirmed and stressed."""

    held_out_share: float = 0.3
    """The share of the flying days, at the end, that the search does not see."""
    effort: float = 0.1
    stress_effort: float = 0.03
    small_day: int = 100
    """Routes times aircraft. Below it every effort grows in proportion, as it costs little."""
    seeds: int = 3
    finalists: int = 3
    below_target: int = 4
    """Fleets on the front that miss the target, and are confirmed all the same."""
    least_step: float = 0.05
    """The share of its bill by which such a fleet must differ from the others."""
    second_looks: int = 3
    """How often a single change may unseat the best fleet."""
    look_days: int = 200
    """The days that such a look may plan."""
    seed_rounds: int = 2
    least_gain: float = 0.01
    """The share of the bill that such a change must promise. Less would be a tie."""
    near_best: float = 0.0025
    """If no fleet meets the target, a share this far below the best counts as the best."""
    demand_change: float = 0.2


SEARCH, HOPES, TRIALS = SearchTuning(), Hopes(), TrialTuning()
