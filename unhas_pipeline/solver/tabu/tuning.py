"""The numbers that steer the population of walks. Those inside a walk stand beside its code.

Work is counted in the units of `effort.py`, and tolerances in typical legs, first and last.
"""

from dataclasses import dataclass

Tolerance = tuple[float, float]


@dataclass(frozen=True)
class StemTuning:
    """How the stem founds and breeds its population."""

    founding_share: float = 0.2
    """The founding walks' share of the work on a standard day. Larger days give them more."""
    most_founding_share: float = 0.5
    founder_work: float = 1.5e6
    founder_tolerance: Tolerance = (0.5, 0.03)
    start_tolerance: Tolerance = (0.1, 0.03)
    """The tolerance of the short walk that each given start gets, however little time there is."""
    places_per_root: float = 2.6
    """A large budget's population is this many times the root of the founders that it affords."""
    child_work: float = 2.8e5
    child_growth: float = 0.25
    """The power of an instance's size by which a child's work outgrows it."""
    least_children: int = 24
    brood: int = 8
    child_tolerances: tuple[Tolerance, ...] = (
        (0.05, 0.025),
        (0.1, 0.025),
        (0.16, 0.03),
        (0.28, 0.03),
    )
    price_factors: tuple[float, ...] = (0.6, 1.0, 1.0, 2.0)
    """One of these scales the prices that a child inherits."""
    parent_bias: float = 1.5
    """Above 1, better members are parents more often."""
    recombining_chance: float = 0.75
    first_margin: float = 0.25
    """The share of its legs in which a member must at first differ from every better one."""
    margin_decay: float = 1.1
    """Above 1, the margin is gone before the last brood."""


@dataclass(frozen=True)
class FocusTuning:
    """How a walk is held to some of the aircraft."""

    chance: float = 0.5
    flying: tuple[int, ...] = (3, 4, 4, 5)
    """How many that fly it takes, on a day of standard size."""
    idle_chance: float = 0.6
    """The chance that the cheapest idle aircraft of a kind joins them."""
    noise: float = 0.7
    """The spread of the logarithm by which the gaps between routes are misjudged."""
    margin: float = 0.3
    """The share of the usual gap that is added to each, so that no route is always the nearest."""
    tolerances: tuple[Tolerance, ...] = ((0.1, 0.04), (0.13, 0.06), (0.18, 0.03))


@dataclass(frozen=True)
class BranchTuning:
    """How the branches spread over the front."""

    work: float = 2.5e5
    least_waves: int = 3
    target_growth: float = 1.5
    """Targets lie ever further apart, which puts most of the effort near the least spillage."""
    near_targets: int = 7
    far_every: int = 3
    """The targets after so many, which hardly anyone picks, take turns to join a wave."""
    return_chance: float = 0.4
    """The chance that a walk comes back from a greater spillage instead of following a price."""
    return_fares: float = 10
    """The price of a waiting passenger on such a walk."""
    recombining_chance: float = 0.5
    opening_fares: float = 3
    """The price of a waiting passenger while the front has no slope to take it from."""
    tolerances: tuple[Tolerance, ...] = ((0.08, 0.025), (0.15, 0.03), (0.3, 0.03))


@dataclass(frozen=True)
class QuickTuning:
    """How a quick search spends its work."""

    waves: tuple[tuple[Tolerance, ...], ...] = (
        ((0.3, 0.03), (0.15, 0.03)),
        ((0.1, 0.03), (0.1, 0.03)),
    )
    """The walks of each wave, which start from the best plan so far."""
    least_work: float = 2e4
    """The least work of one walk."""


@dataclass(frozen=True)
class DayTuning:
    """How a day's work is shared out."""

    stem_share: float = 0.7
    branch_share: float = 0.27
    polish_share: float = 0.03
    front_share: float = 0.5
    horizon_share: float = 0.36
    """Under `lookahead`: the shares of their usual work that today's front and the horizon get."""
    keeping_share: float = 0.15
    """The share of the usual work for a day that starts from its published plan."""
    other_ways_share: float = 0.7
    """The share of that for the plan that disturbs nobody, and again for the cheapest plan."""
    steps_reseated: int = 4
    """How many steps near the least spillage the MILP tries to fill further than the search did."""
    alternative_work: float = 3e5
    alternative_tolerance: Tolerance = (0.1, 0.02)
    taking_in_share: float = 0.1
    """The most of the stem's work that goes to trying each waiting group by itself."""
    least_taking_in_walks: int = 16
    taking_in_tolerance: Tolerance = (1, 0.05)


@dataclass(frozen=True)
class ForesightTuning:
    """How much is searched to learn whether today's flying takes hours that later days need."""

    first_work: float = 6e4
    """The work of each of the first walks, for a standard day. It doubles while anybody waits."""
    least_work: float = 3e4
    waves: int = 4
    tolerance: Tolerance = (0.3, 0.03)
    share_with_today: float = 0.08
    share_without_today: float = 0.03
    """The shares of the usual work for all the days together, and for the later ones once more."""
    least_day_work: float = 8e5
    """The least work for each day, in each of those two searches."""
    delay_legs: float = 8
    """What a day of one passenger's waiting counts for in these searches, in typical legs."""
    never_days: float = 3
    """The days of waiting that a walk counts for one who flies on none of the days searched."""
    strides: tuple[float, ...] = (1, 200)
    """The factors on the tolerances of their populations."""
    scatter: float = 0.15
    """On standard days, a gain below this share may be chance, and is not worth a dearer day."""
    time_share: float = 0.25
    """The share of a time limit for these searches, and again for the second plan of the day."""


@dataclass(frozen=True)
class ScheduledTuning:
    """How much is searched on a day that has a schedule."""

    extra_share: float = 0.05
    least_probes: int = 40
    """The flights that must be added get that share of the work, and at least this many
    probes' worth.
    """
    free_share: float = 0.05
    """The share of the usual work for learning what the day would cost without the schedule."""
    small_day: int = 500
    """Requests times aircraft. A smaller day gets a larger share, as its usual work is little."""
    offer_work: float = 1.5e5
    offer_tolerance: Tolerance = (0.5, 0.03)
    most_asking: int = 16
    """The waiting groups for which an offer is sought."""
    most_offers: int = 8


STEM, FOCUS, BRANCHES, DAY = StemTuning(), FocusTuning(), BranchTuning(), DayTuning()
QUICK, FORESIGHT, SCHEDULED = QuickTuning(), ForesightTuning(), ScheduledTuning()
