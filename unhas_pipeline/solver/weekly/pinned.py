"""Seeing which scheduled flights the officer's own routes fly, so that those keep their times."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from unhas_pipeline.domain.plan import Plan, Route
from unhas_pipeline.domain.problem import Problem
from unhas_pipeline.domain.weekly import Call, Rotation


class _Likeness(NamedTuple):
    """A stretch of a route that may be a rotation. The best sorts first."""

    misfit: tuple[int, ...]
    aircraft: str
    start: int
    flight: str
    calls: tuple[Call, ...]
    """One for each leg of the stretch."""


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
