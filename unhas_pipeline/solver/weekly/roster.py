"""The day as the schedule has it, and the rotations that their own aircraft cannot fly so."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from unhas_pipeline.checker.routes import route_faults
from unhas_pipeline.domain.clock import clock
from unhas_pipeline.domain.limit_words import why_limited
from unhas_pipeline.domain.logbook import LimitKind
from unhas_pipeline.domain.network import Aircraft
from unhas_pipeline.domain.overrides import Overrides
from unhas_pipeline.domain.plan import Plan, Reason, Route
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.weekly import Call, Rotation
from unhas_pipeline.solver.day.routes import lay_out_route
from unhas_pipeline.solver.explain.spillage import Why
from unhas_pipeline.solver.weekly.taskings import Movements, Run, Tasker, Tasking, patterns_of


class _Likeness(NamedTuple):
    """A stretch of a route that may be a rotation. The best sorts first."""

    misfit: tuple[int, ...]
    aircraft: str
    start: int
    flight: str
    calls: tuple[Call, ...]
    """One for each leg of the stretch."""


class Roster:
    """Gives each aircraft its own rotations in turn, with every stop that is open."""

    def __init__(self, problem: Problem, kept: Plan, missions: Sequence[Rotation] = ()) -> None:
        """`missions` are flights outside the schedule that go first, each on its own aircraft."""
        self.problem, self.tasker = problem, Tasker(problem, kept)
        self.bound = {each.aircraft: each for each in (*self._pinned(), *missions)}
        """By aircraft: the route that it must fly, as a rotation without a number."""
        self.flown_by_pins = {call.flight for each in self.bound.values() for call in each.calls}
        self.troubles: dict[str, Why] = {}
        """By flight, for those that their own aircraft cannot fly on time."""
        self.rotations = [
            each
            for each in problem.rotations
            if each.flight not in self.flown_by_pins and not self._is_missed(each)
        ]
        """The rotations that are still to be given out."""
        self.free = {
            aircraft.name: aircraft
            for aircraft in problem.network.fleet
            if aircraft.name not in {*problem.network.grounded, *problem.overrides.routes}
        }
        self.ready_to_change = defaultdict[str, set[int]](set)
        """By airport, the minutes from which passengers on their way can take another flight."""
        for request in problem.requests:
            if request.joining and request.joining.change_from is not None:
                self.ready_to_change[request.origin].add(request.joining.change_from)
        self.movements, self.taskings = Movements(), dict[str, Tasking]()
        self._place_all()

    def open_run(self, rotation: Rotation) -> Run | None:
        """A rotation without the stops that no aircraft can make."""
        network, route = self.problem.network, rotation.route
        shut = network.closed_airports | (network.unserved if rotation.has_begun else set())
        usable = (p for p in patterns_of(route) if shut.isdisjoint(route[n] for _, n in p[:-1]))
        return next((Run(rotation, pattern) for pattern in usable), None)

    def _run_to_keep(self, rotation: Rotation) -> Run | None:
        """Give the open run, or the published one if only that can still leave on time.

        A crew needs notice of a leg that it was not told of, even if the take-off stays the same.
        """
        aircraft, run = self.free.get(rotation.aircraft), self.open_run(rotation)
        if not (aircraft and run and self.problem.start(aircraft).announced):
            return run
        own = (f for f in self.tasker.kept.values() if f.rotation == rotation.flight)
        told, route = {(f.origin, f.destination) for f in own}, rotation.route
        published = (p for p in patterns_of(route) if {(route[a], route[b]) for a, b in p} <= told)
        for each in (run, *(Run(rotation, pattern) for pattern in published)):
            if (tasking := self.tasker.tasking(aircraft, [each])) and not tasking.late:
                return each
        return run

    def _pinned(self) -> Iterator[Rotation]:
        for each in pinned_rotations(self.problem):
            aircraft = self.problem.network.aircraft[each.aircraft]
            yield each if self.tasker.tasking(aircraft, [Run.whole(each)]) else without_times(each)

    def _is_missed(self, rotation: Rotation) -> bool:
        """Whether its time is over, and nobody has been told that it flies."""
        check_in, kept = self.problem.check_in, self.problem.keep or Plan()
        is_over = check_in is not None and rotation.begins < check_in.now
        is_told = rotation.has_begun or any(f.rotation == rotation.flight for f in kept.flights)
        if is_missed := is_over and not is_told:
            over = f"its take-off at {clock(rotation.begins)} is past"
            self.troubles[rotation.flight] = Why(Reason.NO_TIME, over)
        return is_missed

    def _place_all(self) -> None:
        tasker, runs = self.tasker, defaultdict[str, list[Run]](list)
        for rotation in self.rotations:
            aircraft, run = self.free.get(rotation.aircraft), self._run_to_keep(rotation)
            if aircraft and run and (alone := tasker.tasking(aircraft, [run])):
                self.movements.add(alone, is_placed=False)
        for name, rotation in self.bound.items():
            aircraft, runs[name] = self.problem.network.aircraft[name], [Run.whole(rotation)]
            clear = tasker.tasking(aircraft, runs[name], self.movements)
            self._place(clear or tasker.tasking(aircraft, runs[name]))
        for rotation in self.rotations:
            aircraft, run = self.free.get(rotation.aircraft), self._run_to_keep(rotation)
            own, tasking = runs[rotation.aircraft], None
            if aircraft and run:
                own = sorted([*own, run], key=lambda each: each.rotation.begins)
                tasking = tasker.tasking(aircraft, own, self.movements)
            if not (tasking and tasking.is_on_time(rotation)):
                self.troubles[rotation.flight] = self._trouble(rotation, runs[rotation.aircraft])
            if tasking:
                runs[rotation.aircraft] = own
                self._place(tasking)

    def _place(self, tasking: Tasking | None) -> None:
        if tasking:
            self.taskings[tasking.aircraft.name] = tasking
            self.movements.add(tasking)

    def _trouble(self, rotation: Rotation, before: Sequence[Run]) -> Why:
        """The detail is a clause, such as "5Y-CVA is grounded"."""
        problem, name = self.problem, rotation.aircraft
        if (aircraft := problem.network.aircraft.get(name)) is None:
            return Why(Reason.NOT_SCHEDULED, f"{name} is not in the fleet that day")
        if name in problem.network.grounded:
            return Why(Reason.GROUNDED, f"{name} is grounded")
        if name in problem.overrides.routes:
            return Why(Reason.OVERRIDE, f"you have given {name} another route")
        if (run := self.open_run(rotation)) is None:
            return Why(Reason.CLOSED, f"{closed_stops(problem, rotation)} is closed")
        if name in self.bound:
            return Why(Reason.EVACUATION, f"{name} flies an evacuation")
        return self._broken_rule(aircraft, [*before, run])

    def _broken_rule(self, aircraft: Aircraft, runs: Sequence[Run]) -> Why:
        problem, name, rotation = self.problem, aircraft.name, runs[-1].rotation
        route, sectors = self.tasker.route_of(aircraft, runs)
        allowed, cap = problem.allowances[name]
        block = sum(leg.minutes for leg in lay_out_route(problem, aircraft, route))
        if cap and problem.start(aircraft).block_minutes + block > allowed:
            reason = Reason.MAINTENANCE if cap.limit is LimitKind.CHECK else Reason.CREW_HOURS
            return Why(reason, f"{name} {why_limited(problem, aircraft, cap)}")
        alone = self.tasker.tasking(aircraft, runs)
        if alone and alone.is_on_time(rotation):
            return Why(Reason.NOT_SCHEDULED, self._collision(alone, rotation))
        solo = self.tasker.tasking(aircraft, runs[-1:])
        if (
            runs[1:]
            and solo
            and not solo.late
            and (alone or not route_faults(problem, {name: route}))
        ):
            return Why(
                Reason.NO_TIME, f"{name} is not back from {runs[-2].rotation.flight} in time"
            )
        own = (
            (leg, each.call.minute)
            for leg, each in enumerate(sectors, 1)
            if each.rotation is rotation
        )
        times = {leg: minute for leg, minute in own if minute is not None}
        timed = replace(problem, overrides=Overrides({name: route}, departures={name: times}))
        fault = next(iter(route_faults(timed, {name: route})), f"{name}: cannot keep its times")
        return Why(self._reason(aircraft, rotation, route[0]), fault)

    def _reason(self, aircraft: Aircraft, rotation: Rotation, place: str) -> Reason:
        network = self.problem.network
        shut = {*network.closed_airports, *(each.airport for each in network.shutdowns)}
        shut |= {code for code, kind in network.closed_to_types if kind == aircraft.type}
        if any(outage.aircraft == aircraft.name for outage in network.outages):
            return Reason.GROUNDED
        if shut.intersection(rotation.route):
            return Reason.CLOSED
        if self.problem.start(aircraft).visited:
            return Reason.NO_TIME
        return Reason.AWAY if place != rotation.route[0] else Reason.NOT_SCHEDULED

    def _collision(self, tasking: Tasking, rotation: Rotation) -> str:
        apart = self.problem.rules.separation_minutes
        for leg, sector, minute in zip(tasking.legs, tasking.sectors, tasking.times, strict=True):
            has_time = sector.call.minute is not None
            for (first, last), other in self.movements.near(
                leg, tasking.rotations, has_time, apart
            ):
                if sector.rotation is rotation and first <= minute <= last:
                    return (
                        f"its leg from {leg.origin} to {leg.destination} takes off or lands less "
                        f"than {apart} minutes from {other.flight or other.aircraft}"
                    )
        return "other flights are in its way"


def closed_stops(problem: Problem, rotation: Rotation) -> str:
    """The airports of a rotation that are closed all day, in words."""
    return " and ".join(sorted(problem.network.closed_airports.intersection(rotation.route)))


def pinned_rotations(problem: Problem) -> list[Rotation]:
    """Turn each pinned route into a rotation without a number, whose calls say what it flies."""
    routes = {name: route for name, route in problem.overrides.routes.items() if route}
    calls = {name: [Call(code) for code in route] for name, route in routes.items()}
    taken: set[str] = set()
    found = (each for name in routes for each in _likenesses(problem, name, routes[name]))
    for _, name, start, flight, own in sorted(found, key=lambda each: each[:4]):
        stretch = slice(start, start + len(own))
        if flight not in taken and not any(call.flight for call in calls[name][stretch]):
            calls[name][stretch] = own
            taken.add(flight)
    for name, own_calls in calls.items():
        for leg, minute in problem.overrides.departures.get(name, {}).items():
            own_calls[leg - 1] = own_calls[leg - 1]._replace(minute=minute)
    return [Rotation("", name, tuple(calls[name]), ends_away=True) for name in sorted(routes)]


def without_times(rotation: Rotation) -> Rotation:
    """Drop a rotation's times, for a pinned route that cannot wait for them."""
    return replace(rotation, calls=tuple(call._replace(minute=None) for call in rotation.calls))


