"""Random schedules on days with every kind of trouble."""

import os
import random
from dataclasses import replace

import pytest

from tests.cases import planned
from tests.solver.grid_days import guarded_day, priced_day, troubled_day
from tests.solver.random_days import random_field_day
from unhas_pipeline.domain.demand import Priority
from unhas_pipeline.domain.errors import OverridesError
from unhas_pipeline.domain.weekly import Rotation, WeeklySchedule

SEEDS = sorted({*range(int(os.environ.get("UNHAS_TEST_GRID_DAYS", "30"))), 147, 164, 179, 199})


def with_schedule(seed):
    """Its rotations heed no rule, so that many collide or cannot be flown."""
    draw = random.Random(seed)
    makers = troubled_day, priced_day, guarded_day, lambda n: random_field_day(n, 6, 4, 9)
    day = makers[seed % len(makers)](seed)
    network, rotations = day.network, []
    for number in range(draw.randint(1, 2 * len(network.fleet))):
        plane = draw.choice(network.fleet)
        others = sorted(network.airport.keys() - {plane.hub})
        stops = draw.sample(others, draw.randint(1, min(3, len(others))))
        route, minute = (plane.hub, *stops, *[plane.hub] * (draw.random() < 0.9)), 0
        times = []
        for leg in range(len(route) - 1):
            minute += draw.randrange(60, 180, 15) if leg else draw.randrange(360, 780, 15)
            times.append(minute if not leg or draw.random() < 0.5 else None)
        rotation = Rotation.of(f"U{number}", plane.name, route, times)
        rotations.append(replace(rotation, weekdays=(0,), always=draw.random() < 0.15))
    extra = draw.choice(("offer", "offer", "free"))
    return replace(day, schedule=WeeklySchedule(tuple(rotations), draw.random() < 0.5, extra))


@pytest.mark.parametrize("seed", SEEDS)
def test_no_schedule_fails_a_day_and_every_offer_holds(seed):
    day = with_schedule(seed)
    try:
        outcome = planned(day, effort=0.1)
    except OverridesError:
        with pytest.raises(OverridesError):
            planned(replace(day, schedule=None), effort=0.1)
        return
    for offer in outcome.offers[:2]:
        taken = replace(day, overrides=day.overrides.under(offer.overrides), keep=outcome.plan)
        plan = planned(taken, effort=0.1, explains=False).plan
        urgent = [r.request_id for r in day.requests if r.priority is not Priority.NORMAL]
        gains = any(plan.waiting_pieces[n] < outcome.plan.waiting_pieces[n] for n in urgent)
        assert gains or plan.flown >= outcome.plan.flown + sum(offer.carries.values())
        assert plan.cost <= outcome.plan.cost + offer.cost + 1
