"""Planning a day that has a schedule.

The taskings are chosen first. Their legs are then due, and the search adds only what it may.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from unhas_pipeline.domain.demand import Window
from unhas_pipeline.domain.logbook import Reserve
from unhas_pipeline.domain.options import Options, Selection
from unhas_pipeline.domain.outcome import Outcome
from unhas_pipeline.domain.plan import Flight, Plan, Reason
from unhas_pipeline.domain.problem import ComingDay, Problem
from unhas_pipeline.domain.weekly import Call, Rotation
from unhas_pipeline.solver.day.caps import reserves_for
from unhas_pipeline.solver.day.due import due_positions
from unhas_pipeline.solver.day.groups import Group, group_requests, spare_cargo
from unhas_pipeline.solver.day.reach import split_by_reach
from unhas_pipeline.solver.day.routes import lay_out_route
from unhas_pipeline.solver.day.schedule import Schedule
from unhas_pipeline.solver.day.standing import required_routes
from unhas_pipeline.solver.day.trips import Rank
from unhas_pipeline.solver.explain.outcomes import finish
from unhas_pipeline.solver.horizon.coming import problems_after
from unhas_pipeline.solver.milp.engine import Engine
from unhas_pipeline.solver.tabu.conversions import candidate_from, layout_like, schedule_of
from unhas_pipeline.solver.tabu.day_search import DaySearch
from unhas_pipeline.solver.tabu.effort import work_for
from unhas_pipeline.solver.tabu.evacuations import with_deadlines
from unhas_pipeline.solver.tabu.instance import build_instance
from unhas_pipeline.solver.tabu.probes import probe_work
from unhas_pipeline.solver.tabu.starts import kept_intention, layout_from
from unhas_pipeline.solver.tabu.stem import grow_stems
from unhas_pipeline.solver.tabu.tuning import SCHEDULED
from unhas_pipeline.solver.tabu.walks import Walks
from unhas_pipeline.solver.weekly.assigning import Assigner
from unhas_pipeline.solver.weekly.offers import offers_for
from unhas_pipeline.solver.weekly.roster import Roster
from unhas_pipeline.solver.weekly.taskings import Tasking
from unhas_pipeline.solver.weekly.telling import notices_of, why_left

FreeSearch = Callable[[Problem, Options], Outcome]
_SELECTION = "schedule"


def plan_scheduled(
    problem: Problem, options: Options, ahead: Sequence[ComingDay], search: FreeSearch
) -> Outcome:
    """`search` plans a day in which some legs are due. The schedule gives way to an evacuation."""
    options, reserves = replace(options, method="tabu"), _reserves(problem, ahead)
    hopeful, _ = split_by_reach(problem, group_requests(problem))
    groups, alone = with_deadlines(Walks(options.seed), problem, hopeful)
    if alone is None:
        return _TaskedDay(problem, options, reserves).plan(search)
    urgent = {n: g for n, g in enumerate(groups) if g.trip.rank >= Rank.EVACUATION_CARGO}
    due = {name: group.trip.due for group in urgent.values() for name in group.requests}
    requests = tuple(
        replace(r, delivery=Window(r.delivery.earliest, min(r.delivery.latest, due[r.request_id])))
        if r.request_id in due
        else r
        for r in problem.requests
    )
    prompt = replace(problem, requests=requests)
    outcome = _TaskedDay(prompt, options, {}).plan(search)
    left = outcome.plan.waiting + outcome.plan.waiting_pieces
    if sum(left[name] for name in due) > sum(alone.waiting(groups)[n] for n in urgent):
        return _TaskedDay(prompt, options, {}, _missions(problem, alone)).plan(search)
    return outcome


def _missions(problem: Problem, evacuating: Schedule) -> list[Rotation]:
    """The flights of a plan for the evacuations alone."""
    names = {name for name, _ in evacuating.loaded_legs} - problem.overrides.routes.keys()
    return [
        Rotation.of("", name, route, [evacuating.departures[name, n] for n in range(1, len(route))])
        for name, route in evacuating.routes.items()
        if name in names
    ]


def _reserves(problem: Problem, ahead: Sequence[ComingDay]) -> dict[str, Reserve]:
    """What each aircraft may fly today, if it is to fly its rotations of the coming days."""
    later, minutes = problems_after(problem, ahead), []
    for day, coming in zip(later, ahead, strict=True):
        minutes.append(Counter[str]())
        for each in (r for r in coming.rotations if r.aircraft in day.network.aircraft):
            legs = lay_out_route(day, day.network.aircraft[each.aircraft], each.route)
            minutes[-1][each.aircraft] += sum(leg.minutes for leg in legs)
    return reserves_for([problem, *later], minutes)


class _TaskedDay:
    """A day whose taskings are chosen."""

    def __init__(
        self,
        problem: Problem,
        options: Options,
        reserves: Mapping[str, Reserve],
        missions: Sequence[Rotation] = (),
    ) -> None:
        kept = problem.keep if problem.keep and not options.cheapest else Plan()
        self._options, self._roster = options, Roster(problem, kept, missions)
        groups = (*group_requests(problem), *spare_cargo(problem))
        chosen = Assigner(self._roster, groups, Engine(options.solver), kept, reserves).assign()
        self._has_routing = {
            g.trip for g, has in zip(groups, chosen.has_routing, strict=True) if has
        }
        self._taskings = {tasking.aircraft.name: tasking for tasking in chosen.taskings}
        self._problem = _with_taskings(problem, self._taskings)
        self._reserves = {
            name: each._replace(minutes=max(each.minutes, self._minutes_of(name)))
            for name, each in reserves.items()
        }

    def plan(self, free_search: FreeSearch) -> Outcome:
        """Seat the passengers, with any flights that may be added."""
        options, schedule = self._options, self._problem.schedule
        if schedule and schedule.extra_flights == "free":
            if options.selection.rule == "lookahead":
                options = replace(options, selection=Selection("all"))
            is_pressed = any(g.trip.rank >= Rank.PLACED for g in group_requests(self._problem))
            day = replace(self._problem, reserves={} if is_pressed else self._reserves)
            outcome = free_search(day, options)
        else:
            outcome = self._as_scheduled()
        plan = replace(
            outcome.plan, flights=tuple(map(self._labelled(outcome.plan), outcome.plan.flights))
        )
        outcome = notices_of(self._roster, plan).added_to(replace(outcome, plan=plan))
        if not (options.explains and options.offers):
            return outcome
        day = replace(self._roster.problem, reserves=self._reserves)
        return replace(outcome, offers=offers_for(day, options, plan, self._taskings))

    def _as_scheduled(self) -> Outcome:
        problem, roster = self._problem, self._roster
        search = DaySearch(problem, self._options, lambda _: None, prompt=False)
        search.offer_routes(required_routes(problem))
        _add_what_must_fly(search, self._options.effort)
        outcome = finish(
            search,
            search.front[0],
            "keep" if problem.keep else _SELECTION,
            why_of=lambda group: why_left(roster, group.trip, group.trip in self._has_routing),
        )
        cargo = (
            replace(each, reason=Reason.NOT_SCHEDULED) if each.reason == Reason.NO_FLIGHT else each
            for each in outcome.plan.cargo_left
        )
        plan = replace(outcome.plan, cargo_left=tuple(cargo))
        return replace(outcome, plan=plan, effort=self._options.effort)

    def _minutes_of(self, name: str) -> int:
        start = self._problem.start(self._problem.network.aircraft[name])
        return start.block_minutes + (self._taskings[name].minutes if name in self._taskings else 0)

    def _labelled(self, plan: Plan) -> Callable[[Flight], Flight]:
        """Gives a flight the number of the rotation that it is a leg of."""
        calls: dict[tuple[str, int], Call] = {}
        for name, tasking in self._taskings.items():
            route = plan.routes[name]
            positions = due_positions(tasking.due, route) or ()
            for sector, leg, position in zip(tasking.sectors, tasking.legs, positions, strict=True):
                calls[name, position + 1] = sector.call
                if route[position + 1] != leg.destination:
                    calls[name, position + 2] = Call("", flight=sector.call.flight)

        def label(flight: Flight) -> Flight:
            call = calls.get((flight.aircraft, flight.leg), Call(""))
            return replace(flight, rotation=call.flight, call=call.number * bool(call.flight))

        return label


def _with_taskings(problem: Problem, taskings: Mapping[str, Tasking]) -> Problem:
    """The day on which their legs are due. An aircraft that ends it away gets no others."""
    routes = dict.fromkeys(problem.parked - taskings.keys(), ()) | dict(problem.overrides.routes)
    departures, nights, due = dict(problem.overrides.departures), set(), {}
    for name, tasking in taskings.items():
        times = dict(enumerate(tasking.times, start=1))
        if name in routes:
            own = {n: at for n, at in times.items() if tasking.sectors[n - 1].call.flight}
            departures[name] = {**own, **departures.get(name, {})}
        elif tasking.route[-1] != tasking.aircraft.hub:
            routes[name], departures[name] = tasking.route, times
            nights.add((tasking.route[-1], name))
        else:
            due[name] = tasking.due
    return replace(
        problem,
        network=replace(problem.network, night_stops=problem.network.night_stops | nights),
        overrides=replace(problem.overrides, routes=routes, departures=departures),
        due=due,
    )


def _add_what_must_fly(search: DaySearch, effort: float) -> None:
    """Flights for evacuations and overrides, and those that bring an aircraft home."""
    problem, groups, base = search.problem, search.instance.groups, search.front[0]

    def must_fly(group: Group) -> bool:
        is_ordered = group.trip.aircraft or problem.overrides.must_fly.intersection(group.requests)
        return bool(is_ordered) or group.trip.rank >= Rank.EVACUATION_CARGO

    everyone = search.instance.group_records["passengers"]
    demand = np.where([must_fly(group) for group in groups], everyone, everyone - base.waiting)
    tasked = required_routes(problem).keys()
    is_away = any(
        a.name not in tasked and problem.start(a).place != a.hub for a in search.instance.fleet
    )
    if not is_away and np.all(demand == everyone - base.waiting):
        return
    unpriced = replace(problem, rules=replace(problem.rules, hour_price=0.0, transfer_price=0.0))
    instance = build_instance([unpriced], groups)
    prices = instance.group_records["top_price"]
    starts = [layout_like(instance, schedule_of(search.instance, base), prices)]
    starts += [layout_from(instance, kept_intention(problem))] * bool(problem.keep)
    work = max(
        work_for(instance, SCHEDULED.extra_share * effort),
        SCHEDULED.least_probes * probe_work(problem),
    )
    for found in grow_stems(search.walks, instance, starts, work, demand)[:1]:
        search.front = [candidate_from(search.instance, schedule_of(instance, found))]
        search.fill(search.front[0])