def _likenesses(problem: Problem, name: str, route: Route) -> Iterator[_Likeness]:
    """Another aircraft's rotation counts only if something shows that it was taken over.

    One that the kept plan has given to an aircraft that is still free stays with that aircraft.
    """
    flights = (problem.keep or Plan()).flights
    kept = {f.rotation for f in flights if f.aircraft == name}
    free = {a.name for a in problem.network.available} - problem.overrides.routes.keys()
    for rotation in problem.rotations:
        is_own = rotation.aircraft == name or rotation.flight in kept
        if any(f.rotation == rotation.flight and f.aircraft in free for f in flights):
            continue
        for start in (n for n, code in enumerate(route[:-1]) if code == rotation.route[0]):
            calls, reached = _follow(rotation, route[start:])
            minute = problem.overrides.departures.get(name, {}).get(start + 1)
            gap = 0 if minute is None else abs(minute - rotation.begins)
            is_alike = reached - {len(rotation.calls) - 1} or (reached and not rotation.calls[2:])
            if is_alike and (is_own or rotation.aircraft not in free or minute == rotation.begins):
                differing = len(calls) + len(rotation.calls) - 1 - 2 * len(reached)
                misfit = differing, gap, not is_own, start, rotation.begins
                yield _Likeness(misfit, name, start, rotation.flight, calls)


def _follow(rotation: Rotation, route: Route) -> tuple[tuple[Call, ...], set[int]]:
    """The call that each leg leaves from, up to the rotation's end, and the calls reached."""
    calls, reached, written = [rotation.calls[0]], {0}, rotation.route
    for code in route[1:]:
        if code in written[max(reached) + 1 :]:
            reached.add(written.index(code, max(reached) + 1))
            calls.append(rotation.calls[max(reached)])
        else:
            calls.append(Call(code, flight=rotation.flight))
        if max(reached) == len(written) - 1:
            break
    return tuple(calls[:-1]), reached - {0}
