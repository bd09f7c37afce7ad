"""Seeded random days of mishaps. `UNHAS_TEST_MONTHS=12` plays that many whole months."""

import os
from datetime import timedelta

import pytest

from tests.publishing.disrupted_months import SCHEDULE, Officer
from unhas_pipeline.reports import day_files

pytestmark = pytest.mark.slow

MONTHS = int(os.environ.get("UNHAS_TEST_MONTHS", "0"))
LEGS = """SELECT day, aircraft, leg, origin, destination, departure, arrival, passengers, cargo_kg,
        (SELECT list(request_id || ':' || n ORDER BY request_id) FROM (
            SELECT request_id, sum(passengers) AS n FROM journeys AS j
            WHERE (j.day, j.aircraft, j.leg) = (f.day, f.aircraft, f.leg) GROUP BY request_id
        ))
    FROM flights AS f WHERE day = ? ORDER BY ALL"""
NEVER = {
    "a day that does not add up": """FROM days
        WHERE requested + carried_in <> flown + spilled + cancelled OR stale""",
    "someone lost overnight": """FROM days AS a JOIN days AS b ON b.day = a.day + 1
        WHERE b.carried_in <> a.spilled""",
    "a request that does not add up": """FROM request_outcomes LEFT JOIN (
            SELECT request_id, sum(passengers) AS flown FROM journey_times GROUP BY request_id
        ) USING (request_id) WHERE passengers <> coalesce(flown, 0) + cancelled + still_waiting""",
    "cargo that does not add up": """FROM cargo_outcomes
        WHERE abs(requested_kg - flown_kg - waiting_kg - cancelled_kg) > 1e-6""",
    "an aircraft that jumps": """FROM flights QUALIFY
        origin <> lag(destination) OVER (PARTITION BY aircraft ORDER BY day, leg)""",
    "hours that were not flown": """FROM utilisation LEFT JOIN (
            SELECT day, aircraft, sum(date_diff('minute', departure, arrival)) AS minutes
            FROM flights GROUP BY ALL
        ) USING (day, aircraft) WHERE abs(60 * hours - coalesce(minutes, 0)) > 1e-6""",
}


def gone_before(actual, minute):
    """Each leg that has left, with who is on it."""
    plan = actual.plan
    return {
        (f.aircraft, f.leg, f.origin, f.destination, f.departure, f.arrival, f.passengers): sorted(
            party.request_id
            for party in plan.people_aboard
            for _ in range(party.passengers * ((f.aircraft, f.leg) in party.legs))
        )
        for f in plan.flights
        if f.departure < minute
    }


@pytest.mark.parametrize("seed", range(MONTHS) or [1])
@pytest.mark.parametrize("is_scheduled", [False, True])
def test_no_flown_leg_changes_and_nobody_is_lost(space, seed, is_scheduled, monkeypatch):
    if is_scheduled:
        space.write("weekly_schedule.csv", SCHEDULE)
    if not MONTHS:
        for writer in ("day_files", "papers"):
            monkeypatch.setattr(day_files, writer, lambda *_: {})
    officer, flown = Officer(space, seed, 30 if MONTHS else 5), {}
    for day in officer.days:
        officer.plan(day)
        if day.weekday() > 4:
            continue
        since = 0
        for minute in sorted(officer.random.sample(range(420, 960, 10), 2)):
            officer.disrupt(day, since, minute)
            before = officer.look(day)[1]
            officer.plan(day, from_minute=minute)
            planned, after = officer.look(day)
            since = planned.problem.past.until
            assert since >= minute
            assert gone_before(after, since) == gone_before(before, since)
            assert after.plan.flights == planned.outcome.plan.flights  # old rows say nothing new
            officer.edit(day)
            officer.plan(day, from_minute=officer.random.choice([None, since]))
            assert gone_before(officer.look(day)[1], since) == gone_before(before, since)
        if officer.random.random() < 0.5:  # the evening's mishaps are only recorded
            officer.disrupt(day, since, 1080)
            officer.plan(day)
        flown[day] = space.sql(LEGS, day)
        if officer.random.random() < 0.3:
            officer.plan(day - timedelta(day != officer.days[0]))
    officer.plan(officer.days[-1])
    assert {day: space.sql(LEGS, day) for day in flown} == flown
    assert {what: rows for what, query in NEVER.items() if (rows := space.sql(query))} == {}
    assert space.sql("FROM planned_vs_actual WHERE status <> 'as planned'")
