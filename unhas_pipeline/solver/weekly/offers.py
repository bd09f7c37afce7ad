"""The added stops, added flights and other aircraft that a scheduled day could have."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from unhas_pipeline.checker.plans import plan_faults
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.options import Options
from unhas_pipeline.domain.outcome import Offer
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import Flight, Plan, Reason
from unhas_pipeline.domain.prices import BillForecast
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.weekly import DueLeg
from unhas_pipeline.solver.day.due import due_positions
from unhas_pipeline.solver.day.groups import group_requests, spare_cargo
from unhas_pipeline.solver.day.schedule import Schedule
from unhas_pipeline.solver.day.trips import Rank
from unhas_pipeline.solver.explain.naming import name_plan
from unhas_pipeline.solver.seating.carrying_on import schedule_like
from unhas_pipeline.solver.seating.free_seats import with_free_seats_taken
from unhas_pipeline.solver.tabu.conversions import layout_like, schedule_of
from unhas_pipeline.solver.tabu.instance import build_instance
from unhas_pipeline.solver.tabu.tuning import SCHEDULED
from unhas_pipeline.solver.tabu.walks import Walk, Walks
from unhas_pipeline.solver.weekly.taskings import Tasker, Tasking


def offers_for(
    problem: Problem, options: Options, plan: Plan, taskings: Mapping[str, Tasking]
) -> tuple[Offer, ...]:
    """List the offers that carry people, the cheapest for each first, and then those that
    save money.
    """
    market = _Offers(problem, plan, taskings)
    is_free = problem.schedule is not None and problem.schedule.extra_flights == "free"
    found = [*market.other_aircraft(), *(() if is_free else market.added_flying(options.seed))]
    asked = {request.request_id for request in problem.requests if request.promise == "asked"}
    carrying = sorted(
        (offer for offer in found if offer.carries or offer.cargo_kg),
        key=lambda o: (asked.isdisjoint(o.carries), o.cost / max(sum(o.carries.values()), 0.5)),
    )
    useful: list[Offer] = []
    for offer in carrying:
        if not any(_outdoes(other, offer) for other in useful):
            useful.append(offer)
    saving = sorted(
        (o for o in found if o not in carrying and o.cost < -1 and o.bill <= 0.5),
        key=lambda offer: offer.cost,
    )
    relieved = {next(n for n, r in o.overrides.routes.items() if not r): o for o in saving[::-1]}
    best = sorted(relieved.values(), key=lambda offer: offer.cost)
    return (*useful[: SCHEDULED.most_offers], *best[: SCHEDULED.most_offers // 2])


def _outdoes(one: Offer, other: Offer) -> bool:
    carries_all = all(one.carries.get(name, 0) >= n for name, n in other.carries.items())
    return carries_all and one.cargo_kg >= other.cargo_kg and one.cost <= other.cost + 0.01


class _Offers:
    """Every leg of the plan is due, so an offer changes no time that anybody has."""

    def __init__(self, problem: Problem, plan: Plan, taskings: Mapping[str, Tasking]) -> None:
        self._plan, self._taskings, self._given = plan, taskings, problem
        self._flights = {n: [f for f in plan.flights if f.aircraft == n] for n in plan.routes}
        promised = {
            (c.flight, c.number) for r in problem.rotations for c in r.calls if c.minute is None
        }
        due = {
            name: tuple(
                DueLeg(
                    f.origin,
                    f.destination,
                    f.departure,
                    bool(f.call) and (f.rotation, f.call) not in promised,
                )
                for f in flights
            )
            for name, flights in self._flights.items()
        }
        hubs = {aircraft.name: aircraft.hub for aircraft in problem.network.fleet}
        nights = frozenset((r[-1], name) for name, r in plan.routes.items() if r[-1] != hubs[name])
        staying = {*problem.parked, *(n for n, r in problem.overrides.routes.items() if not r)}
        self._problem = replace(
            problem,
            network=replace(problem.network, night_stops=nights),
            overrides=replace(
                problem.overrides, routes=dict.fromkeys(staying - due.keys(), ()), departures={}
            ),
            due=due,
            keep=plan,
        )
        self._searched = group_requests(self._problem)
        self._groups = (*self._searched, *spare_cargo(problem))
        self._forecast = BillForecast(problem, plan.routes)

    def added_flying(self, seed: int) -> Iterator[Offer]:
        """Offer the cheapest way found to fly each of the largest groups that wait."""
        problem, groups = replace(self._problem, keep=None), self._searched
        base = schedule_like(problem, groups, self._plan)
        waiting = np.array(base.waiting(groups) if base else [])
        asking = [n for n in np.argsort(-waiting, kind="stable") if waiting[n]]
        asking = [n for n in asking if groups[n].trip.is_served(problem)]
        asking.sort(key=lambda n: (groups[n].trip.rank != Rank.ASKING, -groups[n].trip.rank))
        del asking[SCHEDULED.most_asking :]
        if base is None or not asking or not problem.network.available:
            return
        instance = build_instance([problem], groups)
        everyone = instance.group_records["passengers"]
        start = layout_like(instance, base, instance.group_records["top_price"])
        demands = [
            np.where(np.arange(len(groups)) == n, everyone, everyone - waiting) for n in asking
        ]
        tasks = [
            Walk(instance, start, SCHEDULED.offer_work, SCHEDULED.offer_tolerance, demand=demand)
            for demand in demands
        ]
        for candidates in Walks(seed).run(tasks):
            for each in [each for each in candidates if np.all(each.waiting <= waiting)][:1]:
                schedule = schedule_of(instance, each)
                changed = [n for n, r in schedule.routes.items() if r != self._plan.routes.get(n)]
                text = ", and ".join(self._addition(name, schedule) for name in changed)
                yield from self._offer(problem, schedule, changed, text)

    def other_aircraft(self) -> Iterator[Offer]:
        """An idle aircraft in the place of one that flies only rotations, at the same times."""
        problem, plan = self._problem, self._plan
        busy = {*plan.routes, *problem.overrides.routes}
        idle = [aircraft for aircraft in problem.network.available if aircraft.name not in busy]
        tasker = Tasker(replace(problem, due={}), plan)
        for name, own in self._taskings.items():
            is_plain = all(r.flight and not (r.ends_away or r.has_begun) for r in own.rotations)
            most = max(flight.passengers for flight in self._flights[name])
            is_full = plan.spillage and any(
                f.passengers >= leg.seats
                for f, leg in zip(self._flights[name], own.legs, strict=False)
            )
            for aircraft in idle if is_plain and own.route == plan.routes[name] else ():
                is_larger = aircraft.seats > own.aircraft.seats
                if aircraft.seats < most or (
                    is_larger and not is_full and aircraft.cost_per_nm >= own.aircraft.cost_per_nm
                ):
                    continue
                other = tasker.tasking(aircraft, own.runs)
                if not other or (other.route, other.late) != (own.route, own.late):
                    continue
                if (is_larger and is_full) or other.price.total() < own.price.total():
                    yield from self._swap(own, other)

    def _swap(self, own: Tasking, other: Tasking) -> Iterator[Offer]:
        old, new = own.aircraft.name, other.aircraft.name
        flights = tuple(
            replace(f, aircraft=new, departure=other.times[f.leg - 1]) if f.aircraft == old else f
            for f in self._plan.flights
        )

        def moved(legs: Sequence[tuple[str, int]]) -> tuple[tuple[str, int], ...]:
            return tuple((new if name == old else name, leg) for name, leg in legs)

        plan = Plan(
            flights,
            tuple(replace(each, legs=moved(each.legs)) for each in self._plan.parties),
            consignments=tuple(replace(e, legs=moved(e.legs)) for e in self._plan.consignments),
        )
        due = {name: legs for name, legs in self._problem.due.items() if name != old}
        problem = replace(self._problem, due=due | {new: other.due}, keep=plan)
        schedule = schedule_like(problem, self._groups, plan)
        if schedule and schedule.routes == plan.routes:
            numbers = " and ".join(rotation.flight for rotation in own.rotations)
            text = f"{new}, with {other.aircraft.seats} seats, flies {numbers} in place of {old}"
            yield from self._offer(problem, schedule, [old, new], text)

    def _offer(
        self, problem: Problem, schedule: Schedule, changed: Sequence[str], text: str
    ) -> Iterator[Offer]:
        """The offer, if the checker accepts it and everybody keeps a seat."""
        given, before = self._given, self._plan
        schedule = with_free_seats_taken(problem, self._groups, schedule)
        plan = name_plan(problem, self._groups, schedule)
        plan = plan.with_rest_waiting(given.requests, Reason.NO_SEATS)
        pieces = before.waiting_pieces - plan.waiting_pieces
        is_fair = plan.waiting <= before.waiting and plan.waiting_pieces <= before.waiting_pieces
        if not (changed and is_fair) or plan_faults(problem, plan):
            return
        routes = {name: plan.routes.get(name, ()) for name in changed}
        times = {
            name: {f.leg: f.departure for f in plan.flights if f.aircraft == name}
            for name in changed
            if routes[name]
        }
        yield Offer(
            text,
            Overrides(routes, departures=times),
            plan.cost - before.cost,
            self._forecast.added_by(plan.routes) - self._forecast.added_by(before.routes),
            dict(before.waiting - plan.waiting),
            sum(count * given.request[name].piece_kg for name, count in pieces.items()),
        )

    def _addition(self, name: str, schedule: Schedule) -> str:
        """What an aircraft's new route adds to its old one, in words."""
        route, old = schedule.routes[name], self._flights.get(name, [])
        positions = due_positions(self._problem.due.get(name, ()), route) or []
        kept: dict[int, Flight] = dict(zip(positions, old, strict=True))
        words, leg = [], 0
        while leg < len(route) - 1:
            if flight := kept.get(leg):
                is_longer = route[leg + 1] != flight.destination
                words += [f"{flight.rotation or name} also stops at {route[leg + 1]}"] * is_longer
                leg += 1 + is_longer
            else:
                end = min([len(route) - 1, *(position for position in kept if position > leg)])
                leaves = clock(schedule.departures[name, leg + 1])
                words.append(f"{name} flies {' '.join(route[leg : end + 1])} at {leaves}")
                leg = end
        return ", and ".join(words)
