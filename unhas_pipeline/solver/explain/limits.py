"""The limits that can keep a passenger on the ground, in the order of blame."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from unhas_pipeline.domain import logbook
from unhas_pipeline.domain.clock import MINUTES_PER_DAY
from unhas_pipeline.domain.demand import Window
from unhas_pipeline.domain.plan import Reason
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.rules import MAX_LEGS, MAX_TRANSFERS
from unhas_pipeline.solver.explain import blame, lifts
from unhas_pipeline.solver.explain.blame import Evidence
from unhas_pipeline.solver.explain.lifts import Lift
from unhas_pipeline.solver.tabu.probes import Question

_ENDLESS_NM = 1e6
_OUTAGES = 8
"""Up to this many grounded aircraft are tried one by one, and more in as many batches."""


@dataclass(frozen=True, eq=False)
class Limit:
    """A rule that can be the reason why passengers wait."""

    lift: Lift
    name: Callable[[Evidence], str]
    """Finishes the sentence "Held back by ..."."""
    reason: Reason | None = None
    """The reason that it gives, if it has its own."""
    beats_no_seats: bool = False
    """Whether it gives that reason even to a group that could fly with the fleet to itself."""
    is_setting: bool = False
    """If so the officer can lift it, and it is named before any that would help as well."""
    effort: int = 1
    """By how much a journey that needs it lifted is harder to find."""


def _setting(name: str, lifted: object, what: str, reason: Reason | None = None) -> Limit:
    def named(evidence: Evidence) -> str:
        return f"{what} ({name} = {getattr(evidence.problem.rules, name):.15g})"

    return Limit(lifts.part("rules", **{name: lifted}), named, reason, is_setting=True)


def _outage(names: Sequence[str]) -> Limit:
    def lift(question: Question) -> Question:
        network = question.problem.network
        outages = tuple(outage for outage in network.outages if outage.aircraft not in names)
        return lifts.part("network", grounded=network.grounded - {*names}, outages=outages)(
            question
        )

    def named(evidence: Evidence) -> str:
        return f"the grounding of {blame.listed({*names} & {*evidence.routes} or names)}"

    return Limit(lift, named, Reason.GROUNDED, beats_no_seats=True, is_setting=True)


def _own(lift: Lift, name: Callable[[Evidence], str], reason: Reason) -> Limit:
    return Limit(lift, name, reason, beats_no_seats=True)


def _rule(name: str, lifted: object, what: str, reason: Reason) -> Limit:
    return replace(_setting(name, lifted, what, reason), beats_no_seats=True)


def _service_limits() -> tuple[Limit, ...]:
    return (
        _own(
            lifts.airports(opens=0, closes=MINUTES_PER_DAY),
            blame.opening_hours,
            Reason.OPENING_HOURS,
        ),
        _own(
            lifts.part("network", unserved=frozenset()),
            lambda e: (
                f"the open_weekdays of {blame.listed(e.problem.network.unserved & blame.stops(e))}"
            ),
            Reason.NOT_SERVED,
        ),
        _own(lifts.airports(country=""), blame.customs, Reason.CUSTOMS),
    )


_PAYLOAD = _own(
    lifts.planes(payload_kg=None, useful_load_kg=None),
    lambda _: "the payload that the fuel leaves (payload_kg, useful_load_kg)",
    Reason.PAYLOAD,
)


TOGETHER = Limit(lifts.trips("asking", together=""), lambda _: "the wish to fly together")


OF_THE_FLEET = (
    Limit(lifts.planes(range_nm=_ENDLESS_NM), lambda _: "the range between refuellings (range_nm)"),
    Limit(lifts.planes(runway_m=0), blame.short_runways),
)
"""The limits that hold on any day."""


def _cargo_limits(problem: Problem) -> tuple[Limit, ...]:
    return (_PAYLOAD,) if any(request.pieces for request in problem.requests) else ()


def _lasting_limits(problem: Problem) -> Iterator[Limit]:
    """Give the limits of crews and maintenance, if they leave any aircraft less than a
    whole day.
    """
    if any(cap for _, cap in problem.allowances.values()):
        yield _own(lifts.no_crew_limits, partial(blame.hours, of_check=False), Reason.CREW_HOURS)
        yield _own(lifts.no_checks, partial(blame.hours, of_check=True), Reason.MAINTENANCE)
    for of_check in sorted(
        {each.limit is logbook.LimitKind.CHECK for each in problem.reserves.values()}
    ):
        reason = Reason.MAINTENANCE if of_check else Reason.CREW_HOURS
        lift = partial(lifts.no_reserves, of_check=of_check)
        name = partial(blame.reserves, of_check=of_check)
        yield _own(lift, name, reason)


def _field_limits() -> tuple[Limit, ...]:
    return (
        _PAYLOAD,
        _rule("max_detour_minutes", MINUTES_PER_DAY, "the limit on a journey", Reason.JOURNEY_TIME),
        _own(
            lifts.airports(transfers=True),
            lambda _: "the choice of airports with transfers = yes",
            Reason.TRANSFER_AIRPORT,
        ),
        *(
            replace(_rule(name, 24, what, Reason.CREW_HOURS), is_setting=False)
            for name, what in (
                ("max_block_hours", "the crew's flying hours"),
                ("max_duty_hours", "the crew's duty hours"),
            )
        ),
        _own(
            lifts.part("rules", daylight=False),
            lambda e: f"daylight (sunset_margin_minutes = {e.problem.rules.sunset_margin_minutes})",
            Reason.DAYLIGHT,
        ),
        _own(
            lifts.planes(reserve_minutes=0),
            lambda _: "the fuel reserve (reserve_minutes)",
            Reason.FUEL_RESERVE,
        ),
        _own(
            lifts.planes(overhead_minutes=0),
            lambda _: "the time for taxi, climb and approach (overhead_minutes)",
            Reason.BLOCK_TIME,
        ),
    )


def limits_of(problem: Problem) -> tuple[Limit, ...]:
    """List a day's limits. The first that binds gives the reason."""
    grounded = sorted(
        problem.network.grounded | {each.aircraft for each in problem.network.outages}
    )
    transfers = _setting(
        "max_transfers", MAX_TRANSFERS, "the limit on transfers", Reason.TRANSFER_LIMIT
    )
    return (
        *(_outage(grounded[n::_OUTAGES]) for n in range(min(len(grounded), _OUTAGES))),
        *_lasting_limits(problem),
        _rule("daily_budget", None, "the budget", Reason.OVER_BUDGET),
        _own(
            lifts.trips("groups", due=MINUTES_PER_DAY),
            lambda _: "an evacuation that must land promptly",
            Reason.EVACUATION,
        ),
        _own(lifts.trips("asking", checked_in=0), blame.check_in, Reason.CHECK_IN),
        _own(lifts.no_ground_limits, blame.ground_times, Reason.GROUND_TIME),
        Limit(
            lifts.trips("asking", pickup=Window(), delivery=Window()),
            blame.windows,
            Reason.TIME_WINDOW,
        ),
        Limit(
            lifts.part(
                "network",
                closed_airports=frozenset(),
                closed_legs=frozenset(),
                closed_to_types=frozenset(),
                shutdowns=(),
            ),
            blame.closures,
            Reason.CLOSED,
        ),
        Limit(lifts.no_schedule, lambda _: "the flights of the schedule", Reason.NOT_SCHEDULED),
        Limit(lifts.part("overrides", routes={}), blame.pinned_routes, Reason.OVERRIDE),
        Limit(
            lifts.part("overrides", transfer_airports=None),
            lambda _: "your choice of airports for changing aircraft",
            Reason.OVERRIDE,
        ),
        Limit(
            lifts.trips("groups", aircraft=None, leg=0),
            lambda _: "the seats that you chose",
            Reason.OVERRIDE,
        ),
        TOGETHER,
        _own(lifts.part("network", strip_limits=()), blame.strip_limits, Reason.STRIP_LIMIT),
        Limit(lifts.fleet(lifts.fit_for_hub), blame.short_hubs, Reason.HUB_UNUSABLE),
        *_service_limits(),
        *(_field_limits() if problem.rules.in_the_field else _cargo_limits(problem)),
        replace(transfers, effort=25),
        _setting("max_legs", MAX_LEGS, "the limit on legs"),
        _setting("max_hub_passes", MAX_LEGS, "the limit on hub passes"),
        _setting("max_landings", MAX_LEGS, "the limit on landings"),
        Limit(
            lifts.trips("groups", pickup=Window(), delivery=Window()),
            lambda _: "the times of other bookings",
        ),
        Limit(lifts.trips("groups", checked_in=0), lambda _: "the check-in of other passengers"),
        Limit(
            lifts.part("rules", day_opens=0, day_closes=MINUTES_PER_DAY),
            blame.flying_day,
            is_setting=True,
        ),
        _setting("time_step_minutes", 1, "the round times for take-offs"),
        Limit(lifts.no_notice, lambda _: "the notice that a crew needs"),
        _setting("separation_minutes", 0, "the separation of movements"),
        Limit(lifts.fresh_starts, lambda _: "where the aircraft are, and the time that is left"),
        *OF_THE_FLEET,
    )
