"""One fleet on the study's days."""

from dataclasses import replace

import pytest

from tests.cases import request
from tests.folders import FRIDAY, HEADER, MONDAY, THURSDAY
from tests.study.studies import ONE_FLIGHT, at_hub, brief_of, fill, lease, offer
from unhas_pipeline.domain import rules
from unhas_pipeline.domain.errors import UnhasError
from unhas_pipeline.solver import planner
from unhas_pipeline.study.fleets import Placed
from unhas_pipeline.study.playing import play
from unhas_pipeline.study.scenarios import Scenario, figures_of
from unhas_pipeline.study.varying import scaled

either_planner = pytest.mark.parametrize("in_full", [False, True])


def days_of(brief, fleet, **terms):
    return play(brief, Scenario(fleet, len(brief.days), 1, **terms)).days


@either_planner
def test_those_who_wait_go_first_on_the_next_flying_day_and_are_late_once(space, in_full):
    fill(space, "HUB,WEST,12", days=(THURSDAY, FRIDAY, MONDAY))
    days = days_of(brief_of(space, last=MONDAY), at_hub("A"), in_full=in_full)
    assert [(d.booked, d.late, d.waiting) for d in days] == [(12, 2, 2), (12, 4, 4), (12, 6, 6)]


def test_the_days_are_scaled_to_a_month_before_the_guarantee_applies(space):
    brief = brief_of(fill(space, "HUB,WEST,20", fleet=[lease("A"), lease("B", 20, mgh=10)]))
    figures = figures_of(brief, at_hub("AB"), days_of(brief, at_hub("AB")))
    assert figures.hours == {"A": 44, "B": 44}
    assert (figures.bill, figures.share) == (pytest.approx(60 * 1010 + 44 * 2020), 1)


@either_planner
def test_the_folder_s_selection_rule_leaves_nobody_behind_in_a_study(space, in_full):
    brief = brief_of(fill(space, "HUB,WEST,9", "HUB,EAST,1"))
    assert [day.late for day in days_of(brief, at_hub("AB"), in_full=in_full)] == [0, 0]


@either_planner
def test_without_aircraft_everyone_waits(space, in_full):
    days = days_of(brief_of(fill(space, "HUB,WEST,3")), (), in_full=in_full)
    assert [(day.waiting, day.hours) for day in days] == [(3, {}), (6, {})]


def test_an_aircraft_flies_from_the_hub_that_the_fleet_gives_it(space):
    [day, _] = days_of(brief_of(fill(space, "WEST,EAST,3")), (Placed("A", "WEST"),))
    assert day.plan.routes == {"A": ("WEST", "EAST", "WEST")}


@pytest.mark.parametrize(("rule_set", "late"), [("thesis", 0), ("field", 2)])
def test_the_folder_s_rules_bind(space, rule_set, late):
    fill(space, "HUB,WEST,10", settings=f'{ONE_FLIGHT}rules = "{rule_set}"')
    header = "aircraft,speed_kt,cost_per_nm,seats,range_nm,runway_m,hub,payload_kg\n"
    space.write("fleet.csv", header + "A,101,10,10,1000,1000,HUB,800\n")
    assert days_of(brief_of(space), at_hub("A"))[0].late == late


def test_a_closure_shuts_out_an_offer_of_the_type_that_it_names(space):
    fill(space, "HUB,WEST,4", fleet=[lease("A", kind="DHC8-106")])
    offer(space, lease("N", kind="DHC8-300"), lease("H", kind="Mi8"))
    space.write("closures.csv", f"airport,first_day,last_day,type\nWEST,{FRIDAY},{FRIDAY},DHC8\n")
    late = {name: [day.late for day in days_of(brief_of(space), at_hub(name))] for name in "ANH"}
    assert late == {"A": [0, 4], "N": [0, 4], "H": [0, 0]}


def test_cancellations_are_played_and_outages_are_not(space):
    fill(space, "HUB,WEST,12")
    space.write("cancellations.csv", f"day,request,passengers\n{THURSDAY},HUB-WEST,2\n")
    space.write("outages.csv", f"aircraft,first_day,last_day\nA,{THURSDAY},{FRIDAY}\n")
    brief = brief_of(space)
    assert [(day.booked, day.late) for day in days_of(brief, at_hub("A"))] == [(10, 0), (12, 2)]
    assert "The groundings of A are ignored" in brief.notices.notes[0]


def test_a_queue_past_the_planner_s_limits_waits_and_is_still_counted(space, monkeypatch):
    brief = brief_of(fill(space, "HUB,WEST,30"))
    monkeypatch.setattr(rules, "MAX_PASSENGERS", 49)
    days = days_of(brief, at_hub("A"), in_full=True)
    assert [(day.late, day.waiting) for day in days] == [(20, 20), (30, 40)]


def test_many_bookings_on_few_routes_are_within_the_limits(space, monkeypatch):
    fill(space, "HUB,WEST,11")
    rows = "".join(f"HUB,WEST,1,BK-{number}\n" for number in range(9))
    space.write(f"requests/{FRIDAY}.csv", HEADER.replace("\n", ",reference\n") + rows)
    monkeypatch.setattr(rules, "MAX_REQUEST_GROUPS", 2)
    assert [day.waiting for day in days_of(brief_of(space), at_hub("A"))] == [1, 0]


def test_a_plan_that_the_checker_refuses_stops_the_study(space, monkeypatch):
    quickly = planner.plan_quickly
    monkeypatch.setattr(planner, "plan_quickly", lambda *a: replace(quickly(*a), spillage=()))
    with pytest.raises(UnhasError, match=str(THURSDAY)):
        days_of(brief_of(fill(space, "HUB,WEST,12")), at_hub("A"))


@pytest.mark.parametrize(("factor", "total"), [(0.8, 16), (1, 20), (1.2, 24)])
def test_demand_changes_by_its_factor_even_if_everyone_travels_alone(factor, total):
    requests = [request("HUB", "WEST", 1, request_id=str(number)) for number in range(20)]
    assert sum(each.passengers for each in scaled(requests, factor)) == total
